// Each index has one writer. Try moving "tail = next;" up by one line.
#include <stdbool.h>
#include <stdint.h>

#define SLOTS 4

static volatile uint8_t slots[SLOTS];
static volatile uint8_t head, tail;

bool ring_put(uint8_t byte) {
    uint8_t at = tail;
    uint8_t next = (at + 1) % SLOTS;
    if (next == head) {
        return false;
    }
    slots[at] = byte;
    tail = next;
    return true;
}

bool ring_get(uint8_t *byte) {
    uint8_t at = head;
    if (at == tail) {
        return false;
    }
    *byte = slots[at];
    head = (at + 1) % SLOTS;
    return true;
}
