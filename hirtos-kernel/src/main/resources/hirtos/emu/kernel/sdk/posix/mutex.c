/* Mutexes. The kernel's mutex is claimed once, however deep the recursion, and passes on if its owner ends. */
#include "posix.h"

#include <limits.h>

enum health { SOUND, INCONSISTENT, UNRECOVERABLE };

static int open_mutex(pthread_mutex_t *mutex)
{
    unsigned protocol = mutex->protocol == PTHREAD_PRIO_PROTECT   ? mutex->ceiling
                        : mutex->protocol == PTHREAD_PRIO_INHERIT ? HIRTOS_INHERIT
                                                                  : HIRTOS_NO_PROTOCOL;
    const char *kind = mutex->type == PTHREAD_MUTEX_RECURSIVE ? "recursive pthread mutex" : "pthread mutex";
    bool opened = hirtos_lock_open(lock_in(&mutex->head), kind, NULL, protocol, false) == HIRTOS_OK;
    mutex->head.seal = opened ? seal_for(&mutex->head, MUTEX) : DESTROYED;
    return opened ? 0 : EAGAIN;
}

static int check(pthread_mutex_t *mutex)
{
    if (mutex == NULL) {
        return EINVAL;
    }
    return is_sealed(&mutex->head, MUTEX) ? 0 : is_fresh(&mutex->head) ? open_mutex(mutex) : EINVAL;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attr)
{
    pthread_mutexattr_t usual;
    pthread_mutexattr_init(&usual);
    attr = attr != NULL ? attr : &usual;
    if (mutex == NULL || attr->seal != ATTRIBUTES_SEAL) {
        return EINVAL;
    }
    HIRTOS_CRITICAL_SECTION();
    *mutex = (pthread_mutex_t){
        .type = attr->type, .protocol = attr->protocol, .ceiling = attr->ceiling, .robust = attr->robust};
    return open_mutex(mutex);
}

int pthread_mutex_destroy(pthread_mutex_t *mutex)
{
    HIRTOS_CRITICAL_SECTION();
    int error = check(mutex);
    if (error != 0) {
        return error;
    }
    /* The kernel's count also covers a waiter that has been handed the mutex and has yet to run. */
    if (hirtos_lock_depth(lock_in(&mutex->head)) != 0 || mutex->overtaken != 0
        || (mutex->owner != 0 && !mutex->robust)) {
        return EBUSY;
    }
    mutex->head.seal = DESTROYED;
    hirtos_lock_close(lock_in(&mutex->head));
    return 0;
}

/* A mutex whose owner has ended, and which is not robust, stays locked. The condvar is there to be named in reports. */
static hirtos_status_t stall(pthread_mutex_t *mutex, hirtos_timeout_t *timeout)
{
    hirtos_condvar_t condvar = hirtos_condvar_open("abandoned pthread mutex", NULL, NULL);
    hirtos_status_t status = HIRTOS_RETRY;
    while (status == HIRTOS_RETRY) {
        status = HIRTOS_STATUS_OF(hirtos_park(timeout, condvar, (uint32_t)mutex, 0));
    }
    if (condvar != HIRTOS_NO_HANDLE) {
        hirtos_condvar_close(condvar);
    }
    return status;
}

/*
 * A try takes the mutex from a waiter that has been handed it and has yet to run. Threads that back off from a second
 * mutex would otherwise find it always on its way to one of the others, and none would ever get both.
 */
static bool overtake(pthread_mutex_t *mutex)
{
    hirtos_lock_t *kernel_mutex = lock_in(&mutex->head);
    if (mutex->owner != 0 || hirtos_lock_owner(kernel_mutex) == HIRTOS_NO_THREAD) {
        return false;
    }
    mutex->overtaken++;
    return hirtos_mutex_assign(kernel_mutex->mutex, hirtos_thread_current());
}

/* Gets the kernel's mutex. A waiter that was overtaken waits again, and until then keeps a destroy off. */
static int claim(pthread_mutex_t *mutex, hirtos_timeout_t *timeout)
{
    hirtos_lock_t *kernel_mutex = lock_in(&mutex->head);
    for (;; mutex->overtaken--) {
        hirtos_status_t status = hirtos_lock_acquire(timeout, kernel_mutex);
        if (status != HIRTOS_OK || mutex->overtaken == 0 || hirtos_lock_owner(kernel_mutex) == hirtos_thread_current()) {
            return __hirtos_posix_error(status);
        }
    }
}

static int become_owner(pthread_mutex_t *mutex, hirtos_timeout_t *timeout)
{
    bool orphaned = mutex->owner != 0;
    if (mutex->health == UNRECOVERABLE || (orphaned && !mutex->robust)) {
        hirtos_lock_release(lock_in(&mutex->head));
        return mutex->robust ? ENOTRECOVERABLE : __hirtos_posix_error(stall(mutex, timeout));
    }
    mutex->owner = pthread_self();
    mutex->depth = 1;
    mutex->health = orphaned ? INCONSISTENT : SOUND;
    return orphaned ? EOWNERDEAD : 0;
}

/* The usual case, in one kernel call: a thread finds it free, and has no ceiling to be held against. */
static bool is_taken_at_once(pthread_mutex_t *mutex)
{
    return mutex->owner == 0 && mutex->protocol != PTHREAD_PRIO_PROTECT
        && hirtos_mutex_claim(lock_in(&mutex->head)->mutex, false, 0) == HIRTOS_OK;
}

