// An interrupt-driven transmitter for the ATmega328P.
// Try switching the interrupt on only when the ring was empty.
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdint.h>

#define SLOTS 4

static volatile uint8_t slots[SLOTS];
static volatile uint8_t head, tail;

void serial_write(uint8_t byte) {
    uint8_t next = (tail + 1) % SLOTS;
    while (next == head) {
        // The ISR will make room.
    }
    slots[tail] = byte;
    tail = next;
    UCSR0B |= _BV(UDRIE0);
}

ISR(USART_UDRE_vect) {
    if (head == tail) {
        UCSR0B &= ~_BV(UDRIE0);
        return;
    }
    UDR0 = slots[head];
    head = (head + 1) % SLOTS;
}
