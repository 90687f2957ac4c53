/* The C library under preemption and on several cores. */
#include "cases.h"

#include <assert.h>
#include <errno.h>
#include <semihost.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

static void formats(void)
{
    static volatile double third = 1.0 / 3;
    printf("%.5f %g %lld %llx\n", third, 6.02e23, -1234567890123LL, 0xFEDCBA9876543210ULL);
    write(STDOUT_FILENO, "written\n", 8);
}

static void chatter(void)
{
    while (now_ms() < 12) {
        printf("%s %u %s\n", "the quick brown fox", hirtos_thread_current(), "jumps over the lazy dog");
    }
}

static void interject(hirtos_timer_t timer, void *unused)
{
    (void)timer;
    (void)unused;
    puts("tick");
}

static void lines(void)
{
    spawn("a", chatter, 5);
    spawn("b", chatter, 5);
    hirtos_timer_start(hirtos_timer_create(), MS, true, interject, NULL);
    hirtos_thread_delay(10 * MS);
}

/* Fills each block with a mark of its own, which a block given out twice would lose. */
static void churn(void)
{
    enum { BLOCKS = 8 };
    unsigned char mark = (unsigned char)(hirtos_cpu_id() * 16 + hirtos_thread_current());
    unsigned char *blocks[BLOCKS] = {NULL};
    size_t sizes[BLOCKS] = {0};
    for (unsigned round = 0; now_ms() < 20; round++) {
        unsigned slot = round * 5 % BLOCKS;
        for (size_t i = 0; i < sizes[slot]; i++) {
            assert(blocks[slot][i] == mark);
        }
        if (round % 3 == 0) {
            free(blocks[slot]);
            blocks[slot] = NULL;
        }
        sizes[slot] = 1 + (round * 7 + mark) % 40;
        blocks[slot] = memset(realloc(blocks[slot], sizes[slot]), mark, sizes[slot]);
    }
}

static void heap(void)
{
    spawn("a", churn, 10);
    spawn("b", churn, 10);
    churn();
    puts("intact");
}

static _Thread_local volatile int private = 7;

static void meddle(void)
{
    printf("fresh %d %d\n", errno, private);
    errno = EINVAL;
    private = 9;
}

static void thread_locals(void)
{
    private = 8;
    strtol("99999999999", NULL, 10);
    spawn("meddler", meddle, 11);
    printf("kept %d %d\n", errno == ERANGE, private);
}

static void echo(void)
{
    for (int c; (c = getchar()) != EOF;) {
        putchar(c == ' ' ? '_' : c);
    }
    puts("EOF");
}

static void semihosting(void)
{
    char text[] = "from a thread's stack\n";
    sys_semihost_write0(text);
}

static void failed_assertion(void)
{
    assert(now_ms() == 42);
}

static void farewell(void)
{
    puts("farewell");
}

static int plain(void)
{
    printf("main %u\n", hirtos_cpu_id());
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    atexit(farewell);
    return 7;
}

static int others_spin(void)
{
    while (hirtos_cpu_id() != 0) {
    }
    return 0;
}

static void slow_farewell(void)
{
    hirtos_thread_delay(3 * MS);
    farewell();
}

static void exit_everywhere(void)
{
    if (hirtos_cpu_id() == 0) {
        atexit(slow_farewell);
    } else {
        hirtos_thread_delay(MS);
    }
    exit(40 + (int)hirtos_cpu_id());
}

/* The narrow ones share a word, so an update of one must leave its neighbours alone. */
static struct {
    atomic_uchar byte;
    atomic_uchar flips;
    atomic_ushort half;
    atomic_uint word;
    atomic_ullong wide;
    unsigned legacy;
    atomic_uint finished;
} counts;

static void count_up(void)
{
    for (unsigned round = 0; round < 1001; round++) {
        counts.byte++;
        counts.flips ^= 0x81;
        counts.half -= 1;
        for (unsigned seen = 0; !atomic_compare_exchange_weak(&counts.word, &seen, seen + 3);) {
        }
        counts.wide += 0x80000000u;
        __sync_fetch_and_add(&counts.legacy, 2);
    }
    if (++counts.finished == 3 * hirtos_cpu_count()) {
        printf("%u %u %u %u %llu %u\n", counts.byte, counts.flips, counts.half, counts.word, counts.wide, counts.legacy);
    }
}

static void atomics(void)
{
    spawn("a", count_up, 10);
    spawn("b", count_up, 10);
    count_up();
    while (counts.finished != 3 * hirtos_cpu_count()) {
        hirtos_thread_delay(MS);
    }
}

const struct test_case library_cases[] = {
    {"formats", formats, NULL},
    {"lines", lines, NULL},
    {"heap", heap, NULL},
    {"thread-locals", thread_locals, NULL},
    {"echo", echo, NULL},
    {"semihosting", semihosting, NULL},
    {"objects", use_objects, NULL},
    {"assertion", failed_assertion, NULL},
    {"atomics", atomics, NULL},
    {"exit-everywhere", exit_everywhere, NULL},
    {"plain", NULL, plain},
    {"others-spin", NULL, others_spin},
    {NULL, NULL, NULL},
};