static int lock(pthread_mutex_t *mutex, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    int error = check(mutex);
    if (error != 0) {
        return error;
    } else if (is_taken_at_once(mutex)) {
        return become_owner(mutex, NULL);
    } else if (hirtos_context() > HIRTOS_IN_THREAD) {
        return EPERM;
    }
    if (mutex->owner == pthread_self() && mutex->type == PTHREAD_MUTEX_RECURSIVE) {
        return mutex->depth == UINT_MAX ? EAGAIN : (mutex->depth++, 0);
    } else if (mutex->owner == pthread_self() && mutex->type == PTHREAD_MUTEX_ERRORCHECK) {
        return deadline.when == AT_ONCE ? EBUSY : EDEADLK;
    }
    if (mutex->protocol == PTHREAD_PRIO_PROTECT && hirtos_scheduler_started()
        && hirtos_thread_base_priority(hirtos_thread_current()) > mutex->ceiling) {
        return EINVAL;
    }
    /* A bad deadline matters only if the caller has to wait. */
    hirtos_timeout_t timeout = hirtos_timeout(0);
    int bad_deadline = __hirtos_posix_timeout(deadline, &timeout);
    error = claim(mutex, &timeout);
    error = error == ETIMEDOUT && deadline.when == AT_ONCE && overtake(mutex) ? 0 : error;
    error = error == 0 ? become_owner(mutex, &timeout) : error;
    if (error == ETIMEDOUT) {
        return deadline.when == AT_ONCE ? EBUSY : bad_deadline != 0 ? bad_deadline : ETIMEDOUT;
    }
    return error;
}

int pthread_mutex_lock(pthread_mutex_t *mutex)
{
    return lock(mutex, UNTIMED);
}

int pthread_mutex_trylock(pthread_mutex_t *mutex)
{
    return lock(mutex, NO_WAIT);
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline)
{
    return lock(mutex, UNTIL(CLOCK_REALTIME, deadline));
}

int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline)
{
    return lock(mutex, UNTIL(clock, deadline));
}

static int check_owner(pthread_mutex_t *mutex)
{
    int error = check(mutex);
    return error != 0 ? error : mutex->owner == pthread_self() ? 0 : EPERM;
}

static void release(pthread_mutex_t *mutex)
{
    mutex->owner = 0;
    mutex->health = mutex->health == INCONSISTENT ? UNRECOVERABLE : mutex->health;
    hirtos_lock_release(lock_in(&mutex->head));
}

int pthread_mutex_unlock(pthread_mutex_t *mutex)
{
    HIRTOS_CRITICAL_SECTION();
    int error = check_owner(mutex);
    if (error == 0 && --mutex->depth == 0) {
        release(mutex);
    }
    return error;
}

int __hirtos_posix_lend(pthread_mutex_t *mutex, unsigned *depth)
{
    int error = check_owner(mutex);
    if (error == 0) {
        *depth = mutex->depth;
        release(mutex);
    }
    return error;
}

int __hirtos_posix_regain(pthread_mutex_t *mutex, unsigned depth)
{
    int error = lock(mutex, UNTIMED);
    if (error == 0 || error == EOWNERDEAD) {
        mutex->depth = depth;
    }
    return error;
}

int pthread_mutex_consistent(pthread_mutex_t *mutex)
{
    HIRTOS_CRITICAL_SECTION();
    return check_owner(mutex) != 0 || mutex->health != INCONSISTENT ? EINVAL : (mutex->health = SOUND, 0);
}

int pthread_mutex_getprioceiling(const pthread_mutex_t *mutex, int *ceiling)
{
    HIRTOS_CRITICAL_SECTION();
    if (mutex == NULL || !is_sealed(&mutex->head, MUTEX) || mutex->protocol != PTHREAD_PRIO_PROTECT) {
        return EINVAL;
    }
    *ceiling = mutex->ceiling;
    return 0;
}

/* The kernel's mutex has a fixed ceiling, so it is opened anew, once every thread that wants it has had its turn. */
int pthread_mutex_setprioceiling(pthread_mutex_t *mutex, int ceiling, int *old)
{
    HIRTOS_CRITICAL_SECTION();
    int error = ceiling < LOWEST_REAL_TIME_PRIORITY || ceiling > (int)HIRTOS_HIGHEST_PRIORITY ? EINVAL : 0;
    int former;
    while (error == 0 && (error = pthread_mutex_getprioceiling(mutex, &former)) == 0) {
        hirtos_lock_t *kernel_mutex = lock_in(&mutex->head);
        if (hirtos_lock_depth(kernel_mutex) == 0) {
            hirtos_lock_close(kernel_mutex);
            mutex->ceiling = ceiling;
            if (old != NULL) {
                *old = former;
            }
            return open_mutex(mutex);
        } else if (mutex->owner == pthread_self()) {
            return EDEADLK;
        }
        error = claim(mutex, HIRTOS_TICKS(HIRTOS_FOREVER));
        if (error == 0) {
            hirtos_lock_release(kernel_mutex);
        }
    }
    return error;
}

/* ---- Spin locks. A waiter that spun could keep the owner from running, so it blocks and boosts it ---- */

int pthread_spin_init(pthread_spinlock_t *spin, int shared)
{
    (void)shared;
    pthread_mutexattr_t attr = {.seal = ATTRIBUTES_SEAL, .protocol = PTHREAD_PRIO_INHERIT};
    return pthread_mutex_init((pthread_mutex_t *)spin, &attr);
}

int pthread_spin_destroy(pthread_spinlock_t *spin)
{
    return pthread_mutex_destroy((pthread_mutex_t *)spin);
}

int pthread_spin_lock(pthread_spinlock_t *spin)
{
    return pthread_mutex_lock((pthread_mutex_t *)spin);
}

int pthread_spin_trylock(pthread_spinlock_t *spin)
{
    return pthread_mutex_trylock((pthread_mutex_t *)spin);
}

int pthread_spin_unlock(pthread_spinlock_t *spin)
{
    return pthread_mutex_unlock((pthread_mutex_t *)spin);
}
