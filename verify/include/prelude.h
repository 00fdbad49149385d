/* Stands before every file, so that glue has C's linkage wherever it is written. */
#ifdef __cplusplus
#define RINGSIDE_C extern "C"
#define RINGSIDE_BOOL bool
#else
#define RINGSIDE_C extern
#define RINGSIDE_BOOL _Bool
#endif

RINGSIDE_C void ringside_setup(void);
RINGSIDE_C RINGSIDE_BOOL ringside_put(unsigned char);
RINGSIDE_C RINGSIDE_BOOL ringside_get(unsigned char *);
RINGSIDE_C void ringside_flush(void);
RINGSIDE_C void ringside_mixed(void);

/* Gives a function with no body the name by which a report calls it. */
#define RINGSIDE_NAMED(name) __asm__(name)
/* Whether an address is that of a variable, which an interrupt could change. */
RINGSIDE_C RINGSIDE_BOOL ringside_is_variable(const volatile void *);
RINGSIDE_C void ringside_output(int, ...) RINGSIDE_NAMED("output");

/* What a library does with text or bytes that it is handed: it reads them, in order. */
static inline void ringside_read_text(const volatile char *text) {
    if (!ringside_is_variable(text)) return;
    for (char letter; (letter = *text); text++) ringside_output(0, letter);
}

static inline void ringside_read_bytes(const volatile void *start, __SIZE_TYPE__ count) {
    if (!ringside_is_variable(start)) return;
    for (const volatile char *at = (const volatile char *)start; count; count--) ringside_output(0, *at++);
}
