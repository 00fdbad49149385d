bool dequeue(Item *item) {
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    head = after(at); // give back
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    return true;
}
