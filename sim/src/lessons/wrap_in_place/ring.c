bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at] = item;
    tail = at + 1;
    if (tail == SLOTS) {
        tail = 0;
    }
    return true;
}

bool dequeue(Item *item) {
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    *item = slots[at];
    head = at + 1;
    if (head == SLOTS) {
        head = 0;
    }
    return true;
}
