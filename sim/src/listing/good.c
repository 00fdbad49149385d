volatile Item slots[SLOTS];
volatile uint8_t head, tail;

bool enqueue(Item item) {
    uint8_t at = tail;
    uint8_t next = after(at);
    if (next == head) {
        return false; // full
    }
    slots[at] = item;
    tail = next; // publish
    return true;
}

bool dequeue(Item *item) {
    uint8_t at = head;
    if (at == tail) {
        return false; // empty
    }
    *item = slots[at];
    head = after(at); // release
    return true;
}

Tick tick(Item *item) {
    if (!enabled) {
        return REBUFFERING;
    }
    uint8_t extra = modifier;
    uint8_t due = saturating_add(consume_every, extra);
    cycle++;
    if (cycle < due) {
        return COUNTING;
    }
    cycle = 0;
    if (dequeue(item)) {
        return TOOK;
    }
    consume_every = saturating_add(consume_every, 1);
    enabled = false;
    return UNDERRUN;
}

bool offer(Item item) {
    bool accepted = enqueue(item);
    if (!accepted) {
        enabled = true;
    }
    return accepted;
}
