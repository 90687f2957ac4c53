/* What the sources about threads share. */
#ifndef HIRTOS_POSIX_THREAD_H
#define HIRTOS_POSIX_THREAD_H

#include "posix.h"

#define SLICE_TICKS 2
#define NAME_BYTES 16

/* What other threads need to know of one. It lasts until the thread has been joined, or has ended detached. */
struct thread {
    hirtos_task_t task;
    struct thread *next;
    pthread_t id;
    void *(*entry)(void *);
    void *value; /* the argument, and later the result */
    int policy;
    hirtos_object_t *joiner;
    bool detached, ended, released, cancelled, cancellable;
    char name[NAME_BYTES];
};

static inline bool is_allowed(int policy, int priority)
{
    int lowest = sched_get_priority_min(policy);
    return lowest >= 0 && priority >= lowest && priority <= (int)HIRTOS_HIGHEST_PRIORITY;
}

static inline unsigned slice_for(int policy)
{
    return policy == SCHED_FIFO ? 0 : SLICE_TICKS;
}

/* In a section. NULL for a native thread, and for an id that has been given up. */
struct thread *__hirtos_posix_thread(pthread_t id);

/* A thread that has yet to run takes the caller's id. The program will exit when this core's last thread has ended. */
void __hirtos_posix_make_main(pthread_t id);

#endif
