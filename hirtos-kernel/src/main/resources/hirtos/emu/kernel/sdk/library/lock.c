/* The skins' mutexes. The kernel keeps the owner and the count, so it inherits and finds deadlocks as for its own. */
#include "library.h"

hirtos_status_t hirtos_lock_open(hirtos_lock_t *lock, const char *kind, const char *name, unsigned protocol,
                                 bool recursive)
{
    *lock = (hirtos_lock_t){.mutex = hirtos_mutex_open(kind, name, lock, protocol), .recursive = recursive};
    return lock->mutex == HIRTOS_NO_HANDLE ? HIRTOS_NO_MEMORY : HIRTOS_OK;
}

void hirtos_lock_close(hirtos_lock_t *lock)
{
    hirtos_mutex_t mutex = lock->mutex;
    lock->mutex = HIRTOS_NO_HANDLE;
    hirtos_mutex_close(mutex);
}

static hirtos_status_t acquire_in_main(hirtos_lock_t *lock, uint64_t ticks)
{
    if (lock->held_by_main != 0 && !lock->recursive) {
        return ticks == 0 ? HIRTOS_TIMED_OUT : HIRTOS_CANNOT_BLOCK;
    }
    lock->held_by_main++;
    return HIRTOS_OK;
}

hirtos_status_t __hirtos_claim(hirtos_timeout_t *timeout, hirtos_mutex_t mutex, bool recursive)
{
    hirtos_status_t status = hirtos_mutex_claim(mutex, recursive, 0);
    if (status == HIRTOS_TIMED_OUT && timeout != NULL && timeout->remaining != 0) {
        uint64_t since = hirtos_ticks();
        status = hirtos_mutex_claim(mutex, recursive, timeout->remaining);
        __hirtos_charge(timeout, since);
    }
    return status;
}

/* In one section, so that the handle cannot be closed between being read and being used. */
hirtos_status_t hirtos_lock_acquire(hirtos_timeout_t *timeout, hirtos_lock_t *lock)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_status_t status = HIRTOS_RETRY;
    while (status == HIRTOS_RETRY) {
        status = lock->mutex == HIRTOS_NO_HANDLE ? HIRTOS_CLOSED : __hirtos_claim(timeout, lock->mutex, lock->recursive);
    }
    if (status == HIRTOS_CANNOT_BLOCK && hirtos_context() == HIRTOS_IN_MAIN) {
        return acquire_in_main(lock, timeout == NULL ? 0 : timeout->remaining);
    }
    return status;
}

hirtos_status_t hirtos_lock_release(hirtos_lock_t *lock)
{
    hirtos_status_t status = hirtos_mutex_unclaim(lock->mutex);
    if (status != HIRTOS_CANNOT_BLOCK || hirtos_context() != HIRTOS_IN_MAIN) {
        return status;
    }
    if (lock->held_by_main == 0) {
        return HIRTOS_NOT_OWNER;
    }
    lock->held_by_main--;
    return HIRTOS_OK;
}

hirtos_thread_t hirtos_lock_owner(const hirtos_lock_t *lock)
{
    return (hirtos_thread_t)hirtos_mutex_owner(lock->mutex);
}

uint32_t hirtos_lock_depth(const hirtos_lock_t *lock)
{
    if (lock->held_by_main != 0 && !hirtos_scheduler_started()) {
        return lock->held_by_main;
    }
    return (uint32_t)(hirtos_mutex_owner(lock->mutex) >> 32);
}
