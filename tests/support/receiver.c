// Receives into a ring and reads it as `ringside size` supposes: one stall, and then a steady pace.
// The build defines SLOTS, STALL_TICKS, READ_TICKS and BYTES_PER_READ. A tick is Timer1's 4 µs.
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdint.h>

volatile uint8_t slots[SLOTS], head, tail;
volatile uint16_t dropped;

static uint8_t after(uint8_t index) {
    return index == SLOTS - 1 ? 0 : index + 1;
}

ISR(USART_RX_vect) {
    uint8_t byte = UDR0;
    if (after(tail) == head) {
        dropped++;
        return;
    }
    slots[tail] = byte;
    tail = after(tail);
}

int main(void) {
    UCSR0B = _BV(RXEN0) | _BV(RXCIE0);
    TCCR1B = _BV(CS11) | _BV(CS10);
    sei();
    for (uint16_t last = 0, wait = STALL_TICKS;; last += wait, wait = READ_TICKS) {
        while ((uint16_t)(TCNT1 - last) < wait) {
        }
        for (uint8_t taken = 0; taken < BYTES_PER_READ && head != tail; taken++) {
            GPIOR0 = slots[head];
            head = after(head);
        }
    }
}
