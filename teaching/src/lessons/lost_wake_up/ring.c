#include <avr/interrupt.h>
#include <avr/sleep.h>

ISR(INT0_vect) {
    EIMSK = 0;
}

void nap(void) {
    EIMSK = 1;
    sleep_cpu();
}

int main(void) {
    PORTD = _BV(PORTD2); // the button's pull-up
    DDRB = _BV(DDB5);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sleep_enable();
    sei();
    for (;;) {
        nap();
        PORTB ^= _BV(PORTB5);
    }
}
