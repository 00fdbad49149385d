#define SLOTS 4
static_assert(SLOTS <= 128, "twice round must fit in one byte");
static_assert((SLOTS & (SLOTS - 1)) == 0, "SLOTS must be a power of two");

bool enqueue(Item item) {
    uint8_t mask = 2 * SLOTS - 1;
    uint8_t at = tail;
    uint8_t next = (at + 1) & mask;
    if (((at - head) & mask) == SLOTS) {
        return false; // full
    }
    slots[at % SLOTS].r = item.r;
    slots[at % SLOTS].g = item.g;
    slots[at % SLOTS].b = item.b;
    tail = next; // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t mask = 2 * SLOTS - 1;
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    item->r = slots[at % SLOTS].r;
    item->g = slots[at % SLOTS].g;
    item->b = slots[at % SLOTS].b;
    head = (at + 1) & mask; // give back
    return true;
}
