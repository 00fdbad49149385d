ISR(INT0_vect) {
    sei(); // let other interrupts in
    enqueue(PINB); // read port B's pins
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
