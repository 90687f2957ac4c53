#include "library.h"

hirtos_status_t hirtos_semaphore_init(hirtos_semaphore_t *semaphore, const char *name, uint32_t count, uint32_t limit)
{
    if (limit == 0 || count > limit) {
        return HIRTOS_INVALID;
    }
    return hirtos_object_open(&semaphore->object, (hirtos_style_t){"semaphore", name, true}, count, limit);
}

void hirtos_semaphore_destroy(hirtos_semaphore_t *semaphore)
{
    hirtos_object_close(&semaphore->object);
}

hirtos_status_t hirtos_semaphore_take(hirtos_timeout_t *timeout, hirtos_semaphore_t *semaphore)
{
    hirtos_object_t *object = &semaphore->object;
    HIRTOS_CRITICAL_SECTION();
    while (object->level == 0) {
        hirtos_status_t status = HIRTOS_STATUS_OF(hirtos_object_wait(timeout, object, HIRTOS_TAKERS, 0));
        if (status != HIRTOS_RETRY) {
            return status;
        }
    }
    object->level--;
    return HIRTOS_OK;
}

hirtos_status_t hirtos_semaphore_give(hirtos_semaphore_t *semaphore)
{
    hirtos_object_t *object = &semaphore->object;
    HIRTOS_CRITICAL_SECTION();
    if (object->level == object->limit) {
        return object->condvar == HIRTOS_NO_HANDLE ? HIRTOS_CLOSED : HIRTOS_FULL;
    }
    bool woken = hirtos_object_wake(object, HIRTOS_TAKERS, object->hands_over ? HIRTOS_OK : HIRTOS_RETRY);
    if (!woken || !object->hands_over) {
        object->level++;
        hirtos_object_changed(object);
    }
    return HIRTOS_OK;
}
