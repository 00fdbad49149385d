/* The Arduino core's functions. One with no body is an input or an output of a whole program. */
#pragma once
#define Arduino_h
#include <avr/pgmspace.h>
#include <math.h>
#include <ringside/binary.h>
#include <stdbool.h>
#include <stdlib.h>

#ifdef __AVR__
#include <avr/interrupt.h>
#include <util/delay.h>
#define noInterrupts() cli()
#define interrupts() sei()
#elif !defined(ESP32)
#include <cmsis.h>
#define noInterrupts() __disable_irq()
#define interrupts() __enable_irq()
#endif

typedef uint8_t byte;
typedef unsigned word;
typedef bool boolean;

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define LSBFIRST 0
#define MSBFIRST 1
#define EXTERNAL 0
#define DEFAULT 1
#define INTERNAL 3
#define INTERNAL1V1 2
#define INTERNAL2V56 3
#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16
#define SERIAL_8N1 0x06
#define SERIAL_7N1 0x04
#define SERIAL_8N2 0x0E
#define SERIAL_7O1 0x34
#define SERIAL_8O2 0x3E
#define SERIAL_7E1 0x24
#define SERIAL_8E1 0x26
#define SERIAL_8E2 0x2E
#define SERIAL_8O1 0x36
#define LED_BUILTIN 13
#define NOT_A_PIN 0
#define NOT_A_PORT 0
#define NOT_AN_INTERRUPT (-1)
#define NUM_DIGITAL_PINS 20
#define NUM_ANALOG_INPUTS 6
#define PI 3.1415926535897932
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER M_E
enum { SS = 10, MOSI, MISO, SCK, SDA = 18, SCL };
#ifdef __AVR_ATmega2560__
enum { A0 = 54, A1, A2, A3, A4, A5, A6, A7, A8, A9, A10, A11, A12, A13, A14, A15 };
#define digitalPinToInterrupt(pin) ((pin) == 2 || (pin) == 3 ? (pin) - 2 : (pin) >= 18 && (pin) <= 21 ? 23 - (pin) : NOT_AN_INTERRUPT)
#elif defined(__AVR_ATmega32U4__)
enum { A0 = 18, A1, A2, A3, A4, A5, A6, A7, A8, A9, A10, A11 };
#define digitalPinToInterrupt(pin) ((pin) == 3 ? 0 : (pin) == 2 ? 1 : (pin) < 2 ? (pin) + 2 : (pin) == 7 ? 4 : NOT_AN_INTERRUPT)
#elif defined(__AVR__)
enum { A0 = 14, A1, A2, A3, A4, A5, A6, A7 };
/* A pin that has no interrupt on an Uno shows that the board is another one, so it keeps a number of its own. */
#define digitalPinToInterrupt(pin) ((pin) == 2 || (pin) == 3 ? (pin) - 2 : (pin) + 100)
#else
enum { A0 = 36, A1, A2, A3, A4, A5, A6, A7 };
#define digitalPinToInterrupt(pin) (pin)
#endif

#define PIN_WIRE_SDA SDA
#define PIN_WIRE_SCL SCL
#define analogInputToDigitalPin(input) (A0 + (input))

#define RINGSIDE_NUMBER(value) (value)
#ifdef __AVR__
#define min(a, b) ((a) < (b) ? RINGSIDE_NUMBER(a) : RINGSIDE_NUMBER(b))
#define max(a, b) ((a) > (b) ? RINGSIDE_NUMBER(a) : RINGSIDE_NUMBER(b))
#define round(value) ((value) >= 0 ? (long)((value) + 0.5) : (long)((value) - 0.5))
#endif
#if defined(__cplusplus) && (defined(ESP32) || defined(ESP8266))
/* These cores have the standard library's function, and no macro. */
extern "C++" {
template <class T> constexpr auto ringside_abs(T value) { return value > 0 ? +value : -value; }
namespace std { using ::ringside_abs; }
}
#define abs(value) ringside_abs(value)
#else
#define abs(value) ((value) > 0 ? RINGSIDE_NUMBER(value) : -(value))
#endif
#define constrain(value, low, high) ((value) < (low) ? RINGSIDE_NUMBER(low) : (value) > (high) ? RINGSIDE_NUMBER(high) : RINGSIDE_NUMBER(value))
#define radians(degrees) ((degrees) * DEG_TO_RAD)
#define degrees(radians) ((radians) * RAD_TO_DEG)
#define sq(value) ((value) * (value))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(number) (1UL << (number))
#define bitRead(value, number) ((value) >> (number) & 1)
#define bitSet(value, number) ((value) |= bit(number))
#define bitClear(value, number) ((value) &= ~bit(number))
#define bitToggle(value, number) ((value) ^= bit(number))
#define bitWrite(value, number, on) ((on) ? bitSet(value, number) : bitClear(value, number))
#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(time) ((time) * clockCyclesPerMicrosecond())
#define isDigit isdigit
#define isAlpha isalpha
#define isAlphaNumeric isalnum
#define isHexadecimalDigit isxdigit
#define isSpace isspace
#define isWhitespace isblank
#define isPrintable isprint
#define isUpperCase isupper
#define isLowerCase islower
#define isPunct ispunct
#define isControl iscntrl
#define isAscii isascii
#define isGraph isgraph

