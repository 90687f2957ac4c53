/* Read-write locks. The level counts the holders. Readers wait as takers, and writers as givers. */
#include "posix.h"

/* Of all locks together. */
static _Thread_local unsigned read_holds;

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attr)
{
    if (lock == NULL || (attr != NULL && attr->seal != ATTRIBUTES_SEAL)) {
        return EINVAL;
    }
    lock->writer = 0;
    return __hirtos_posix_open(&lock->head, RWLOCK, 0, 0);
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock)
{
    return __hirtos_posix_destroy((hirtos_posix_head_t *)lock, RWLOCK);
}

/*
 * A reader yields to a waiting writer that is more urgent, and under a real-time policy also to an equal. One that is
 * reading already yields to none, since the writer may be waiting for it.
 */
static bool yields(const hirtos_object_t *object)
{
    uint32_t datum;
    hirtos_thread_t writer = __hirtos_first_waiter(object, HIRTOS_GIVERS, &datum);
    if (writer == HIRTOS_NO_THREAD || read_holds != 0) {
        return false;
    }
    unsigned own = hirtos_thread_priority(hirtos_thread_current()), writers = hirtos_thread_priority(writer);
    return writers > own || (writers == own && sched_getscheduler(0) != SCHED_OTHER);
}

static int hold(pthread_rwlock_t *lock, uint32_t side, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_timeout_t timeout = hirtos_timeout(0);
    int bad_deadline = __hirtos_posix_timeout(deadline, &timeout);
    int error;
    while ((error = __hirtos_posix_check((hirtos_posix_head_t *)lock, RWLOCK)) == 0) {
        hirtos_object_t *object = object_in(&lock->head);
        bool writes = side == HIRTOS_GIVERS;
        if (object->level == 0 || (!writes && lock->writer == 0 && !yields(object))) {
            object->level++;
            read_holds += !writes;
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
    read_holds -= lock->writer == 0 && read_holds != 0;
    lock->writer = 0;
    /* All try again, in order of priority, and among equals the writers first. */
    if (--object->level == 0) {
        __hirtos_wake_all(object, HIRTOS_GIVERS, HIRTOS_RETRY);
        __hirtos_wake_all(object, HIRTOS_TAKERS, HIRTOS_RETRY);
    }
    return 0;
}
