#include <avr/interrupt.h>
#include <stdint.h>

volatile uint8_t minutes = 0;
volatile uint8_t seconds = 59;

ISR(TIMER1_COMPA_vect) {
    uint8_t next = seconds + 1;
    if (next == 60) {
        next = 0;
        minutes++;
    }
    seconds = next;
}

uint16_t read_clock(void) {
    uint8_t m = minutes;
    uint8_t s = seconds;
    return m * 60 + s;
}

int main(void) {
    TCCR1B = _BV(WGM12) | _BV(CS12);
    OCR1A = 62499; // once a second, at 16 MHz
    TIMSK1 = _BV(OCIE1A);
    DDRD = 0xFF;
    sei();
    for (;;) {
        PORTD = read_clock();
    }
}
