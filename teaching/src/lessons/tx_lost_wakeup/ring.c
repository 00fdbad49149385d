bool send(Item item) {
    bool was_empty = head == tail;
    if (!enqueue(item)) {
        return false;
    }
    if (was_empty) {
        UCSR0B |= _BV(UDRIE0); // interrupt on
    }
    return true;
}
