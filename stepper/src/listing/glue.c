bool ringside_put(uint8_t item) {
    Item colour = {item, item, item};
    return enqueue(colour);
}

bool ringside_get(uint8_t *item) {
    Item colour;
    if (!dequeue(&colour)) return false;
    if (colour.r != colour.g || colour.r != colour.b) ringside_mixed();
    *item = colour.r;
    return true;
}
