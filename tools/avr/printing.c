/* The lessons' C ring on an 18.432 MHz chip, printing from its ISR in the tutorial's format. */
#define F_CPU 18432000UL
#include <avr/interrupt.h>
#include <stdio.h>
#include <stdlib.h>
#include <util/delay.h>

#include "ring.c"

static void print(const char *text) {
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = *text;
    }
}

ISR(TIMER0_OVF_vect) {
    char line[64];
    Item item;
    Tick outcome = tick(&item);
    if (outcome == TOOK) {
        sprintf(line, "<<<<< Consumed: (%u, %u, %u) consuming every: %u\r\n", item.r, item.g, item.b, consume_every);
    } else if (outcome == UNDERRUN) {
        sprintf(line, "Queue is empty! Increased consume_every to: %u\r\n", consume_every);
    } else {
        return;
    }
    print(line);
}

int main(void) {
    /* The transmitter first, on purpose: plain avr8js hangs on this order. */
    UCSR0B = _BV(TXEN0);
    UCSR0A = 0;
    UBRR0 = F_CPU / 16 / 115200 - 1;
    print("Producer/Consumer Example\r\n\r\n");
    TIMSK0 = _BV(TOIE0);
    TCCR0B = _BV(CS02);
    sei();
    for (uint32_t number = 0;; number++) {
        while (!offer((Item){number >> 16, number >> 8, number})) {}
        for (uint8_t ms = random() % 16; ms > 0; ms--) _delay_ms(1);
    }
}
