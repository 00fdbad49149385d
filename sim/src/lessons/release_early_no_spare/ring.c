bool enqueue(Item item) {
    uint8_t mask = 2 * SLOTS - 1;
    uint8_t at = tail;
    uint8_t next = (at + 1) & mask;
    if (((at - head) & mask) == SLOTS) {
        return false; // full
    }
    slots[at % SLOTS] = item;
    tail = next; // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t mask = 2 * SLOTS - 1;
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    head = (at + 1) & mask; // release
    *item = slots[at % SLOTS];
    return true;
}
