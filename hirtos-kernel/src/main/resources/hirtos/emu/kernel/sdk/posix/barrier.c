/* Barriers. The level counts the threads that have arrived. */
#include "posix.h"

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attr, unsigned count)
{
    if (barrier == NULL || count == 0 || (attr != NULL && attr->seal != ATTRIBUTES_SEAL)) {
        return EINVAL;
    }
    return __hirtos_posix_open(&barrier->head, BARRIER, 0, count);
}

int pthread_barrier_destroy(pthread_barrier_t *barrier)
{
    return __hirtos_posix_destroy((hirtos_posix_head_t *)barrier, BARRIER);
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
        if (HIRTOS_STATUS_OF(result) == HIRTOS_CANNOT_BLOCK) {
            object->level--;
        }
        return __hirtos_posix_error(HIRTOS_STATUS_OF(result));
    }
    object->level = 0;
    __hirtos_wake_all(object, HIRTOS_TAKERS, HIRTOS_OK);
    return PTHREAD_BARRIER_SERIAL_THREAD;
}
