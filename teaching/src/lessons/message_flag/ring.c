volatile Item slots[SLOTS];
volatile uint8_t head, tail;
volatile bool ready;

ISR(USART_RX_vect) {
    enqueue(UDR0); // the byte that arrived
    ready = true; // a message has ended
}

void poll(void) {
    Item item;
    if (!ready) {
        return;
    }
    if (dequeue(&item)) {
        PORTB = item; // show it on pins
    } else {
        ready = false; // all has been read
    }
}

int main(void) {
    UCSR0B = _BV(RXEN0) | _BV(RXCIE0);
    sei();
    for (;;) {
        poll();
    }
}
