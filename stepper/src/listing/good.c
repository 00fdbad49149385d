#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

#define SLOTS 4
static_assert(SLOTS >= 2 && SLOTS <= 256, "an index is one byte");

typedef struct { uint8_t r, g, b; } Item;

volatile Item slots[SLOTS];
volatile uint8_t head, tail;

typedef enum { REBUFFERING, COUNTING, TOOK, UNDERRUN } Tick;

volatile bool enabled;
volatile uint8_t modifier;
uint8_t cycle, consume_every = 1;

uint8_t after(uint8_t index) {
    return (index + 1) % SLOTS;
}

uint8_t saturating_add(uint8_t a, uint8_t b) {
    return a + b > 255 ? 255 : a + b;
}

bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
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
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    head = after(at); // give back
    return true;
}

Tick tick(Item *item) {
    if (!enabled) {
        return REBUFFERING;
    }
    uint8_t extra = modifier;
    uint8_t due = saturating_add(consume_every, extra);
    cycle++;
    if (cycle < due) {
        return COUNTING;
    }
    cycle = 0;
    if (dequeue(item)) {
        return TOOK;
    }
    consume_every = saturating_add(consume_every, 1);
    enabled = false;
    return UNDERRUN;
}

bool offer(Item item) {
    bool accepted = enqueue(item);
    if (!accepted) {
        enabled = true;
    }
    return accepted;
}
