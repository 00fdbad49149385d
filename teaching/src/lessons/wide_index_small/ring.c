#define SLOTS 256
static_assert(SLOTS >= 2, "one slot stays spare");

volatile Item slots[SLOTS];
volatile uint16_t head, tail;

uint16_t after(uint16_t index) {
    return (index + 1) % SLOTS;
}

bool enqueue(Item item) {
    uint16_t at = tail;
    uint16_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
    tail = next; // publish
    return true;
}

bool dequeue(Item *item) {
    uint16_t at = head;
    if (at == tail) {
        return false; // empty
    }
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    head = after(at); // give back
    return true;
}
