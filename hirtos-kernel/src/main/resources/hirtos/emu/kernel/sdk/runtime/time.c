/* The C library's clocks. picolibc 1.8's own overflow in gettimeofday, and take no notice of CLOCKS_PER_SEC. */
#include "runtime.h"

#include <semihost.h>
#include <sys/time.h>
#include <time.h>

/* Semihosting ticks at this rate. */
#define MICROS 1000000

REPLACEABLE clock_t clock(void)
{
    return (clock_t)(sys_semihost_elapsed() / (MICROS / CLOCKS_PER_SEC));
}

REPLACEABLE int64_t __hirtos_date_us(void)
{
    return (int64_t)sys_semihost_elapsed();
}

REPLACEABLE int gettimeofday(struct timeval *now, void *zone)
{
    (void)zone;
    int64_t us = __hirtos_date_us();
    if (now != NULL) {
        *now = (struct timeval){.tv_sec = us / MICROS, .tv_usec = us % MICROS};
    }
    return 0;
}
