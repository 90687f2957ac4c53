/* Semaphores, which report through errno. */
#include "posix.h"

#include <semaphore.h>

int sem_init(sem_t *semaphore, int shared, unsigned value)
{
    (void)shared;
    if (semaphore == NULL || value > SEM_VALUE_MAX) {
        return through_errno(EINVAL);
    }
    int error = __hirtos_posix_open(&semaphore->head, SEMAPHORE, value, SEM_VALUE_MAX);
    return through_errno(error == 0 ? 0 : ENOSPC);
}

int sem_destroy(sem_t *semaphore)
{
    return through_errno(__hirtos_posix_destroy((hirtos_posix_head_t *)semaphore, SEMAPHORE));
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
