ISR(USART_RX_vect) {
    enqueue(UDR0);
}

ISR(TIMER2_COMPA_vect) {
    Item item;
    if (dequeue(&item)) {
        PORTB = item;
    }
}

int main(void) {
    UCSR0B = _BV(RXEN0) | _BV(RXCIE0);
    TCCR2B = _BV(CS22);
    TIMSK2 = _BV(OCIE2A);
    sei();
    for (;;) {}
}
