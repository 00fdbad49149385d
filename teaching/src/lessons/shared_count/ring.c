#define SLOTS 4
static_assert(SLOTS <= 255, "count is one byte");

volatile Item slots[SLOTS];
volatile uint8_t head, tail;
volatile uint8_t count;

bool enqueue(Item item) {
    if (count == SLOTS) {
        return false; // full
    }
    uint8_t at = tail;
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
    tail = after(at);
    count++;
    return true;
}

bool dequeue(Item *item) {
    if (count == 0) {
        return false; // empty
    }
    uint8_t at = head;
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    head = after(at);
    count--;
    return true;
}
