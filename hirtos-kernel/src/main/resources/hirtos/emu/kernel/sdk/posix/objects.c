/* Condition variables, semaphores, read-write locks and barriers: each is one of the library's objects. */
#include "posix.h"

#include <semaphore.h>

static int open_object(hirtos_posix_head_t *head, enum kind kind, uint32_t level, uint32_t limit)
{
    static const char *const words[] = {
        [CONDITION] = "pthread condvar",
        [SEMAPHORE] = "semaphore",
        [RWLOCK] = "pthread rwlock",
        [BARRIER] = "pthread barrier",
    };
    hirtos_style_t style = {words[kind], NULL, true};
    HIRTOS_CRITICAL_SECTION();
    bool opened = hirtos_object_open(object_in(head), style, level, limit) == HIRTOS_OK;
    head->seal = opened ? seal_for(head, kind) : DESTROYED;
    return opened ? 0 : EAGAIN;
}

/* Also the check of the seal. */
static int open_if_fresh(hirtos_posix_head_t *head, enum kind kind)
{
    if (is_sealed(head, kind)) {
        return 0;
    }
    return (kind == CONDITION || kind == RWLOCK) && is_fresh(head) ? open_object(head, kind, 0, 0) : EINVAL;
}

/* EBUSY while a thread waits for it. */
static int destroy(hirtos_posix_head_t *head, enum kind kind)
{
    HIRTOS_CRITICAL_SECTION();
    int error = open_if_fresh(head, kind);
    uint32_t datum;
    if (error != 0) {
        return error;
    } else if (__hirtos_first_waiter(object_in(head), HIRTOS_TAKERS | HIRTOS_GIVERS, &datum) != HIRTOS_NO_THREAD
               || (kind == RWLOCK && object_in(head)->level != 0)) {
        return EBUSY;
    }
    head->seal = DESTROYED;
    hirtos_object_close(object_in(head));
    return 0;
}

int __hirtos_posix_error(hirtos_status_t status)
{
    switch (status) {
    case HIRTOS_OK:
        return 0;
    case HIRTOS_TIMED_OUT:
        return ETIMEDOUT;
    case HIRTOS_CANNOT_BLOCK:
        return EDEADLK;
    case HIRTOS_ABORTED:
        return ECANCELED;
    case HIRTOS_FULL:
        return EOVERFLOW;
    default:
        return EINVAL;
    }
}

/* ---- Condition variables ---- */

int pthread_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attr)
{
    if (cond == NULL || (attr != NULL && attr->seal != ATTRIBUTES_SEAL)) {
        return EINVAL;
    }
    cond->monotonic = attr != NULL && attr->clock == CLOCK_MONOTONIC;
    return open_object(&cond->head, CONDITION, 0, 0);
}

int pthread_cond_destroy(pthread_cond_t *cond)
{
    return destroy((hirtos_posix_head_t *)cond, CONDITION);
}

static int wait_in_section(pthread_cond_t *cond, pthread_mutex_t *mutex, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_timeout_t timeout;
    unsigned depth;
    int error = open_if_fresh((hirtos_posix_head_t *)cond, CONDITION);
    if (error != 0 || (error = __hirtos_posix_timeout(deadline, &timeout)) != 0
        || (error = __hirtos_posix_lend(mutex, &depth)) != 0) {
        return error;
    }
    hirtos_status_t status = HIRTOS_ABORTED;
    if (__hirtos_posix_begin_cancellable()) {
        status = HIRTOS_STATUS_OF(hirtos_object_wait(&timeout, object_in(&cond->head), HIRTOS_TAKERS, 0));
    }
    __hirtos_posix_end_cancellable();
    error = __hirtos_posix_regain(mutex, depth);
    return error != 0 || status == HIRTOS_RETRY ? error : __hirtos_posix_error(status);
}

int pthread_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex)
{
    return cancel_if_asked(wait_in_section(cond, mutex, UNTIMED));
}

int pthread_cond_clockwait(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline)
{
    return cancel_if_asked(wait_in_section(cond, mutex, UNTIL(clock, deadline)));
}

