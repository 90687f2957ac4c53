/* The life of a condition variable, a semaphore, a read-write lock or a barrier: each is one of the library's objects. */
#include "posix.h"

int __hirtos_posix_open(hirtos_posix_head_t *head, enum kind kind, uint32_t level, uint32_t limit)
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

int __hirtos_posix_check(hirtos_posix_head_t *head, enum kind kind)
{
    if (is_sealed(head, kind)) {
        return 0;
    }
    return (kind == CONDITION || kind == RWLOCK) && is_fresh(head) ? __hirtos_posix_open(head, kind, 0, 0) : EINVAL;
}

int __hirtos_posix_destroy(hirtos_posix_head_t *head, enum kind kind)
{
    HIRTOS_CRITICAL_SECTION();
    int error = __hirtos_posix_check(head, kind);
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
