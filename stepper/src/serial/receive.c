ISR(USART_RX_vect) {
    enqueue(UDR0); // if full, it is dropped
}
