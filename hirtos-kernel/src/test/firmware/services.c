/* The kernel's services, through the real trap, tick and context switch. */
#include "cases.h"

#include <assert.h>

PER_CORE(hirtos_mutex_t, mutex);
PER_CORE(hirtos_condvar_t, condvar);

static void sleeps(void)
{
    hirtos_thread_delay(MS);
    uint64_t origin = hirtos_timestamp_us() - hirtos_time_us();
    for (unsigned ticks = 1; ticks <= 50; ticks++) {
        uint64_t due = hirtos_time_us() + ticks * MS;
        hirtos_thread_delay(ticks * MS);
        int64_t drift = (int64_t)(hirtos_timestamp_us() - origin - due);
        assert(hirtos_time_us() == due);
        assert(drift >= -2 && drift <= 2);
    }
    printf("woke at %u\n", now_ms());
}

static void idle_minute(void)
{
    hirtos_thread_delay(60000 * MS);
    printf("woke at %u\n", now_ms());
}

/* Prints the ticks that it sees, and checks that preemption leaves its registers alone. */
static void take_turns(void)
{
    unsigned self = hirtos_thread_current();
    uint64_t sum = 0;
    unsigned rounds = 0;
    for (unsigned seen = ~0u, now; (now = now_ms()) < 6; seen = now) {
        if (now != seen) {
            printf("%u@%u ", self, now);
        }
        for (unsigned i = 0; i < 500; i++) {
            sum += (uint64_t)self * ++rounds;
            __asm__ volatile("" : "+r"(sum));
        }
    }
    assert(sum == (uint64_t)self * rounds * (rounds + 1) / 2);
}

static void slices(void)
{
    spawn("a", take_turns, 5);
    spawn("b", take_turns, 5);
    hirtos_thread_delay(8 * MS);
    puts("end");
}

static void hold_for_five_ticks(void)
{
    hirtos_mutex_acquire(MY(mutex));
    hirtos_thread_delay(5 * MS);
    printf("owner at %u\n", hirtos_thread_priority(hirtos_thread_current()));
    hirtos_mutex_release(MY(mutex));
    hirtos_thread_delay(3 * MS);
    hirtos_condvar_signal(MY(condvar));
}

static void timeouts(void)
{
    MY(mutex) = hirtos_mutex_create(HIRTOS_INHERIT);
    MY(condvar) = hirtos_condvar_create();
    hirtos_thread_t owner = spawn("owner", hold_for_five_ticks, 3);
    hirtos_thread_delay(MS);
    bool result = hirtos_mutex_try_acquire(MY(mutex), 2 * MS);
    printf("%d@%u, owner at %u\n", result, now_ms(), hirtos_thread_priority(owner));
    result = hirtos_mutex_try_acquire(MY(mutex), 1ull << 32);
    printf("%d@%u\n", result, now_ms());
    result = hirtos_condvar_wait_for(MY(condvar), MY(mutex), MS);
    printf("%d@%u\n", result, now_ms());
    result = hirtos_condvar_wait_for(MY(condvar), MY(mutex), HIRTOS_FOREVER);
    printf("%d@%u\n", result, now_ms());
    hirtos_mutex_release(MY(mutex));
}

static void announce(hirtos_timer_t timer, void *name)
{
    free(malloc(8));
    printf("%s%u@%u/%u ", (const char *)name, timer, now_ms(), hirtos_thread_priority(hirtos_thread_current()));
}

static void timers(void)
{
    hirtos_timer_t once = hirtos_timer_create();
    hirtos_timer_t again = hirtos_timer_create();
    hirtos_timer_start(again, 2 * MS, true, announce, "again");
    hirtos_timer_start(once, 4 * MS, false, announce, "once");
    hirtos_thread_delay(6 * MS);
    hirtos_timer_stop(again);
    hirtos_thread_delay(6 * MS);
    puts("end");
}

static void yield_often(void)
{
    for (unsigned i = 0; i < 50000; i++) {
        hirtos_thread_yield();
    }
}

static void switches(void)
{
    spawn("partner", yield_often, 10);
    yield_often();
}

const struct test_case service_cases[] = {
    {"sleeps", sleeps, NULL}, {"idle-minute", idle_minute, NULL}, {"slices", slices, NULL}, {"timeouts", timeouts, NULL},
    {"timers", timers, NULL}, {"switches", switches, NULL},       {NULL, NULL, NULL},
};
