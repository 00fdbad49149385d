/* Memory and text. What reads or copies text has a body, so that an interrupt can land inside it. */
#pragma once
#include <stdint.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX __INT_MAX__
#define alloca __builtin_alloca
RINGSIDE_C void *memcpy(void *, const void *, size_t);
RINGSIDE_C void *memmove(void *, const void *, size_t);
RINGSIDE_C void *memset(void *, int, size_t);
#ifdef __cplusplus
/* Arduino builds with -fpermissive, which lets these take what is volatile. As templates, they lose to the plain ones. */
extern "C++" {
template <class = void> void *memcpy(volatile void *to, const volatile void *from, size_t size) { return memcpy((void *)to, (const void *)from, size); }
template <class = void> void *memset(volatile void *to, int byte, size_t size) { return memset((void *)to, byte, size); }
}
#endif
RINGSIDE_C void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t);
RINGSIDE_C void free(void *), srand(unsigned), srandom(unsigned long);
RINGSIDE_C void abort(void) __attribute__((noreturn));
RINGSIDE_C void exit(int) __attribute__((noreturn));
RINGSIDE_C void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
RINGSIDE_C int rand(void);
RINGSIDE_C long random(void), strtol(const char *, char **, int);
RINGSIDE_C unsigned long strtoul(const char *, char **, int);
RINGSIDE_C double strtod(const char *, char **);
RINGSIDE_C char *itoa(int, char *, int), *utoa(unsigned, char *, int), *ltoa(long, char *, int), *ultoa(unsigned long, char *, int);
RINGSIDE_C char *dtostrf(double, signed char, unsigned char, char *), *strtok(char *, const char *), *strtok_r(char *, const char *, char **);
RINGSIDE_C char *strdup(const char *), *strrchr(const char *, int), *strupr(char *), *strlwr(char *);
RINGSIDE_C int strcasecmp(const char *, const char *), strncasecmp(const char *, const char *, size_t);
RINGSIDE_C size_t strlcpy(char *, const char *, size_t), strlcat(char *, const char *, size_t);
RINGSIDE_C size_t strspn(const char *, const char *), strcspn(const char *, const char *), strnlen(const char *, size_t);
RINGSIDE_C char *strpbrk(const char *, const char *), *strsep(char **, const char *), *strcasestr(const char *, const char *);
RINGSIDE_C char *strrev(char *), *strndup(const char *, size_t), *dtostre(double, char *, unsigned char, unsigned char);
RINGSIDE_C void *memccpy(void *, const void *, int, size_t), *memrchr(const void *, int, size_t), *memmem(const void *, size_t, const void *, size_t);
RINGSIDE_C void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
RINGSIDE_C long long atoll(const char *), strtoll(const char *, char **, int);
RINGSIDE_C unsigned long long strtoull(const char *, char **, int);
RINGSIDE_C float strtof(const char *, char **);
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef unsigned long time_t;
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };

#define RINGSIDE_OWN static inline __attribute__((no_builtin))
RINGSIDE_OWN int ringside_memcmp(const void *a, const void *b, size_t size) {
    const unsigned char *left = (const unsigned char *)a, *right = (const unsigned char *)b;
    for (size_t at = 0; at < size; at++) {
        int difference = left[at] - right[at];
        if (difference) return difference;
    }
    return 0;
}

RINGSIDE_OWN size_t ringside_strlen(const char *text) {
    size_t length = 0;
    while (text[length]) length++;
    return length;
}

RINGSIDE_OWN int ringside_strncmp(const char *a, const char *b, size_t most) {
    for (; most; most--) {
        unsigned char left = *a++, right = *b++;
        if (!right || left != right) return left - right;
    }
    return 0;
}

RINGSIDE_OWN int ringside_strcmp(const char *a, const char *b) {
    for (;;) {
        unsigned char left = *a++, right = *b++;
        if (!right || left != right) return left - right;
    }
}

RINGSIDE_OWN char *ringside_strcpy(char *to, const char *from) {
    for (char *at = to; (*at++ = *from++);) {}
    return to;
}

RINGSIDE_OWN char *ringside_strncpy(char *to, const char *from, size_t size) {
    for (char *at = to, letter = 1; size; size--) *at++ = letter = letter ? *from++ : 0;
    return to;
}

RINGSIDE_OWN char *ringside_strchr(const char *text, int wanted) {
    for (char letter = 1; letter; text++) {
        if ((letter = *text) == (char)wanted) return (char *)text;
    }
    return 0;
}

RINGSIDE_OWN void *ringside_memchr(const void *start, int wanted, size_t size) {
    for (const unsigned char *at = (const unsigned char *)start; size; size--, at++) {
        if (*at == (unsigned char)wanted) return (void *)at;
    }
    return 0;
}

RINGSIDE_OWN char *ringside_strstr(const char *text, const char *wanted) {
    for (size_t length = ringside_strlen(wanted); *text; text++) {
        if (!ringside_strncmp(text, wanted, length)) return (char *)text;
    }
    return 0;
}

