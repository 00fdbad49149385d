bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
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
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    head = at + 1;
    if (head == SLOTS) {
        head = 0;
    }
    return true;
}