int pthread_cond_timedwait(pthread_cond_t *cond, pthread_mutex_t *mutex, const struct timespec *deadline)
{
    clockid_t clock = cond != NULL && cond->monotonic ? CLOCK_MONOTONIC : CLOCK_REALTIME;
    return pthread_cond_clockwait(cond, mutex, clock, deadline);
}

int pthread_cond_signal(pthread_cond_t *cond)
{
    HIRTOS_CRITICAL_SECTION();
    int error = open_if_fresh((hirtos_posix_head_t *)cond, CONDITION);
    if (error == 0) {
        hirtos_object_wake(object_in(&cond->head), HIRTOS_TAKERS, HIRTOS_OK);
    }
    return error;
}

int pthread_cond_broadcast(pthread_cond_t *cond)
{
    HIRTOS_CRITICAL_SECTION();
    int error = open_if_fresh((hirtos_posix_head_t *)cond, CONDITION);
    if (error == 0) {
        __hirtos_wake_all(object_in(&cond->head), HIRTOS_TAKERS, HIRTOS_OK);
    }
    return error;
}

/* ---- Semaphores, which report through errno ---- */

int sem_init(sem_t *semaphore, int shared, unsigned value)
{
    (void)shared;
    if (semaphore == NULL || value > SEM_VALUE_MAX) {
        return through_errno(EINVAL);
    }
    return through_errno(open_object(&semaphore->head, SEMAPHORE, value, SEM_VALUE_MAX) == 0 ? 0 : ENOSPC);
}

int sem_destroy(sem_t *semaphore)
{
    return through_errno(destroy((hirtos_posix_head_t *)semaphore, SEMAPHORE));
}

static int take(sem_t *semaphore, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    if (!is_sealed((hirtos_posix_head_t *)semaphore, SEMAPHORE)) {
        return EINVAL;
    }
    hirtos_timeout_t timeout = hirtos_timeout(0);
    int bad_deadline = __hirtos_posix_timeout(deadline, &timeout);
    int error = ECANCELED;
    if (deadline.when == AT_ONCE || __hirtos_posix_begin_cancellable()) {
        error = __hirtos_posix_error(hirtos_semaphore_take(&timeout, (hirtos_semaphore_t *)semaphore));
    }
    __hirtos_posix_end_cancellable();
    return error != ETIMEDOUT ? error : deadline.when == AT_ONCE ? EAGAIN : bad_deadline != 0 ? bad_deadline : error;
}

int sem_wait(sem_t *semaphore)
{
    return through_errno(take(semaphore, UNTIMED));
}

int sem_trywait(sem_t *semaphore)
{
    return through_errno(take(semaphore, NO_WAIT));
}

int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline)
{
    return through_errno(take(semaphore, UNTIL(clock, deadline)));
}

int sem_timedwait(sem_t *semaphore, const struct timespec *deadline)
{
    return sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

int sem_post(sem_t *semaphore)
{
    HIRTOS_CRITICAL_SECTION();
    bool sealed = is_sealed((hirtos_posix_head_t *)semaphore, SEMAPHORE);
    return through_errno(sealed ? __hirtos_posix_error(hirtos_semaphore_give((hirtos_semaphore_t *)semaphore)) : EINVAL);
}

int sem_getvalue(sem_t *semaphore, int *value)
{
    HIRTOS_CRITICAL_SECTION();
    bool sealed = is_sealed((hirtos_posix_head_t *)semaphore, SEMAPHORE);
    return through_errno(sealed ? (*value = (int)object_in(&semaphore->head)->level, 0) : EINVAL);
}

/* ---- Read-write locks. The level counts the holders. Readers wait as takers, and writers as givers ---- */

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attr)
{
    if (lock == NULL || (attr != NULL && attr->seal != ATTRIBUTES_SEAL)) {
        return EINVAL;
    }
    lock->writer = 0;
    return open_object(&lock->head, RWLOCK, 0, 0);
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock)
{
    return destroy((hirtos_posix_head_t *)lock, RWLOCK);
}

