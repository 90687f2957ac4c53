/*
 * Priority inversion, bounded by inheritance. Low holds a mutex that high needs, while medium wants the core for a
 * long time. Low inherits high's priority, so high waits for the rest of low's work and not for medium's as well.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

#define MS 1000u

enum { LOW = 5, MEDIUM = 10, HIGH = 20 };

static hirtos_mutex_t bus;

static void report(const char *who, const char *what)
{
    printf("%2u ms  %-6s (priority %2u)  %s\n", (unsigned)hirtos_time_us() / MS, who,
           hirtos_thread_priority(hirtos_thread_current()), what);
}

/* Keeps the core busy until it has seen that many milliseconds go by. */
static void work(unsigned ms)
{
    for (unsigned ticks = ms * MS / hirtos_tick_us(); ticks > 0; ticks--) {
        uint64_t start = hirtos_time_us();
        while (hirtos_time_us() == start) {
        }
    }
}

static void low(void *unused)
{
    (void)unused;
    hirtos_mutex_acquire(bus);
    report("low", "holds the mutex");
    work(5);
    report("low", "was boosted, and releases the mutex");
    hirtos_mutex_release(bus);
    report("low", "is back at its own priority");
    exit(EXIT_SUCCESS);
}

static void medium(void *unused)
{
    (void)unused;
    hirtos_thread_delay(1 * MS);
    report("medium", "preempts low for a long computation");
    work(20);
    report("medium", "is done");
}

static void high(void *unused)
{
    (void)unused;
    hirtos_thread_delay(2 * MS);
    report("high", "waits for the mutex");
    hirtos_mutex_acquire(bus);
    report("high", "has the mutex, long before medium is done");
    hirtos_mutex_release(bus);
}

int main(void)
{
    HIRTOS_STACK(stacks[3], 2048);

    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    bus = hirtos_mutex_create(HIRTOS_INHERIT);
    hirtos_thread_create("low", low, NULL, LOW, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("medium", medium, NULL, MEDIUM, stacks[1], sizeof stacks[1]);
    hirtos_thread_create("high", high, NULL, HIGH, stacks[2], sizeof stacks[2]);
    hirtos_start_scheduler();
}
