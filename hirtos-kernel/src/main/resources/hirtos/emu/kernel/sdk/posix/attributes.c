/* The attribute objects, which are plain values with a range each. */
#include "posix.h"

/* The ESP32-C3 has under 400 KiB in all. */
#ifndef HIRTOS_PTHREAD_STACK_BYTES
#ifdef HIRTOS_BOARD_ESP32C3
#define HIRTOS_PTHREAD_STACK_BYTES 4096
#else
#define HIRTOS_PTHREAD_STACK_BYTES 16384
#endif
#endif

#define IS_BAD(attr) ((attr) == NULL || (attr)->seal != ATTRIBUTES_SEAL)

#define LIFE(object, ...)                                                                                              \
    int object##_init(object##_t *attr)                                                                                \
    {                                                                                                                  \
        if (attr == NULL) {                                                                                            \
            return EINVAL;                                                                                             \
        }                                                                                                              \
        *attr = (object##_t){.seal = ATTRIBUTES_SEAL, __VA_ARGS__};                                                    \
        return 0;                                                                                                      \
    }                                                                                                                  \
    int object##_destroy(object##_t *attr)                                                                             \
    {                                                                                                                  \
        return IS_BAD(attr) ? EINVAL : (attr->seal = 0);                                                               \
    }

#define ATTRIBUTE(object, name, type, member, allowed)                                                                 \
    int object##_get##name(const object##_t *attr, type *value)                                                        \
    {                                                                                                                  \
        return IS_BAD(attr) || value == NULL ? EINVAL : (*value = attr->member, 0);                                    \
    }                                                                                                                  \
    int object##_set##name(object##_t *attr, type value)                                                               \
    {                                                                                                                  \
        return IS_BAD(attr) || !(allowed) ? EINVAL : (attr->member = value, 0);                                        \
    }

#define UP_TO(last) (value >= 0 && value <= (int)(last))

LIFE(pthread_attr, .policy = SCHED_OTHER, .stack_bytes = HIRTOS_PTHREAD_STACK_BYTES, .guard_bytes = 512)
ATTRIBUTE(pthread_attr, detachstate, int, detach_state, UP_TO(PTHREAD_CREATE_DETACHED))
ATTRIBUTE(pthread_attr, inheritsched, int, inherit, UP_TO(PTHREAD_EXPLICIT_SCHED))
ATTRIBUTE(pthread_attr, schedpolicy, int, policy, value == SCHED_OTHER || value == SCHED_FIFO || value == SCHED_RR)
ATTRIBUTE(pthread_attr, stacksize, size_t, stack_bytes, value >= PTHREAD_STACK_MIN)
ATTRIBUTE(pthread_attr, guardsize, size_t, guard_bytes, true)

LIFE(pthread_mutexattr, .ceiling = HIRTOS_HIGHEST_PRIORITY)
ATTRIBUTE(pthread_mutexattr, type, int, type, UP_TO(PTHREAD_MUTEX_ERRORCHECK))
ATTRIBUTE(pthread_mutexattr, protocol, int, protocol, UP_TO(PTHREAD_PRIO_PROTECT))
ATTRIBUTE(pthread_mutexattr, prioceiling, int, ceiling, value >= LOWEST_REAL_TIME_PRIORITY && UP_TO(HIRTOS_HIGHEST_PRIORITY))
ATTRIBUTE(pthread_mutexattr, robust, int, robust, UP_TO(PTHREAD_MUTEX_ROBUST))
ATTRIBUTE(pthread_mutexattr, pshared, int, shared, UP_TO(PTHREAD_PROCESS_SHARED))

LIFE(pthread_condattr, .clock = CLOCK_REALTIME)
ATTRIBUTE(pthread_condattr, clock, clockid_t, clock, value == CLOCK_REALTIME || value == CLOCK_MONOTONIC)
ATTRIBUTE(pthread_condattr, pshared, int, shared, UP_TO(PTHREAD_PROCESS_SHARED))

LIFE(pthread_rwlockattr, )
ATTRIBUTE(pthread_rwlockattr, pshared, int, shared, UP_TO(PTHREAD_PROCESS_SHARED))

LIFE(pthread_barrierattr, )
ATTRIBUTE(pthread_barrierattr, pshared, int, shared, UP_TO(PTHREAD_PROCESS_SHARED))

/* The kernel schedules every thread itself. */
int pthread_attr_getscope(const pthread_attr_t *attr, int *scope)
{
    return IS_BAD(attr) || scope == NULL ? EINVAL : (*scope = PTHREAD_SCOPE_SYSTEM, 0);
}

int pthread_attr_setscope(pthread_attr_t *attr, int value)
{
    return IS_BAD(attr) || !UP_TO(PTHREAD_SCOPE_PROCESS) ? EINVAL : value == PTHREAD_SCOPE_SYSTEM ? 0 : ENOTSUP;
}

int pthread_attr_getschedparam(const pthread_attr_t *attr, struct sched_param *param)
{
    return IS_BAD(attr) || param == NULL ? EINVAL : (param->sched_priority = attr->priority, 0);
}

int pthread_attr_setschedparam(pthread_attr_t *attr, const struct sched_param *param)
{
    int value = param == NULL ? -1 : param->sched_priority;
    return IS_BAD(attr) || !UP_TO(HIRTOS_HIGHEST_PRIORITY) ? EINVAL : (attr->priority = value, 0);
}

int pthread_attr_getstack(const pthread_attr_t *attr, void **stack, size_t *bytes)
{
    int error = stack == NULL ? EINVAL : pthread_attr_getstacksize(attr, bytes);
    return error != 0 ? error : (*stack = attr->stack, 0);
}

int pthread_attr_setstack(pthread_attr_t *attr, void *stack, size_t bytes)
{
    int error = stack == NULL ? EINVAL : pthread_attr_setstacksize(attr, bytes);
    return error != 0 ? error : (attr->stack = stack, 0);
}
