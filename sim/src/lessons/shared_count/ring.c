volatile Item slots[SLOTS];
volatile uint8_t head, tail;
volatile uint8_t count;

bool enqueue(Item item) {
    if (count == SLOTS) {
        return false; // full
    }
    uint8_t at = tail;
    slots[at] = item;
    tail = after(at);
    count++;
    return true;
}

bool dequeue(Item *item) {
    if (count == 0) {
        return false; // empty
    }
    uint8_t at = head;
    *item = slots[at];
    head = after(at);
    count--;
    return true;
}
