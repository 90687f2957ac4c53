/* Clocks and sleeps. Both clocks count simulated microseconds, and no wait ends before its time by them. */
#include "posix.h"

#include <semihost.h>
#include <unistd.h>

#define MICROS 1000000
#define NANOS 1000000000

/* Beyond this, a time is as good as never, and its microseconds would overflow. */
#define FAR_SECONDS ((int64_t)1 << 40)

/* CLOCK_REALTIME less CLOCK_MONOTONIC. */
LIBRARY_DATA static int64_t epoch_us;

/* The same date as in a program without the skin. */
__attribute__((constructor(101))) static void set_date(void)
{
    epoch_us = (int64_t)sys_semihost_time() * MICROS;
}

static bool is_timer(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
}

static bool is_time(const struct timespec *time)
{
    return time != NULL && time->tv_nsec >= 0 && time->tv_nsec < NANOS;
}

static int64_t now_us(clockid_t clock)
{
    HIRTOS_CRITICAL_SECTION();
    return (int64_t)hirtos_timestamp_us() + (clock == CLOCK_REALTIME ? epoch_us : 0);
}

/* Rounded up. */
static int64_t micros_of(const struct timespec *time)
{
    int64_t seconds = time->tv_sec > FAR_SECONDS ? FAR_SECONDS : time->tv_sec < -FAR_SECONDS ? -FAR_SECONDS : time->tv_sec;
    return seconds * MICROS + (time->tv_nsec + 999) / 1000;
}

/* The process has had all of the time but the idle thread's, whose handle is 0. */
static int64_t cpu_us(clockid_t clock)
{
    if (!hirtos_scheduler_started()) {
        return now_us(CLOCK_MONOTONIC);
    }
    HIRTOS_CRITICAL_SECTION();
    int64_t us = (int64_t)(hirtos_thread_cpu_ns(clock == CLOCK_THREAD_CPUTIME_ID ? hirtos_thread_current() : 0) / 1000);
    return clock == CLOCK_THREAD_CPUTIME_ID ? us : now_us(CLOCK_MONOTONIC) - us;
}

static bool is_clock(clockid_t clock)
{
    return is_timer(clock) || clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
}

REPLACEABLE int clock_getres(clockid_t clock, struct timespec *resolution)
{
    if (is_clock(clock) && resolution != NULL) {
        *resolution = (struct timespec){.tv_nsec = NANOS / MICROS};
    }
    return through_errno(is_clock(clock) ? 0 : EINVAL);
}

REPLACEABLE int clock_gettime(clockid_t clock, struct timespec *now)
{
    if (!is_clock(clock) || now == NULL) {
        return through_errno(EINVAL);
    }
    int64_t us = is_timer(clock) ? now_us(clock) : cpu_us(clock);
    *now = (struct timespec){.tv_sec = us / MICROS, .tv_nsec = us % MICROS * 1000};
    return 0;
}

REPLACEABLE int timespec_get(struct timespec *now, int base)
{
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, now) == 0 ? base : 0;
}

/* Waits that are under way keep their length. */
REPLACEABLE int clock_settime(clockid_t clock, const struct timespec *now)
{
    if (clock != CLOCK_REALTIME || !is_time(now) || now->tv_sec < 0) {
        return through_errno(EINVAL);
    }
    HIRTOS_CRITICAL_SECTION();
    epoch_us = micros_of(now) - now_us(CLOCK_MONOTONIC);
    return 0;
}

/* So that a deadline made from gettimeofday or time is on the same clock. */
int64_t __hirtos_date_us(void)
{
    return now_us(CLOCK_REALTIME);
}

/* One tick more than the time takes, since the first is partial. */
int __hirtos_posix_timeout(struct deadline deadline, hirtos_timeout_t *timeout)
{
    if (deadline.when != AT_A_TIME) {
        *timeout = hirtos_timeout(deadline.when == NEVER ? HIRTOS_FOREVER : 0);
        return 0;
    } else if (!is_timer(deadline.clock) || !is_time(deadline.time)) {
        return EINVAL;
    }
    int64_t us = micros_of(deadline.time) - now_us(deadline.clock);
    *timeout = hirtos_timeout(us <= 0 ? 0 : hirtos_timeout_us(us).remaining + 1);
    return 0;
}

static int sleep_in_section(uint64_t us)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_timeout_t timeout = hirtos_timeout_us(us);
    hirtos_status_t status = __hirtos_posix_begin_cancellable() ? hirtos_sleep(&timeout) : HIRTOS_ABORTED;
    __hirtos_posix_end_cancellable();
    return __hirtos_posix_error(status);
}

/* It may end up to a tick early, and returns at once to code that cannot block. */
static void sleep_for(uint64_t us)
{
    cancel_if_asked(sleep_in_section(us));
}

static void sleep_until(clockid_t clock, int64_t end_us)
{
    pthread_testcancel();
    for (int64_t us; (us = end_us - now_us(clock)) > 0;) {
        sleep_for(us);
    }
}

REPLACEABLE int pause(void)
{
    for (;;) {
        sleep_for(HIRTOS_FOREVER);
    }
}

/* No signal ever interrupts a sleep, so none has time left. */
REPLACEABLE int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    (void)left;
    if (!is_timer(clock) || !is_time(time) || (time->tv_sec < 0 && (flags & TIMER_ABSTIME) == 0)) {
        return clock == CLOCK_PROCESS_CPUTIME_ID ? ENOTSUP : EINVAL;
    }
    if ((flags & TIMER_ABSTIME) != 0) {
        sleep_until(clock, micros_of(time));
    } else {
        sleep_until(CLOCK_MONOTONIC, now_us(CLOCK_MONOTONIC) + micros_of(time));
    }
    return 0;
}

REPLACEABLE int nanosleep(const struct timespec *duration, struct timespec *left)
{
    return through_errno(clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left));
}

REPLACEABLE int usleep(useconds_t us)
{
    sleep_until(CLOCK_MONOTONIC, now_us(CLOCK_MONOTONIC) + us);
    return 0;
}

REPLACEABLE unsigned sleep(unsigned seconds)
{
    sleep_until(CLOCK_MONOTONIC, now_us(CLOCK_MONOTONIC) + (int64_t)seconds * MICROS);
    return 0;
}
