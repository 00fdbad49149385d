ISR(INT0_vect) {
    enqueue(PINB); // read port B's pins
}

ISR(INT1_vect) {
    enqueue(PINC); // read port C's pins
}

void poll(void) {
    Item item;
    if (dequeue(&item)) {
        OCR0A = item; // set a brightness
    }
}

int main(void) {
    EICRA = _BV(ISC01) | _BV(ISC11);
    EIMSK = _BV(INT0) | _BV(INT1);
    sei();
    for (;;) {
        poll();
    }
}
