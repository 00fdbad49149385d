#include <assert.h>
#include <avr/interrupt.h>
#include <stdbool.h>
#include <stdint.h>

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

bool locked_enqueue(Item item) {
    uint8_t saved = SREG;
    cli();
    bool accepted = enqueue(item);
    SREG = saved;
    return accepted;
}

bool locked_dequeue(Item *item) {
    uint8_t saved = SREG;
    cli();
    bool took = dequeue(item);
    SREG = saved;
    return took;
}
