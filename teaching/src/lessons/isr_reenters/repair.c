ISR(INT0_vect) {
    enqueue(PINB); // read port B's pins
    sei(); // let other interrupts in
}

void poll(void) {
    Item item;
    if (dequeue(&item)) {
        OCR0A = item; // set a brightness
    }
}

int main(void) {
    EICRA = _BV(ISC01);
    EIMSK = _BV(INT0);
    sei();
    for (;;) {
        poll();
    }
}
