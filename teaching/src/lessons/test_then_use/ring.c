#include <avr/interrupt.h>
#include <stdint.h>

const uint16_t notes[4] = {262, 294, 330, 349};
volatile uint8_t position = 3;

ISR(TIMER2_OVF_vect) {
    position++;
}

uint16_t current_note(void) {
    if (position < 4) {
        return notes[position];
    }
    return 0;
}

int main(void) {
    TCCR2B = _BV(CS22);
    TIMSK2 = _BV(TOIE2);
    sei();
    for (;;) {
        OCR1A = current_note();
    }
}
