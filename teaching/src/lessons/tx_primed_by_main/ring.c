bool send(Item item) {
    if (!enqueue(item)) {
        return false;
    }
    uint8_t at = head;
    if (at != tail && (UCSR0A & _BV(UDRE0))) {
        Item first = slots[at];
        head = after(at);
        UDR0 = first; // prime the pump
    }
    UCSR0B |= _BV(UDRIE0); // interrupt on
    return true;
}
