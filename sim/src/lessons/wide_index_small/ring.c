volatile Item slots[SLOTS];
volatile uint16_t head, tail;

bool enqueue(Item item) {
    uint16_t at = tail;
    uint16_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at] = item;
    tail = next; // publish
    return true;
}

bool dequeue(Item *item) {
    uint16_t at = head;
    if (at == tail) {
        return false; // empty
    }
    *item = slots[at];
    head = after(at); // release
    return true;
}
