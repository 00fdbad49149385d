ISR(TIMER2_COMPA_vect) {
    Item item;
    if (dequeue(&item)) {
        PORTB = item; // show it on pins
    }
}

void clear(void) {
    tail = 0;
    head = 0;
}

int main(void) {
    TCCR2B = _BV(CS22);
    TIMSK2 = _BV(OCIE2A);
    sei();
    for (;;) {
        if (PIND & 1) clear(); else enqueue(PINC);
    }
}
