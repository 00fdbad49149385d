bool enqueue(Item item) {
    uint8_t at = tail;
    if ((uint8_t)(at - head) == SLOTS) {
        return false; // full
    }
    slots[at % SLOTS] = item;
    tail = at + 1; // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t at = head;
    if (tail != at) {
        *item = slots[at % SLOTS];
        head = at + 1; // release
        return true;
    }
    return false; // empty
}
