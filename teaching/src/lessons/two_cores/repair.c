Item slots[SLOTS];
uint8_t head, tail;

bool enqueue(Item item) {
    uint8_t at = __atomic_load_n(&tail, __ATOMIC_RELAXED);
    uint8_t next = after(at);
    if (next == __atomic_load_n(&head, __ATOMIC_ACQUIRE)) {
        return false; // full
    }
    slots[at].r = item.r;
    slots[at].g = item.g;
    slots[at].b = item.b;
    __atomic_store_n(&tail, next, __ATOMIC_RELEASE); // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t at = __atomic_load_n(&head, __ATOMIC_RELAXED);
    if (at == __atomic_load_n(&tail, __ATOMIC_ACQUIRE)) {
        return false; // empty
    }
    item->r = slots[at].r;
    item->g = slots[at].g;
    item->b = slots[at].b;
    __atomic_store_n(&head, after(at), __ATOMIC_RELEASE); // give back
    return true;
}
