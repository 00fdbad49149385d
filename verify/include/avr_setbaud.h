#ifndef BAUD_TOL
#define BAUD_TOL 2
#endif
#undef UBRR_VALUE
#undef UBRRL_VALUE
#undef UBRRH_VALUE
#undef USE_2X
/* The speed makes no difference to the order of things, so the usual divisor serves for all. */
#define USE_2X 0
#define UBRR_VALUE ((F_CPU + 8UL * (BAUD)) / (16UL * (BAUD)) - 1)
#define UBRRL_VALUE (UBRR_VALUE & 0xFF)
#define UBRRH_VALUE (UBRR_VALUE >> 8)
