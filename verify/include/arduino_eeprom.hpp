// Apart from the other libraries, since some that replace it declare an EEPROM of their own.
#pragma once
#include <Arduino.h>

struct EEPROMClass {
    struct Cell {
        operator uint8_t() const { return read(0); }
        void operator=(uint8_t value) { write(0, value); }
        void operator+=(uint8_t value) { write(0, read(0) + value); }
        void update(uint8_t value) { write(0, value); }
    };
    static uint8_t read(int) RINGSIDE_NAMED("EEPROM.read");
    static void write(int, uint8_t) RINGSIDE_NAMED("EEPROM.write");
    static void update(int at, uint8_t value) { write(at, value); }
    static uint16_t length() { return 1024; }
    static bool begin(size_t = 0) { return true; }
    static bool commit() { return true; }
    Cell operator[](int) { return {}; }
    template <class T> static T &get(int at, T &to) {
        for (size_t byte = 0; byte < sizeof to; byte++) ((uint8_t *)&to)[byte] = read(at);
        return to;
    }
    template <class T> static const T &put(int, const T &from) { return ringside_read_bytes(&from, sizeof from), write(0, 0), from; }
#ifndef __AVR__
    static bool end() { return true; }
#define RINGSIDE_STORED(name, type) \
    static type read##name(int at) { type value; return get(at, value); } \
    static size_t write##name(int at, type value) { return put(at, value), sizeof value; }
    RINGSIDE_STORED(Byte, uint8_t) RINGSIDE_STORED(Char, int8_t) RINGSIDE_STORED(UChar, uint8_t) RINGSIDE_STORED(Bool, bool)
    RINGSIDE_STORED(Short, int16_t) RINGSIDE_STORED(UShort, uint16_t) RINGSIDE_STORED(Int, int32_t) RINGSIDE_STORED(UInt, uint32_t)
    RINGSIDE_STORED(Long, int32_t) RINGSIDE_STORED(ULong, uint32_t) RINGSIDE_STORED(Long64, int64_t) RINGSIDE_STORED(ULong64, uint64_t)
    RINGSIDE_STORED(Float, float) RINGSIDE_STORED(Double, double)
    static String readString(int at) { return String(read(at)); }
    static size_t writeString(int at, String text) { return write(at, text.length()), 1; }
#endif
};
inline EEPROMClass EEPROM;
