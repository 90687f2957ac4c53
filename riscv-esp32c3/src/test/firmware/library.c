/*
 * Calls the mask ROM's C library and libgcc at the addresses in Espressif's link scripts, and compares them with
 * picolibc, and the compiler's own libgcc and built-ins. It prints each line at which they differ.
 */
#include <complex.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ROM(function, offset) ((__typeof__(&function))(0x40000000 + (offset)))
#define CHECK(condition) ((condition) ? 0 : printf("line %d\n", __LINE__))
#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { LINE_BUFFERED = 1, UNBUFFERED = 2, READING = 4, WRITING = 8, FAILED = 0x40 };

/* Newlib's FILE and struct _reent, as far as the tests look into them. */
struct stream {
    char *position;
    int readable, writable;
    short flags, descriptor;
    char *buffer;
    int size, line_limit, unused[3];
    int (*write)(void *, void *, const char *, int);
    int (*seek)(void *, void *, int, int);
    int rest[14];
};

static struct stream streams[2];

static struct {
    int error;
    struct stream *in, *out;
    int unused[3], ready, more[48], count;
    struct stream *streams;
} reent = {.out = streams, .count = 2, .streams = streams};

int stream_printf(struct stream *, const char *, ...), stream_vprintf(struct stream *, const char *, va_list);
int stream_flush(struct stream *), stream_put(int, struct stream *), stream_gather(void *, struct stream *, void *);
void *sbrk(int);
float complex __mulsc3(float, float, float, float), __divsc3(float, float, float, float);
double complex __muldc3(double, double, double, double), __divdc3(double, double, double, double);
int __addvsi3(int, int), __subvsi3(int, int), __mulvsi3(int, int), __negvsi2(int), __absvsi2(int);
int64_t __addvdi3(int64_t, int64_t), __subvdi3(int64_t, int64_t), __mulvdi3(int64_t, int64_t);
int64_t __negvdi2(int64_t), __absvdi2(int64_t);

static char written[512];
static int locks, sought;
static jmp_buf aborted;

static void give_up(void) { longjmp(aborted, 1); }
static void *get_reent(void) { return &reent; }
static void *allocate(void *r, size_t size) { return r == &reent ? memset(malloc(size), 0x55, size) : NULL; }
static void *grow(void *r, int size) { return (char *)r + size; }
static int status_of(void *r, int file, int *status) { return status[1] = file == 1 ? 0020000 : 0100000, r != &reent; }
static void acquire(void) { locks++; }
static void release(void) { locks--; }
static void initialise(void) { reent.ready++; }
static int seek(void *, void *, int offset, int whence) { return sought = offset, whence; }

static void *table[39] = {
    get_reent, allocate, [5] = give_up, [14] = status_of, grow, [29] = acquire, [33] = release, [37] = initialise};

/* It takes at most five bytes at a time. */
static int take(void *, void *, const char *text, int length)
{
    CHECK(locks > 0);
    length = length < 5 ? length : 5;
    strncat(written, text, length);
    return length;
}

static struct stream *open_stream(int flags, int descriptor)
{
    written[0] = 0;
    streams[0] = (struct stream){.flags = flags, .descriptor = descriptor, .write = take, .seek = seek};
    return streams;
}

static void same_text(const char *format, ...)
{
    char expected[sizeof written];
    va_list ours, theirs;
    va_start(ours, format);
    va_copy(theirs, ours);
    int length = vsnprintf(expected, sizeof expected, format, theirs);
    CHECK(ROM(stream_vprintf, 0x4AC)(open_stream(WRITING, 3), format, ours) == length);
    CHECK(ROM(stream_flush, 0x45C)(streams) == 0);
    if (strcmp(written, expected) != 0) {
        printf("%s gives '%s', not '%s'\n", format, written, expected);
    }
}

static void formats(void)
{
    static const char *const patterns[] = {"%d",   "%5i|", "%-5d|", "%05d",   "%+d",  "% d",   "%.3d", "%8.3d", "%.0d", "%u",
                                           "%#x",  "%#8X", "%#08x", "%#.6x",  "%o",   "%#o",   "%hd",  "%hu",   "%ld",  "%+05d"};
    static const int values[] = {0, 7, -42, 0x12345, INT_MIN};
    for (size_t i = 0; i < COUNT(patterns) * COUNT(values); i++) {
        same_text(patterns[i / COUNT(values)], values[i % COUNT(values)]);
    }
    same_text("%s|%6s|%-6s|%.2s|%c|%3c|%%|%p", "one", "two", "three", "four", 'x', 'y', (void *)0x1234);
    same_text("%*d|%*d|%.*s|%300d", 4, 1, -4, 2, 1, "ab", 3);
}

static void buffering(void)
{
    open_stream(WRITING, 1);
    CHECK(ROM(printf, 0x4A4)("%d%d%d%d%d%d%f%d%d\nrest", 1, 2, 3, 4, 5, 6, 0.5, 7, 8) == 13);
    CHECK(strcmp(written, "12345678\n") == 0 && (streams->flags & LINE_BUFFERED));
    CHECK(ROM(stream_flush, 0x45C)(NULL) == 0 && strcmp(written, "12345678\nrest") == 0);

    CHECK(ROM(stream_printf, 0x4A0)(open_stream(WRITING, 3), "a%d\n", 1) == 3 && written[0] == 0);
    CHECK(ROM(stream_put, 0x478)(0x141, open_stream(WRITING | UNBUFFERED, 3)) == 'A' && strcmp(written, "A") == 0);

    uintptr_t pieces[] = {(uintptr_t) "abc", 2, (uintptr_t) "de", 2}, list[] = {(uintptr_t)pieces, 2, 4};
    CHECK(ROM(stream_gather, 0x480)(&reent, streams, list) == 0 && strcmp(written, "Aabde") == 0 && list[2] == 0);

    CHECK(ROM(stream_printf, 0x4A0)(open_stream(READING, 3), "a") == EOF && reent.error == EBADF);
    CHECK(streams->flags & FAILED);
    streams->readable = 9;
    CHECK(ROM(stream_flush, 0x45C)(streams) == 0 && sought == -9 && streams->readable == 0);
    CHECK(locks == 0 && reent.ready == 1);
}