RINGSIDE_C long ringside_number(void) RINGSIDE_NAMED("atoi");
RINGSIDE_OWN char *ringside_strcat(char *to, const char *from) { return ringside_strcpy(to + ringside_strlen(to), from), to; }
RINGSIDE_OWN long ringside_atol(const char *text) { return ringside_read_text(text), ringside_number(); }
RINGSIDE_OWN long ringside_labs(long value) { return value < 0 ? -value : value; }
#ifdef __cplusplus
extern "C++" inline div_t div(int top, int bottom) { return {top / bottom, top % bottom}; }
extern "C++" inline ldiv_t ldiv(long top, long bottom) { return {top / bottom, top % bottom}; }
#else
div_t div(int, int);
ldiv_t ldiv(long, long);
#endif
RINGSIDE_C char *strncat(char *, const char *, size_t);
RINGSIDE_C int abs(int);
#define memcmp ringside_memcmp
#define memchr ringside_memchr
#define strlen ringside_strlen
#define strcmp ringside_strcmp
#define strncmp ringside_strncmp
#define strcpy ringside_strcpy
#define strncpy ringside_strncpy
#define strcat ringside_strcat
#define strchr ringside_strchr
#define strstr ringside_strstr
#define labs ringside_labs
#define atoi(text) ((int)ringside_atol(text))
#define atol ringside_atol
#define atof(text) ((double)ringside_atol(text))

#define RINGSIDE_LETTERS(name, result) RINGSIDE_OWN int ringside_##name(int c) { return result; }
RINGSIDE_LETTERS(isdigit, c >= '0' && c <= '9')
RINGSIDE_LETTERS(islower, c >= 'a' && c <= 'z')
RINGSIDE_LETTERS(isupper, c >= 'A' && c <= 'Z')
RINGSIDE_LETTERS(isalpha, ringside_islower(c | 32))
RINGSIDE_LETTERS(isalnum, ringside_isalpha(c) || ringside_isdigit(c))
RINGSIDE_LETTERS(isxdigit, ringside_isdigit(c) || ((c | 32) >= 'a' && (c | 32) <= 'f'))
RINGSIDE_LETTERS(isspace, c == ' ' || (c >= '\t' && c <= '\r'))
RINGSIDE_LETTERS(isprint, c >= ' ' && c <= '~')
RINGSIDE_LETTERS(tolower, ringside_isupper(c) ? c + 32 : c)
RINGSIDE_LETTERS(toupper, ringside_islower(c) ? c - 32 : c)
#define isdigit ringside_isdigit
#define islower ringside_islower
#define isupper ringside_isupper
#define isalpha ringside_isalpha
#define isalnum ringside_isalnum
#define isxdigit ringside_isxdigit
#define isspace ringside_isspace
#define isprint ringside_isprint
#define tolower ringside_tolower
#define toupper ringside_toupper
RINGSIDE_C int isascii(int), isblank(int), iscntrl(int), isgraph(int), ispunct(int), toascii(int);

/* In avr-libc's order, since C++ has to fill one in field by field. */
typedef struct ringside_file {
    char *buf;
    unsigned char unget, flags;
    int size, len, (*put)(char, struct ringside_file *), (*get)(struct ringside_file *);
    void *udata;
} FILE;
#define EOF (-1)
#define _FDEV_SETUP_READ 1
#define _FDEV_SETUP_WRITE 2
#define _FDEV_SETUP_RW 3
#define _FDEV_ERR (-1)
#define _FDEV_EOF (-2)
#define FDEV_SETUP_STREAM(put, get, flags) {0, 0, flags, 0, 0, put, get, 0}
#define fdev_setup_stream(file, writer, reader, how) ((file)->put = (writer), (file)->get = (reader), (file)->flags = (how))
RINGSIDE_C FILE *stdin, *stdout, *stderr, *fdevopen(int (*)(char, FILE *), int (*)(FILE *));
RINGSIDE_C int printf(const char *, ...), fprintf(FILE *, const char *, ...), puts(const char *), fputs(const char *, FILE *), fflush(FILE *);
RINGSIDE_C int sprintf(char *, const char *, ...), snprintf(char *, size_t, const char *, ...), sscanf(const char *, const char *, ...);
RINGSIDE_C int fputc(int, FILE *), fgetc(FILE *), scanf(const char *, ...), fscanf(FILE *, const char *, ...), vfprintf(FILE *, const char *, va_list);
RINGSIDE_C char *fgets(char *, int, FILE *);
RINGSIDE_C size_t fwrite(const void *, size_t, size_t, FILE *), fread(void *, size_t, size_t, FILE *);
#ifdef __cplusplus
/* A C program often has its own of these, with other types. */
int putchar(int) RINGSIDE_NAMED("putchar"), getchar() RINGSIDE_NAMED("getchar");
#endif
RINGSIDE_C int vsprintf(char *, const char *, va_list), vsnprintf(char *, size_t, const char *, va_list), vprintf(const char *, va_list);
