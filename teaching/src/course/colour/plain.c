#include <Arduino.h>

typedef struct { uint8_t r, g, b; } Item;

volatile Item colour;

void set_colour(Item item) {
    colour.r = item.r;
    colour.g = item.g;
    colour.b = item.b;
}

void get_colour(Item *item) {
    item->r = colour.r;
    item->g = colour.g;
    item->b = colour.b;
}
