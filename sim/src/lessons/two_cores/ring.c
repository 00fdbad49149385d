bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at] = item;
    tail = next; // publish, with no release
    return true;
}
