/* What tests/shake/shake.js runs round a ring. GPIOR1 says that an item was harmed, and GPIOR2 that one came out. */
#include <avr/interrupt.h>

static void ringside_mixed(void) { GPIOR1 = 1; }

#include RING

#define VALUES 199

static void put_next(void) {
    static uint8_t next = 1;
    if (ringside_put(next)) next = next == VALUES ? 1 : next + 1;
}

static void get_next(void) {
    static uint8_t due = 1;
    uint8_t item;
    if (!ringside_get(&item)) return;
    if (item != due) GPIOR1 = 1;
    due = due == VALUES ? 1 : due + 1;
    GPIOR2 = 1;
}

ISR(INT0_vect) {
    if (MAIN_PUTS) get_next(); else put_next();
}

int main(void) {
    sei();
    for (;;) {
        if (MAIN_PUTS) put_next(); else get_next();
    }
}
