bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        head = after(next); // drop the oldest
    }
    slots[at] = item;
    tail = next; // publish
    return true;
}
