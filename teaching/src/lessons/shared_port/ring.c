#include <avr/interrupt.h>

ISR(TIMER2_OVF_vect) {
    PORTB ^= 0b00000001; // pin 8
}

void flip_led(void) {
    PORTB ^= 0b00100000; // pin 13
}

int main(void) {
    DDRB = 0b00100001;
    TCCR2B = _BV(CS22);
    TIMSK2 = _BV(TOIE2);
    sei();
    for (;;) {
        flip_led();
    }
}
