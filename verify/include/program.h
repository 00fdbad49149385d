/* What the Arduino core's main() does. */
#ifdef RINGSIDE_HAS_SERIAL_EVENT
void serialEvent();
#endif

RINGSIDE_C void ringside_sketch(void) {
    setup();
    for (;;) {
        loop();
        /* The core calls other code here, so no variable stays in a register from one turn to the next. */
        __asm__ volatile("" ::: "memory");
#ifdef RINGSIDE_HAS_SERIAL_EVENT
        if (Serial.available()) serialEvent();
#endif
    }
}
