bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        return false; // full
    }
    tail = next; // publish
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
    return true;
}
