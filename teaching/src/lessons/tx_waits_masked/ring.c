bool send(Item item) {
    uint8_t saved = SREG;
    cli();
    while (!enqueue(item)) {
        // wait for room
    }
    UCSR0B |= _BV(UDRIE0); // interrupt on
    SREG = saved;
    return true;
}
