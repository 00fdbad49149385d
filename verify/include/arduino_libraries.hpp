// The libraries that come with the Arduino core.
#pragma once
#include <Arduino.h>

struct TwoWire : Stream {
    constexpr TwoWire(int = 0) {}
    RINGSIDE_PORT("Wire")
    void setClock(uint32_t) {}
    RINGSIDE_SETTING(setWireTimeout) RINGSIDE_SETTING(clearWireTimeoutFlag) RINGSIDE_SETTING(setTimeOut) RINGSIDE_SETTING(setBufferSize)
    RINGSIDE_SETTING(setPins) RINGSIDE_SETTING(setSDA) RINGSIDE_SETTING(setSCL) RINGSIDE_SETTING(setClockStretchLimit)
    bool getWireTimeoutFlag() { return availableForWrite() & 1; }
    size_t slaveWrite(const uint8_t *bytes, size_t count) { return write(bytes, count); }
    uint8_t requestFrom(int address, int count, long, int, int stops) { return requestFrom(address, count, stops); }
    void beginTransmission(int) {}
    uint8_t endTransmission(bool = true) RINGSIDE_NAMED("Wire.endTransmission");
    uint8_t requestFrom(int, int, int = true) RINGSIDE_NAMED("Wire.requestFrom");
    void onReceive(void (*)(int)) RINGSIDE_NAMED("Wire.onReceive");
    void onRequest(void (*)()) RINGSIDE_NAMED("Wire.onRequest");
};
inline TwoWire Wire;

struct SoftwareSerial : Stream {
    template <class... T> constexpr SoftwareSerial(T...) {}
    RINGSIDE_PORT("SoftwareSerial")
    bool listen() { return true; }
    bool isListening() { return true; }
    bool stopListening() { return true; }
    bool overflow() { return available() & 1; }
};

enum { SPI_MODE0, SPI_MODE1, SPI_MODE2, SPI_MODE3 };
enum { SPI_CLOCK_DIV4, SPI_CLOCK_DIV16, SPI_CLOCK_DIV64, SPI_CLOCK_DIV128, SPI_CLOCK_DIV2, SPI_CLOCK_DIV8, SPI_CLOCK_DIV32 };
struct SPISettings { template <class... T> constexpr SPISettings(T...) {} };

struct SPIClass {
    constexpr SPIClass(int = 0) {}
    template <class... T> static void begin(T...) {}
    static void end() {}
    static void beginTransaction(SPISettings) RINGSIDE_NAMED("SPI.beginTransaction");
    static void endTransaction() RINGSIDE_NAMED("SPI.endTransaction");
    static void usingInterrupt(uint8_t) RINGSIDE_NAMED("SPI.usingInterrupt");
    static void transferBytes(const uint8_t *from, uint8_t *to, size_t count) {
        for (size_t at = 0; at < count; at++) {
            uint8_t byte = transfer(from ? from[at] : 0xFF);
            if (to) to[at] = byte;
        }
    }
    static void setBitOrder(uint8_t) {}
    static void setDataMode(uint8_t) {}
    static void setClockDivider(uint8_t) {}
    static uint8_t transfer(uint8_t) RINGSIDE_NAMED("SPI.transfer");
    static uint16_t transfer16(uint16_t) RINGSIDE_NAMED("SPI.transfer16");
    static void setFrequency(uint32_t) {}
    static void write(uint8_t) RINGSIDE_NAMED("SPI.write");
    static void write16(uint16_t) RINGSIDE_NAMED("SPI.write16");
    static void write32(uint32_t) RINGSIDE_NAMED("SPI.write32");
    static void writeBytes(const uint8_t *bytes, size_t count) { ringside_read_bytes(bytes, count); }
    static void transfer(void *bytes, size_t count) {
        for (uint8_t *at = (uint8_t *)bytes; count; count--, at++) *at = transfer(*at);
    }
#ifdef SPCR
    static void attachInterrupt() { SPCR |= _BV(SPIE); }
    static void detachInterrupt() { SPCR &= ~_BV(SPIE); }
#endif
};
inline SPIClass SPI;
