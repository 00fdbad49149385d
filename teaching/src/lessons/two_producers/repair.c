#include <assert.h>
#include <avr/interrupt.h>
#include <stdbool.h>
#include <stdint.h>

bool locked_enqueue(Item item) {
    uint8_t saved = SREG;
    cli();
    bool accepted = enqueue(item);
    SREG = saved;
    return accepted;
}