#ifdef __AVR__
/* The core numbers port B as 2. Only an Uno's pins are told apart by port. */
#ifdef __AVR_ATmega328P__
#define digitalPinToPort(pin) ((pin) <= 7 ? 4 : (pin) <= 13 ? 2 : 3)
#define digitalPinToBitMask(pin) ((uint8_t)(1 << digitalPinToPCMSKbit(pin)))
#else
#define digitalPinToPort(pin) 2
#define digitalPinToBitMask(pin) ((uint8_t)(1 << (pin) % 8))
#endif
#define portInputRegister(port) (&PINB + 3 * ((port) - 2))
#define portModeRegister(port) (portInputRegister(port) + 1)
#define portOutputRegister(port) (portInputRegister(port) + 2)
#define digitalPinToPCICR(pin) (&PCICR)
#ifdef __AVR_ATmega2560__
#define digitalPinToPCICRbit(pin) ((pin) >= 62 ? 2 : 0)
#define digitalPinToPCMSKbit(pin) ((pin) >= 62 ? (pin) - 62 : (pin) >= 50 ? 53 - (pin) : (pin) - 6)
#elif defined(__AVR_ATmega32U4__)
#define digitalPinToPCICRbit(pin) 0
#define digitalPinToPCMSKbit(pin) ((pin) <= 11 ? (pin) - 4 : (pin) == 14 ? 3 : (pin) == 17 ? 0 : (pin) - 14)
#else
#define digitalPinToPCICRbit(pin) ((pin) <= 7 ? 2 : (pin) <= 13 ? 0 : 1)
#define digitalPinToPCMSKbit(pin) ((pin) <= 13 ? (pin) % 8 : (pin) - 14)
#endif
/* PinChangeInterrupt's. A handler is known by this number, so it must come out the same each time. */
#define digitalPinToPinChangeInterrupt(pin) (8 * digitalPinToPCICRbit(pin) + digitalPinToPCMSKbit(pin))
#define digitalPinToPCINT digitalPinToPinChangeInterrupt
#define digitalPinToPCMSK(pin) (&PCMSK0 + digitalPinToPCICRbit(pin))
#endif

RINGSIDE_C void yield(void), delayMicroseconds(unsigned);
#if defined(RINGSIDE_OWN_YIELD) && defined(__AVR__)
/* The AVR core calls yield() while it waits, and the sketch has one of its own. */
RINGSIDE_C void ringside_delay(unsigned long) RINGSIDE_NAMED("delay");
static inline void delay(unsigned long ms) RINGSIDE_NAMED("ringside_yielding_delay");
static inline void delay(unsigned long ms) { ringside_delay(ms), yield(); }
#else
RINGSIDE_C void delay(unsigned long);
#endif
RINGSIDE_C void pinMode(uint8_t, uint8_t), digitalWrite(uint8_t, uint8_t), analogWrite(uint8_t, int), analogReference(uint8_t);
RINGSIDE_C int digitalRead(uint8_t), analogRead(uint8_t);
RINGSIDE_C unsigned long millis(void), micros(void);
RINGSIDE_C void attachInterrupt(uint8_t, void (*)(void), int), detachInterrupt(uint8_t);
RINGSIDE_C void shiftOut(uint8_t, uint8_t, uint8_t, uint8_t);
RINGSIDE_C uint8_t shiftIn(uint8_t, uint8_t, uint8_t);

#ifdef ESP32
#include <ringside/esp32.h>
#elif defined(RINGSIDE_ARDUINO32)
#include <ringside/arduino32.h>
#endif
#ifdef __cplusplus
#include <ringside/classes.hpp>
#endif
