bool send(Item item) {
    if (!enqueue(item)) {
        return false;
    }
    UCSR0B |= _BV(UDRIE0); // interrupt on
    return true;
}

ISR(USART_UDRE_vect) {
    Item item;
    if (dequeue(&item)) {
        UDR0 = item;
    } else {
        UCSR0B &= ~_BV(UDRIE0); // interrupt off
    }
}
