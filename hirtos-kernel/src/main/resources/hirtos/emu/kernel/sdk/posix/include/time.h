/* Adds POSIX's clocks to the C library's header. */
#pragma GCC system_header

#include_next <time.h>

#ifndef TIME_UTC
#define TIME_UTC 1
#endif

#if __ISO_C_VISIBLE >= 2011 && !defined __cplusplus
int timespec_get(struct timespec *now, int base);
#endif

/* As on Linux, a strict -std hides them neither from C++ nor from a program with threads. */
#if (__POSIX_VISIBLE || defined __cplusplus || defined HIRTOS_POSIX_H) && !defined HIRTOS_POSIX_TIME_H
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

/* Linux's other clocks differ from these two by adjustments, suspensions and a coarseness that do not exist here. */
#undef CLOCK_BOOTTIME
#undef CLOCK_MONOTONIC_COARSE
#undef CLOCK_MONOTONIC_RAW
#undef CLOCK_REALTIME_COARSE
#define CLOCK_BOOTTIME CLOCK_MONOTONIC
#define CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC
#define CLOCK_MONOTONIC_RAW CLOCK_MONOTONIC
#define CLOCK_REALTIME_COARSE CLOCK_REALTIME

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
