/* pthread_once, whose control is a futex. */
#include "posix.h"

enum { NOT_BEGUN = PTHREAD_ONCE_INIT, UNDER_WAY, DONE };

static void set_once(pthread_once_t *once, pthread_once_t state)
{
    __atomic_store_n(once, state, __ATOMIC_RELEASE);
    hirtos_futex_wake(once, HIRTOS_FUTEX_ALL);
}

/* The function was cancelled, so it is as if it had not been called. */
static void undo_once(void *once)
{
    set_once(once, NOT_BEGUN);
}

int pthread_once(pthread_once_t *once, void (*function)(void))
{
    if (once == NULL || function == NULL || *once > DONE) {
        return EINVAL;
    }
    while (__atomic_load_n(once, __ATOMIC_ACQUIRE) != DONE) {
        if (__sync_bool_compare_and_swap(once, NOT_BEGUN, UNDER_WAY)) {
            pthread_cleanup_push(undo_once, once);
            function();
            pthread_cleanup_pop(false);
            set_once(once, DONE);
        } else {
            /* A wake does not cross cores, so there the waiter looks again at every tick. */
            hirtos_futex_wait(HIRTOS_TICKS(hirtos_cpu_count() > 1 ? 1 : HIRTOS_FOREVER), once, UNDER_WAY, 0);
        }
    }
    return 0;
}
