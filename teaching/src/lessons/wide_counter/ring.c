#include <avr/interrupt.h>
#include <stdint.h>

volatile uint16_t ticks;

ISR(TIMER2_OVF_vect) {
    ticks++;
}

uint16_t read_ticks(void) {
    uint16_t now = ticks;
    return now;
}

int main(void) {
    TCCR2B = _BV(CS22);
    TIMSK2 = _BV(TOIE2);
    sei();
    for (;;) {
        OCR1A = read_ticks();
    }
}
