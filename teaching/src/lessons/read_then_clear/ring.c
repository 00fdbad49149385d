#include <avr/interrupt.h>
#include <stdint.h>

volatile uint8_t pulses;

ISR(INT0_vect) {
    pulses++;
}

uint8_t collect(void) {
    uint8_t counted = pulses;
    pulses = 0;
    return counted;
}

int main(void) {
    EICRA = _BV(ISC01);
    EIMSK = _BV(INT0);
    sei();
    for (;;) {
        PORTB = collect();
    }
}
