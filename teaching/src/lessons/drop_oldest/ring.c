bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        head = after(next); // drop the oldest
    }
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
    tail = next; // publish
    return true;
}
