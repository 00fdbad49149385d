void ringside_setup(void) {
    UCSR0B = _BV(TXEN0);
}

bool ringside_put(uint8_t item) {
    return send(item);
}
