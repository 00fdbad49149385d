/* As much of the Arduino core as the generated sketches use. machine.js answers at these addresses, which the chip leaves unused. */
#pragma once
#include <avr/interrupt.h>
#include <string.h>

#define INPUT_PORT (*(volatile uint32_t *)0xF0)
#define OUTPUT_PORT (*(volatile uint32_t *)0xF4)
#define TURN_PORT (*(volatile uint8_t *)0xF8)

typedef uint8_t byte;
enum { LOW = 0, HIGH = 1, OUTPUT = 1, INPUT_PULLUP = 2, RISING = 3, LED_BUILTIN = 13, A0 = 14, A1 = 15 };

#define interrupts() sei()
#define noInterrupts() cli()
#define digitalPinToInterrupt(pin) ((pin) - 2)

inline uint32_t micros() { return INPUT_PORT; }
inline uint32_t millis() { return INPUT_PORT; }
inline int analogRead(uint8_t) { return INPUT_PORT & 0x3FF; }
inline int digitalRead(uint8_t) { return INPUT_PORT >> 4 & 1; }
inline void pinMode(uint8_t, uint8_t) {}
inline void analogWrite(uint8_t, int level) { OUTPUT_PORT = level; }
inline void digitalWrite(uint8_t, uint8_t level) { OUTPUT_PORT = level; }

static struct {
    void begin(long) {}
    void println(const char *text) { OUTPUT_PORT = *text; }
    void println(long number) { OUTPUT_PORT = number; }
} Serial;

static void (*volatile attached)();
ISR(INT0_vect) { attached(); }
inline void attachInterrupt(uint8_t, void (*handler)(), int) { attached = handler; EIMSK |= _BV(INT0); }
inline void detachInterrupt(uint8_t) { EIMSK &= ~_BV(INT0); }

/* Out of line, so that no register carries anything from one turn to the next. */
__attribute__((noinline)) void setup(), loop();

int main() {
    sei();
    setup();
    for (;;) {
        TURN_PORT = 1;
        loop();
    }
}
