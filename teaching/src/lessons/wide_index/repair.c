#include <assert.h>
#include <avr/interrupt.h>
#include <stdbool.h>
#include <stdint.h>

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
    uint8_t saved = SREG;
    cli();
    uint16_t other = head;
    SREG = saved;
    if (next == other) {
        return false; // full
    }
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
    cli();
    tail = next; // publish
    SREG = saved;
    return true;
}

bool dequeue(Item *item) {
    uint16_t at = head;
    uint8_t saved = SREG;
    cli();
    uint16_t other = tail;
    SREG = saved;
    if (at == other) {
        return false; // empty
    }
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    cli();
    head = after(at); // give back
    SREG = saved;
    return true;
}
