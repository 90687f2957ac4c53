/*
 * What the POSIX skin's sources share.
 *
 * Every call checks an object's seal and uses the object in ONE critical section, which it keeps while it blocks. After
 * a wait it touches the object only if the wait has made it the owner, and an object that is owned cannot be destroyed.
 */
#ifndef HIRTOS_POSIX_PRIVATE_H
#define HIRTOS_POSIX_PRIVATE_H

#include "../library/library.h"

#include <errno.h>
#include <pthread.h>

enum kind { MUTEX = 1, CONDITION, SEMAPHORE, RWLOCK, BARRIER };

/* No object's seal is 0 or 1, since objects are aligned and 2 is added. */
#define DESTROYED 1u

#define ATTRIBUTES_SEAL 0x50417474u

#define LOWEST_REAL_TIME_PRIORITY 1

_Static_assert(sizeof(hirtos_object_t) <= 16 && sizeof(hirtos_lock_t) <= 16, "a head has room for either");

static inline hirtos_object_t *object_in(hirtos_posix_head_t *head)
{
    return (hirtos_object_t *)(void *)head;
}

static inline hirtos_lock_t *lock_in(hirtos_posix_head_t *head)
{
    return (hirtos_lock_t *)(void *)head;
}

static inline uintptr_t seal_for(const hirtos_posix_head_t *head, enum kind kind)
{
    return (uintptr_t)head * 0x9e3779b1u + (kind << 28 | __hirtos_cpu << 24) + 2;
}

static inline bool is_sealed(const hirtos_posix_head_t *head, enum kind kind)
{
    return head != NULL && head->seal == seal_for(head, kind);
}

/* Whether it is a static initializer that has not been used yet. */
static inline bool is_fresh(const hirtos_posix_head_t *head)
{
    return head != NULL && (head->seal | head->words[0] | head->words[1] | head->words[2]) == 0;
}

/* For every kind but a mutex. A check opens a static initializer, and a destroy gives EBUSY while a thread waits. */
int __hirtos_posix_open(hirtos_posix_head_t *head, enum kind kind, uint32_t level, uint32_t limit);
int __hirtos_posix_check(hirtos_posix_head_t *head, enum kind kind);
int __hirtos_posix_destroy(hirtos_posix_head_t *head, enum kind kind);

/* The error number for the end of a wait. ECANCELED is for pthread_testcancel, outside the critical section. */
int __hirtos_posix_error(hirtos_status_t status);

static inline int cancel_if_asked(int error)
{
    if (error == ECANCELED) {
        pthread_testcancel();
    }
    return error;
}

/* The result of a call that gives 0 or -1. */
static inline int through_errno(int error)
{
    return cancel_if_asked(error) == 0 ? 0 : (errno = error, -1);
}

/* When a wait ends: never, at once, or at a time. */
struct deadline {
    enum { NEVER, AT_ONCE, AT_A_TIME } when;
    clockid_t clock;
    const struct timespec *time;
};

#define UNTIMED ((struct deadline){.when = NEVER})
#define NO_WAIT ((struct deadline){.when = AT_ONCE})
#define UNTIL(clock, time) ((struct deadline){AT_A_TIME, clock, time})

/* A time-out that ends no sooner than the deadline. EINVAL for a bad clock or time. */
int __hirtos_posix_timeout(struct deadline deadline, hirtos_timeout_t *timeout);

/* Around a wait that cancellation may abort. The first gives false if the thread has been cancelled already. */
bool __hirtos_posix_begin_cancellable(void);
void __hirtos_posix_end_cancellable(void);

/* For a condition variable: all of the caller's holds go, and come back. */
int __hirtos_posix_lend(pthread_mutex_t *mutex, unsigned *depth);
int __hirtos_posix_regain(pthread_mutex_t *mutex, unsigned depth);

/* Exchanges the caller's values of keys with a spare set, which starts empty, so that another thread can take them. */
void __hirtos_posix_swap_keys(void);

/* Runs the destructors of the calling thread's C++ objects, and then those of its keys. */
void __hirtos_posix_end_keys(void);

#endif
