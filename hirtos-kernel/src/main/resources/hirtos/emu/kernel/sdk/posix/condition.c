/* Condition variables. */
#include "posix.h"

int pthread_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attr)
{
    if (cond == NULL || (attr != NULL && attr->seal != ATTRIBUTES_SEAL)) {
        return EINVAL;
    }
    cond->monotonic = attr != NULL && attr->clock == CLOCK_MONOTONIC;
    return __hirtos_posix_open(&cond->head, CONDITION, 0, 0);
}

int pthread_cond_destroy(pthread_cond_t *cond)
{
    return __hirtos_posix_destroy((hirtos_posix_head_t *)cond, CONDITION);
}

static int wait_in_section(pthread_cond_t *cond, pthread_mutex_t *mutex, struct deadline deadline)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_timeout_t timeout;
    unsigned depth;
    int error = __hirtos_posix_check((hirtos_posix_head_t *)cond, CONDITION);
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
    int error = __hirtos_posix_check((hirtos_posix_head_t *)cond, CONDITION);
    if (error == 0) {
        hirtos_object_wake(object_in(&cond->head), HIRTOS_TAKERS, HIRTOS_OK);
    }
    return error;
}

int pthread_cond_broadcast(pthread_cond_t *cond)
{
    HIRTOS_CRITICAL_SECTION();
    int error = __hirtos_posix_check((hirtos_posix_head_t *)cond, CONDITION);
    if (error == 0) {
        __hirtos_wake_all(object_in(&cond->head), HIRTOS_TAKERS, HIRTOS_OK);
    }
    return error;
}
