/* Adds POSIX's clocks to the C library's header. */
#pragma GCC system_header

#include_next <time.h>

#if __POSIX_VISIBLE && !defined HIRTOS_POSIX_TIME_H
#define HIRTOS_POSIX_TIME_H

#ifndef CLOCK_MONOTONIC
#define CLOCK_MONOTONIC ((clockid_t)4)
#endif
#ifndef CLOCK_PROCESS_CPUTIME_ID
#define CLOCK_PROCESS_CPUTIME_ID ((clockid_t)2)
#endif
#ifndef CLOCK_THREAD_CPUTIME_ID
#define CLOCK_THREAD_CPUTIME_ID ((clockid_t)3)
#endif
#ifndef TIME_UTC
#define TIME_UTC 1
#endif
#undef CLOCK_MONOTONIC_RAW
#define CLOCK_MONOTONIC_RAW CLOCK_MONOTONIC

#ifdef __cplusplus
extern "C" {
#endif

int clock_getres(clockid_t clock, struct timespec *resolution);
int clock_gettime(clockid_t clock, struct timespec *now);
int clock_settime(clockid_t clock, const struct timespec *now);
int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left);
int nanosleep(const struct timespec *duration, struct timespec *left);
int timespec_get(struct timespec *now, int base);

#ifdef __cplusplus
}
#endif

#endif
