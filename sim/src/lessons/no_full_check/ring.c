bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    slots[at] = item;
    tail = next; // publish
    return true;
}
