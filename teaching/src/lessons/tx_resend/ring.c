ISR(USART_UDRE_vect) {
    uint8_t at = head;
    Item item = slots[at];
    head = after(at); // give back
    UDR0 = item;
    if (after(at) == tail) {
        UCSR0B &= ~_BV(UDRIE0); // interrupt off
    }
}
