#include <Arduino.h>

typedef struct { uint8_t r, g, b; } Item;

volatile Item colour;
volatile bool locked;

void set_colour(Item item) {
    locked = true;
    colour.r = item.r;
    colour.g = item.g;
    colour.b = item.b;
    locked = false;
}

void get_colour(Item *item) {
    while (locked) {} // wait
    item->r = colour.r;
    item->g = colour.g;
    item->b = colour.b;
}
