/*
 * Eight periodic threads and a heartbeat timer on each core. Thread n has priority 31 - n and wakes every n half
 * seconds, so threads that are due together report in order of priority. The run ends after four simulated seconds.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

#define THREADS 8
#define US_PER_MS 1000u
#define US_PER_S 1000000u
#define BASE_PERIOD_US (500 * US_PER_MS)
#define BASE_HEARTBEAT_US (100 * US_PER_MS)
#define RUN_US (THREADS * BASE_PERIOD_US)

/* Cores share memory, so each has its own entry here and its own stacks. */
static struct core {
    hirtos_mutex_t mutex;
    unsigned wake_ups;
    unsigned heartbeats;
    volatile bool finished;
} cores[HIRTOS_MAX_CPUS];

HIRTOS_STACK(stacks[HIRTOS_MAX_CPUS][THREADS], 2048);

static void heartbeat(hirtos_timer_t timer, void *arg)
{
    (void)timer;
    struct core *core = arg;
    core->heartbeats++;
}

/* The last core to get here ends the run. */
static void finish(struct core *core)
{
    printf("Done: %u wake-ups and %u heartbeats\n", core->wake_ups, core->heartbeats);
    core->finished = true;
    for (unsigned cpu = 0; cpu < hirtos_cpu_count(); cpu++) {
        if (!cores[cpu].finished) {
            return;
        }
    }
    exit(EXIT_SUCCESS);
}

static void periodic_thread(void *arg)
{
    struct core *core = &cores[hirtos_cpu_id()];
    hirtos_thread_t self = hirtos_thread_current();
    unsigned number = (uintptr_t)arg;
    unsigned period_us = number * BASE_PERIOD_US;

    for (unsigned count = 1, due = 0; due <= RUN_US; count++, due += period_us) {
        hirtos_thread_delay_until(due);
        unsigned now = (unsigned)hirtos_time_us();
        printf("Thread %u (id %u, priority %u): period %4u ms, time %u.%06u s, wake-up %u\n", number, self,
               hirtos_thread_priority(self), period_us / US_PER_MS, now / US_PER_S, now % US_PER_S, count);

        hirtos_mutex_acquire(core->mutex);
        core->wake_ups++;
        hirtos_mutex_release(core->mutex);
    }
    if (number == THREADS) {
        finish(core);
    }
}

int main(void)
{
    unsigned cpu = hirtos_cpu_id();
    printf("Hello from HiRTOS on core %u\n", cpu);
    hirtos_initialize();

    cores[cpu].mutex = hirtos_mutex_create(HIRTOS_INHERIT);
    for (unsigned number = 1; number <= THREADS; number++) {
        char name[16];
        snprintf(name, sizeof name, "periodic %u", number);
        hirtos_thread_create(name, periodic_thread, (void *)(uintptr_t)number, HIRTOS_HIGHEST_PRIORITY - number,
                             stacks[cpu][number - 1], sizeof stacks[cpu][number - 1]);
    }
    hirtos_timer_start(hirtos_timer_create(), (cpu + 1) * BASE_HEARTBEAT_US, true, heartbeat, &cores[cpu]);
    hirtos_start_scheduler();
}
