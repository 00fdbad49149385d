volatile Item slots[SLOTS];
volatile uint16_t head, tail;

bool enqueue(Item item) {
    uint16_t at = tail;
    uint16_t next = after(at);
    uint8_t saved = SREG;
    cli();
    uint16_t other = head;
    SREG = saved;
    if (next == other) {
        return false; // full
    }
    slots[at] = item;
    cli();
    tail = next; // publish
    SREG = saved;
    return true;
}

bool dequeue(Item *item) {
    uint16_t at = head;
    uint8_t saved = SREG;
    cli();
    uint16_t other = tail;
    SREG = saved;
    if (at == other) {
        return false; // empty
    }
    *item = slots[at];
    cli();
    head = after(at); // release
    SREG = saved;
    return true;
}