static void hosted(void)
{
    CHECK(strcmp(ROM(strdup, 0x3DC)("copied"), "copied") == 0 && strcmp(ROM(strndup, 0x400)("copied", 3), "cop") == 0);
    CHECK(ROM(sbrk, 0x384)(8) == &reent.out);
    for (int i = 0; i < 10; i++) {
        CHECK(ROM(rand, 0x43C)() == random());
        if (i == 5) {
            ROM(srand, 0x440)(0xDEADBEEF);
            srandom(0xDEADBEEF);
        }
    }
    static const char *const numbers[] = {"2147483647", "2147483648",  "-2147483648", "-2147483649", "4294967295",
                                          "4294967296", "-4294967295", "-4294967296", " +0x1Fg",     "077", "x"};
    for (size_t i = 0; i < COUNT(numbers); i++) {
        char *ours, *theirs;
        reent.error = errno = 0;
        CHECK(ROM(strtol, 0x454)(numbers[i], &ours, 0) == strtol(numbers[i], &theirs, 0));
        CHECK(ours == theirs && reent.error == errno);
        reent.error = errno = 0;
        CHECK(ROM(strtoul, 0x458)(numbers[i], &ours, 0) == strtoul(numbers[i], &theirs, 0));
        CHECK(ours == theirs && reent.error == errno);
    }
}

/* Later releases of libgcc divide with more care, so a quotient may differ in its last place. */
static int near(double ours, double theirs, double error)
{
    return ours == theirs || (isnan(ours) && isnan(theirs)) || fabs(ours - theirs) < error;
}

static void complex_numbers(void)
{
    static const double parts[] = {0, 0.3, -7, INFINITY, NAN};
    for (int i = 0; i < 5 * 5 * 5 * 5; i++) {
        double a = parts[i % 5], b = parts[i / 5 % 5], c = parts[i / 25 % 5], d = parts[i / 125];
#define SAME(function, offset, error) \
    do { \
        double complex ours = ROM(function, offset)(a, b, c, d), theirs = function(a, b, c, d); \
        CHECK(near(creal(ours), creal(theirs), error) && near(cimag(ours), cimag(theirs), error)); \
    } while (0)
        SAME(__mulsc3, 0x850, 0);
        SAME(__muldc3, 0x844, 0);
        SAME(__divsc3, 0x7B8, 1e-5);
        SAME(__divdc3, 0x7AC, 1e-14);
    }
}

static void overflows(void)
{
    static const int64_t values[] = {0, -1, 46341, INT_MAX, INT_MIN, INT64_MAX, INT64_MIN};
    static volatile int64_t ours, theirs;
    static size_t i;
    for (i = 0; i < COUNT(values) * COUNT(values); i++) {
#define LEFT values[i % COUNT(values)]
#define RIGHT values[i / COUNT(values)]
#define ALIKE(function, offset, builtin, left, right, ...) \
    do { \
        __typeof__(function(__VA_ARGS__)) exact; \
        int fits = !builtin((__typeof__(exact))(left), (__typeof__(exact))(right), &exact); \
        theirs = fits ? exact : 12345; \
        ours = 12345; \
        if (!setjmp(aborted)) { \
            ours = ROM(function, offset)(__VA_ARGS__); \
        } \
        CHECK(ours == theirs); \
    } while (0)
        ALIKE(__absvdi2, 0x764, __builtin_mul_overflow, LEFT, LEFT < 0 ? -1 : 1, LEFT);
        ALIKE(__absvsi2, 0x768, __builtin_mul_overflow, LEFT, (int)LEFT < 0 ? -1 : 1, LEFT);
        ALIKE(__negvdi2, 0x874, __builtin_sub_overflow, 0, LEFT, LEFT);
        ALIKE(__negvsi2, 0x878, __builtin_sub_overflow, 0, LEFT, LEFT);
        ALIKE(__addvdi3, 0x774, __builtin_add_overflow, LEFT, RIGHT, LEFT, RIGHT);
        ALIKE(__addvsi3, 0x778, __builtin_add_overflow, LEFT, RIGHT, LEFT, RIGHT);
        ALIKE(__subvdi3, 0x89C, __builtin_sub_overflow, LEFT, RIGHT, LEFT, RIGHT);
        ALIKE(__subvsi3, 0x8A0, __builtin_sub_overflow, LEFT, RIGHT, LEFT, RIGHT);
        ALIKE(__mulvdi3, 0x85C, __builtin_mul_overflow, LEFT, RIGHT, LEFT, RIGHT);
        ALIKE(__mulvsi3, 0x860, __builtin_mul_overflow, LEFT, RIGHT, LEFT, RIGHT);
    }
}

int main(void)
{
    *(void *volatile *)0x3FCDFFDC = &reent;
    *(void *volatile *)0x3FCDFFE0 = table;
    formats();
    buffering();
    hosted();
    complex_numbers();
    overflows();
    puts("done");
    exit(0);
}
