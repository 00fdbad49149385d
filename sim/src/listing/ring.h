/* What the C listings take for granted. Define SLOTS before including it. */
#include <stdbool.h>
#include <stdint.h>

typedef struct { uint8_t r, g, b; } Item;
typedef enum { REBUFFERING, COUNTING, TOOK, UNDERRUN } Tick;

#ifdef __AVR__
#include <avr/interrupt.h>
#else
uint8_t SREG;
#define cli() (SREG = 0)
#endif

#define after(index) (((index) + 1) % SLOTS)
#define saturating_add(a, b) ((a) + (b) > 255 ? 255 : (a) + (b))

volatile bool enabled;
volatile uint8_t modifier;
uint8_t cycle, consume_every = 1;

bool enqueue(Item item);
bool dequeue(Item *item);
Tick tick(Item *item);
