#include <Arduino.h>

typedef struct { uint8_t r, g, b; } Item;

volatile Item colour;
volatile bool ready;

bool set_colour(Item item) {
    if (ready) {
        return false; // not shown yet
    }
    colour.r = item.r;
    colour.g = item.g;
    colour.b = item.b;
    ready = true;
    return true;
}

bool get_colour(Item *item) {
    if (!ready) {
        return false; // nothing new
    }
    item->r = colour.r;
    item->g = colour.g;
    item->b = colour.b;
    ready = false;
    return true;
}
