volatile Item slots[SLOTS];
uint8_t head, tail;
