Tick tick(Item *item) {
    if (!enabled) {
        return REBUFFERING;
    }
    uint8_t extra = modifier;
    int due = consume_every + extra;
    cycle++;
    if (cycle < due) {
        return COUNTING;
    }
    cycle = 0;
    if (dequeue(item)) {
        return TOOK;
    }
    consume_every++;
    enabled = false;
    return UNDERRUN;
}
