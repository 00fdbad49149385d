Item slots[SLOTS];
_Atomic uint8_t head, tail;
