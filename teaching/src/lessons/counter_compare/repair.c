#define SLOTS 4
static_assert(SLOTS <= 128, "full must differ from empty in one byte");
static_assert((SLOTS & (SLOTS - 1)) == 0, "SLOTS must be a power of two");

bool enqueue(Item item) {
    uint8_t at = tail;
    if ((uint8_t)(at - head) == SLOTS) {
        return false; // full
    }
    slots[at % SLOTS].r = item.r;
    slots[at % SLOTS].g = item.g;
    slots[at % SLOTS].b = item.b;
    tail = at + 1; // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t at = head;
    if (tail != at) {
        item->r = slots[at % SLOTS].r;
        item->g = slots[at % SLOTS].g;
        item->b = slots[at % SLOTS].b;
        head = at + 1; // give back
        return true;
    }
    return false; // empty
}