/* A reader yields to a waiting writer that is more urgent, and not to its equals: it may be a holder already. */
static int hold(pthread_rwlock_t *lock, uint32_t side, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_timeout_t timeout = hirtos_timeout(0);
    int bad_deadline = __hirtos_posix_timeout(deadline, &timeout);
    int error;
    while ((error = open_if_fresh((hirtos_posix_head_t *)lock, RWLOCK)) == 0) {
        hirtos_object_t *object = object_in(&lock->head);
        bool writes = side == HIRTOS_GIVERS;
        if (object->level == 0
            || (!writes && lock->writer == 0 && !hirtos_object_has_urgent_waiter(object, HIRTOS_GIVERS))) {
            object->level++;
            lock->writer = writes ? pthread_self() : 0;
            return 0;
        } else if (deadline.when == AT_ONCE || lock->writer == pthread_self()) {
            return deadline.when == AT_ONCE ? EBUSY : EDEADLK;
        }
        hirtos_status_t status = HIRTOS_STATUS_OF(hirtos_object_wait(&timeout, object, side, 0));
        if (status != HIRTOS_RETRY) {
            /* The readers that yielded to this writer need wait no longer. */
            if (writes && is_sealed(&lock->head, RWLOCK)) {
                __hirtos_wake_all(object, HIRTOS_TAKERS, HIRTOS_RETRY);
            }
            return bad_deadline != 0 ? bad_deadline : __hirtos_posix_error(status);
        }
    }
    return error;
}

#define HOLD(name, side)                                                                                               \
    int pthread_rwlock_##name(pthread_rwlock_t *lock)                                                                  \
    {                                                                                                                  \
        return hold(lock, side, UNTIMED);                                                                              \
    }                                                                                                                  \
    int pthread_rwlock_try##name(pthread_rwlock_t *lock)                                                               \
    {                                                                                                                  \
        return hold(lock, side, NO_WAIT);                                                                              \
    }                                                                                                                  \
    int pthread_rwlock_timed##name(pthread_rwlock_t *lock, const struct timespec *deadline)                            \
    {                                                                                                                  \
        return hold(lock, side, UNTIL(CLOCK_REALTIME, deadline));                                                      \
    }

HOLD(rdlock, HIRTOS_TAKERS)
HOLD(wrlock, HIRTOS_GIVERS)

int pthread_rwlock_unlock(pthread_rwlock_t *lock)
{
    HIRTOS_CRITICAL_SECTION();
    if (!is_sealed((hirtos_posix_head_t *)lock, RWLOCK)) {
        return EINVAL;
    }
    hirtos_object_t *object = object_in(&lock->head);
    if (object->level == 0 || (lock->writer != 0 && lock->writer != pthread_self())) {
        return EPERM;
    }
    lock->writer = 0;
    /* All try again, in order of priority, and among equals the writers first. */
    if (--object->level == 0) {
        __hirtos_wake_all(object, HIRTOS_GIVERS, HIRTOS_RETRY);
        __hirtos_wake_all(object, HIRTOS_TAKERS, HIRTOS_RETRY);
    }
    return 0;
}

/* ---- Barriers. The level counts those that have arrived ---- */

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attr, unsigned count)
{
    if (barrier == NULL || count == 0 || (attr != NULL && attr->seal != ATTRIBUTES_SEAL)) {
        return EINVAL;
    }
    return open_object(&barrier->head, BARRIER, 0, count);
}

int pthread_barrier_destroy(pthread_barrier_t *barrier)
{
    return destroy((hirtos_posix_head_t *)barrier, BARRIER);
}

int pthread_barrier_wait(pthread_barrier_t *barrier)
{
    HIRTOS_CRITICAL_SECTION();
    if (!is_sealed((hirtos_posix_head_t *)barrier, BARRIER)) {
        return EINVAL;
    }
    hirtos_object_t *object = object_in(&barrier->head);
    if (++object->level < object->limit) {
        hirtos_result_t result = hirtos_object_wait(HIRTOS_TICKS(HIRTOS_FOREVER), object, HIRTOS_TAKERS, 0);
        return __hirtos_posix_error(HIRTOS_STATUS_OF(result));
    }
    object->level = 0;
    __hirtos_wake_all(object, HIRTOS_TAKERS, HIRTOS_OK);
    return PTHREAD_BARRIER_SERIAL_THREAD;
}
