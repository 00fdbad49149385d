#include <avr/io.h>
#include <stdint.h>

void send(uint8_t item) {
    while (!(UCSR0A & _BV(UDRE0))) {
        // wait
    }
    UDR0 = item;
}
