/* wiring_private.h. Sketches that do not include it often have an sbi and a cbi of their own. */
#pragma once
#include <Arduino.h>
#ifndef sbi
#define sbi(port, bit) ((port) |= 1 << (bit))
#endif
#ifndef cbi
#define cbi(port, bit) ((port) &= ~(1 << (bit)))
#endif
