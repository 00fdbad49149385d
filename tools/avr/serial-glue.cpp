void ringside_setup(void) { Serial.begin(115200); }
bool ringside_put(uint8_t item) { return Serial.write(item); }
void ringside_flush(void) { Serial.flush(); }

bool ringside_get(uint8_t *item) {
    int byte = Serial.read();
    *item = byte;
    return byte >= 0;
}
