bool dequeue(Item *item) {
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    head = after(at); // release
    *item = slots[at];
    return true;
}
