/* picolibc's malloc clears what it gives out, with a memset that goes byte by byte: most of a tick for a thread's stack. */
#include "library.h"

#include <string.h>

typedef uint32_t __attribute__((may_alias)) word_t;

/* Volatile, or GCC turns the loops into calls of memset. */
REPLACEABLE void *memset(void *start, int value, size_t bytes)
{
    volatile unsigned char *at = start;
    word_t word = (unsigned char)value * 0x01010101u;
    for (; bytes > 0 && (uintptr_t)at % sizeof word != 0; bytes--) {
        *at++ = (unsigned char)value;
    }
    for (; bytes >= 4 * sizeof word; bytes -= 4 * sizeof word, at += 4 * sizeof word) {
        volatile word_t *words = (volatile word_t *)at;
        words[0] = word;
        words[1] = word;
        words[2] = word;
        words[3] = word;
    }
    for (; bytes > 0; bytes--) {
        *at++ = (unsigned char)value;
    }
    return start;
}
