#include <assert.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdbool.h>
#include <stdint.h>

typedef uint8_t Item;

bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at] = item;
    tail = next; // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    *item = slots[at];
    head = after(at); // give back
    return true;
}
