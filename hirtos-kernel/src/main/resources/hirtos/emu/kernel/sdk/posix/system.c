/* What POSIX asks of the C library for the sake of threads: its options and limits, locks of streams, and one random. */
#include "posix.h"

#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/lock.h>
#include <unistd.h>

REPLACEABLE long sysconf(int name)
{
    switch (name) {
    case _SC_PAGESIZE:
    case _SC_THREAD_STACK_MIN:
        return PTHREAD_STACK_MIN;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
        return 1;
    case _SC_CLK_TCK:
        return CLOCKS_PER_SEC;
    case _SC_SEM_VALUE_MAX:
        return SEM_VALUE_MAX;
    case _SC_THREAD_KEYS_MAX:
        return PTHREAD_KEYS_MAX;
    case _SC_THREAD_DESTRUCTOR_ITERATIONS:
        return PTHREAD_DESTRUCTOR_ITERATIONS;
    case _SC_THREADS:
    case _SC_BARRIERS:
    case _SC_CLOCK_SELECTION:
    case _SC_CPUTIME:
    case _SC_MONOTONIC_CLOCK:
    case _SC_PRIORITY_SCHEDULING:
    case _SC_READER_WRITER_LOCKS:
    case _SC_SEMAPHORES:
    case _SC_SPIN_LOCKS:
    case _SC_THREAD_ATTR_STACKADDR:
    case _SC_THREAD_ATTR_STACKSIZE:
    case _SC_THREAD_CPUTIME:
    case _SC_THREAD_PRIO_INHERIT:
    case _SC_THREAD_PRIO_PROTECT:
    case _SC_THREAD_PRIORITY_SCHEDULING:
    case _SC_TIMEOUTS:
        return _POSIX_THREADS;
    default:
        return -1;
    }
}

/* One output call keeps its core, so a run of them does the same. */
REPLACEABLE void flockfile(FILE *stream)
{
    (void)stream;
    hirtos_preemption_disable();
}

REPLACEABLE int ftrylockfile(FILE *stream)
{
    flockfile(stream);
    return 0;
}

REPLACEABLE void funlockfile(FILE *stream)
{
    (void)stream;
    hirtos_preemption_enable();
}

/* The C library's sequence, from Knuth's multiplier, which rand and srand use too. Its own is thread-local. */
LIBRARY_DATA static uint64_t random_state = 1;

REPLACEABLE void srandom(unsigned seed)
{
    __LIBC_LOCK();
    random_state = seed;
    __LIBC_UNLOCK();
}

REPLACEABLE long random(void)
{
    __LIBC_LOCK();
    uint64_t state = random_state = random_state * 6364136223846793005u + 1;
    __LIBC_UNLOCK();
    return (long)(state >> 32 & RAND_MAX);
}
