// The Arduino core's C++: text, printing and the serial ports.
#pragma once

#ifdef RINGSIDE_NEEDS_INIT
// The core's main() calls this first, and a sketch with a main() of its own may. It turns interrupts on.
inline void init() { interrupts(); }
#endif

unsigned long pulseIn(uint8_t, uint8_t, unsigned long = 0), pulseInLong(uint8_t, uint8_t, unsigned long = 0);
void randomSeed(unsigned long), tone(uint8_t, unsigned, unsigned long = 0), noTone(uint8_t);
inline long random(long end) { return end ? (unsigned long)random() % end : 0; }
inline long random(long start, long end) { return start + random(end - start); }
inline uint16_t makeWord(uint16_t value) { return value; }
inline uint16_t makeWord(uint8_t high, uint8_t low) { return high << 8 | low; }
#define word(...) makeWord(__VA_ARGS__)

inline long map(long value, long from_low, long from_high, long to_low, long to_high) {
    return (value - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

#ifndef __AVR__
template <class A, class B> constexpr auto min(A a, B b) { return b < a ? b : a; }
template <class A, class B> constexpr auto max(A a, B b) { return a < b ? b : a; }
#endif

class __FlashStringHelper;
#define F(text) ((const __FlashStringHelper *)(text))

// Makes a value an output, reading it as the real library would.
template <class T> void ringside_show(T value) {
    if constexpr (__is_arithmetic(T) || __is_enum(T)) ringside_output(0, value);
    else if constexpr (__is_convertible(T, const volatile char *) && __is_pointer(T)) ringside_read_text(value);
}

#ifndef RINGSIDE_OWN_String
// Its letters are not followed. Each use counts as touching the whole object.
struct String {
    String() {}
    String(const String &other) { ringside_output(0, other.look()), edit(); }
    String &operator=(const String &other) { return ringside_output(0, other.look()), edit(), *this; }
    template <class T> String(T value) { ringside_show(value), edit(); }
    template <class T, class U> String(T value, U) : String(value) {}
    template <class T> String &operator+=(T value) { return ringside_show(value), edit(), *this; }
    template <class T> bool concat(T value) { return *this += value, true; }
    template <class T> bool operator==(T other) const { return ringside_show(other), look() & 1; }
    template <class T> bool operator!=(T other) const { return !(*this == other); }
    template <class T> bool operator<(T other) const { return *this == other; }
    template <class T> bool operator>(T other) const { return *this == other; }
    template <class T> bool operator<=(T other) const { return *this == other; }
    template <class T> bool operator>=(T other) const { return *this == other; }
    explicit operator bool() const { return true; }
    char operator[](unsigned) const { return look(); }
    char &operator[](unsigned) { return edit(), __letter; }
    const char *c_str() const RINGSIDE_NAMED("String::c_str");
    const char *begin() const { return c_str(); }
    const char *end() const { return c_str() + length(); }
    void toCharArray(char *, unsigned, unsigned = 0) const RINGSIDE_NAMED("String::toCharArray");
    void getBytes(unsigned char *, unsigned, unsigned = 0) const RINGSIDE_NAMED("String::getBytes");
#define RINGSIDE_ASKS(type, name) template <class... T> type name(T... values) const { return (ringside_show(values), ...), (type)look(); }
#define RINGSIDE_EDITS(name) template <class... T> bool name(T... values) { return (ringside_show(values), ...), edit(), true; }
    RINGSIDE_ASKS(uint8_t, length) RINGSIDE_ASKS(char, charAt) RINGSIDE_ASKS(int, indexOf) RINGSIDE_ASKS(int, lastIndexOf)
    RINGSIDE_ASKS(bool, equals) RINGSIDE_ASKS(bool, equalsIgnoreCase) RINGSIDE_ASKS(bool, startsWith) RINGSIDE_ASKS(bool, endsWith)
    RINGSIDE_ASKS(bool, isEmpty) RINGSIDE_ASKS(int, compareTo) RINGSIDE_ASKS(long, toInt) RINGSIDE_ASKS(float, toFloat)
    RINGSIDE_ASKS(double, toDouble)
    RINGSIDE_EDITS(reserve) RINGSIDE_EDITS(setCharAt) RINGSIDE_EDITS(replace) RINGSIDE_EDITS(remove) RINGSIDE_EDITS(clear)
    RINGSIDE_EDITS(trim) RINGSIDE_EDITS(toLowerCase) RINGSIDE_EDITS(toUpperCase)
    String substring(unsigned, unsigned = 0) const { return *this; }

    long look() const RINGSIDE_NAMED("String::look");
    void edit() RINGSIDE_NAMED("String::edit");
    char __letter;
};

template <class S> requires(__is_same(S, String)) bool operator==(const char *start, S text) { return text == start; }
template <class S> requires(__is_same(S, String)) bool operator!=(const char *start, S text) { return text != start; }
template <class S, class T> requires(__is_same(S, String)) String operator+(S text, T more) { return text += more; }
template <class T, class S> requires(__is_same(S, String) && !__is_same(T, String)) String operator+(T start, S text) { return text += start; }
#endif

#ifndef RINGSIDE_OWN_Print
struct Print;
struct Printable { virtual size_t printTo(Print &) const = 0; };

struct Print {
    virtual size_t write(uint8_t) = 0;
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}
    size_t write(const char *text) { return print(text); }
    template <class T> size_t write(const T *bytes, size_t count) { return ringside_read_bytes(bytes, count), write((uint8_t)'?'), count; }
    // One character stands for however many the value has.
    template <class T> size_t print(T value, int = 0) { return ringside_show(value), write((uint8_t)'?'); }
    template <class T> size_t println(T value, int = 0) { return print(value); }
    size_t println() { return write((uint8_t)'\n'); }
    template <class... T> size_t printf(T... values) { return (ringside_show(values), ...), println(); }
    int getWriteError() { return 0; }
    void setWriteError(int = 1) {}
    void clearWriteError() {}
};
#endif

#ifndef RINGSIDE_OWN_Stream
enum LookaheadMode { SKIP_ALL, SKIP_NONE, SKIP_WHITESPACE };

struct Stream : Print {
    virtual int available() = 0, read() = 0, peek() = 0;
    void setTimeout(unsigned long) {}
    long parseInt(LookaheadMode = SKIP_ALL, char = 1);
    float parseFloat(LookaheadMode = SKIP_ALL, char = 1);
    template <class... T> bool find(T...) { return read() & 1; }
    template <class... T> bool findUntil(T...) { return read() & 1; }
    template <class T> size_t readBytes(T *to, size_t most) {
        size_t count = 0;
        for (; count < most && available(); count++) ((uint8_t *)to)[count] = read();
        return count;
    }
    template <class T> size_t readBytesUntil(char, T *to, size_t most) { return readBytes(to, most); }
    String readString() { return String(0); }
    String readStringUntil(char) { return String(0); }
};
#endif

// A virtual function with no body would leave the class with no table of them.
#define RINGSIDE_PORT_ASKS(name, question) \
    int question() override { return ask_##question(); } \
    static int ask_##question() RINGSIDE_NAMED(name "." #question);

// A setting that no interrupt can tell.
#define RINGSIDE_SETTING(name) template <class... T> bool name(T...) { return true; }

// A port that the core or one of its own libraries looks after.
#define RINGSIDE_PORT(name) \
    RINGSIDE_PORT_ASKS(name, available) RINGSIDE_PORT_ASKS(name, read) RINGSIDE_PORT_ASKS(name, peek) RINGSIDE_PORT_ASKS(name, availableForWrite) \
    size_t write(uint8_t byte) override { return send(byte), 1; } \
    static void send(uint8_t) RINGSIDE_NAMED(name ".write"); \
    template <class T> requires(__is_arithmetic(T) || __is_enum(T)) size_t write(T byte) { return write((uint8_t)byte); } \
    using Print::write; \
    template <class... T> bool begin(T...) { return true; } \
    void end() {} \
    operator bool() { return true; }

#ifndef RINGSIDE_OWN_HardwareSerial
struct HardwareSerial : Stream {
    constexpr HardwareSerial(int = 0) {}
    RINGSIDE_PORT("Serial")
#ifndef __AVR__
    template <class T> size_t read(T *to, size_t most) { return readBytes(to, most); }
    RINGSIDE_SETTING(setDebugOutput) RINGSIDE_SETTING(setRxBufferSize) RINGSIDE_SETTING(setTxBufferSize) RINGSIDE_SETTING(updateBaudRate)
    RINGSIDE_SETTING(swap) RINGSIDE_SETTING(setPins) RINGSIDE_SETTING(setRx) RINGSIDE_SETTING(setTx) RINGSIDE_SETTING(setRX) RINGSIDE_SETTING(setTX)
    template <class... T> size_t printf_P(T... values) { return printf(values...); }
#endif
};

inline HardwareSerial Serial;
#if defined(RINGSIDE_ARDUINO32) || defined(USBCON)
#define SerialUSB Serial
#endif
#if defined(UCSR1A) || !defined(__AVR__)
inline HardwareSerial Serial1;
#endif
#if defined(UCSR2A) || !defined(__AVR__)
inline HardwareSerial Serial2, Serial3;
#endif
#endif
