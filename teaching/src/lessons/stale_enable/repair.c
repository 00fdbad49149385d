bool offer(Item item) {
    return enqueue(item);
}

Tick timer(Item *item) {
    if (after(tail) == head) {
        enabled = true;
    }
    return tick(item);
}
