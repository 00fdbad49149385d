ISR(USART_RX_vect) {
    enqueue(UDR0); // the byte that arrived
}

ISR(TIMER2_COMPA_vect) {
    Item item;
    if (dequeue(&item)) {
        PORTB = item; // show it on pins
    }
}

int main(void) {
    UCSR0B = _BV(RXEN0) | _BV(RXCIE0);
    TCCR2B = _BV(CS22);
    TIMSK2 = _BV(OCIE2A);
    sei();
    for (;;) {}
}
