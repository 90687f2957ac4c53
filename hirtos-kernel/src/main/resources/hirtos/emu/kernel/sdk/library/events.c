/* Event groups. A waiter's key holds its mode and its datum its bits, so the setter decides who wakes. */
#include "library.h"

#define MODE_SHIFT 8

bool __hirtos_satisfies(uint32_t level, uint32_t bits, unsigned mode)
{
    return (mode & HIRTOS_EVENTS_ALL) != 0 ? (level & bits) == bits : (level & bits) != 0;
}

hirtos_status_t hirtos_events_init(hirtos_events_t *events, const char *name)
{
    return hirtos_object_open(&events->object, (hirtos_style_t){"event group", name, true}, 0, 0);
}

void hirtos_events_destroy(hirtos_events_t *events)
{
    hirtos_object_close(&events->object);
}

hirtos_status_t hirtos_events_wait(hirtos_timeout_t *timeout, hirtos_events_t *events, uint32_t bits, unsigned mode,
                                   uint32_t *seen)
{
    hirtos_object_t *object = &events->object;
    HIRTOS_CRITICAL_SECTION();
    hirtos_result_t result = object->condvar == HIRTOS_NO_HANDLE ? HIRTOS_CLOSED : HIRTOS_RETRY;
    while (result == HIRTOS_RETRY && !__hirtos_satisfies(object->level, bits, mode)) {
        result = hirtos_object_wait(timeout, object, HIRTOS_TAKERS | mode << MODE_SHIFT, bits);
    }
    if (result == HIRTOS_RETRY) {
        result = HIRTOS_RESULT(HIRTOS_OK, object->level);
        object->level &= (mode & HIRTOS_EVENTS_CLEAR) != 0 ? ~bits : ~0u;
    }
    hirtos_status_t status = HIRTOS_STATUS_OF(result);
    if (seen != NULL) {
        *seen = status == HIRTOS_OK || status == HIRTOS_CLOSED ? HIRTOS_VALUE_OF(result) : object->level;
    }
    return status;
}

uint32_t hirtos_events_set(hirtos_events_t *events, uint32_t bits)
{
    hirtos_object_t *object = &events->object;
    HIRTOS_CRITICAL_SECTION();
    uint32_t level = object->level | bits;
    uint32_t cleared = 0;
    hirtos_thread_t kept = HIRTOS_NO_THREAD;
    while ((object->awaited & HIRTOS_TAKERS) != 0) {
        hirtos_tag_t tag;
        hirtos_thread_t waiter = hirtos_condvar_waiter(object->condvar, kept, &tag);
        if (waiter == HIRTOS_NO_THREAD) {
            object->awaited &= kept == HIRTOS_NO_THREAD ? ~HIRTOS_TAKERS : ~0u;
            break;
        }
        unsigned mode = tag.key >> MODE_SHIFT;
        if (!__hirtos_satisfies(level, tag.datum, mode)) {
            kept = waiter;
        } else if (hirtos_thread_wake(waiter, HIRTOS_RESULT(HIRTOS_OK, level)) && (mode & HIRTOS_EVENTS_CLEAR) != 0) {
            cleared |= tag.datum;
            level &= (mode & HIRTOS_EVENTS_AT_ONCE) != 0 ? ~tag.datum : ~0u;
        }
    }
    object->level = level;
    hirtos_object_changed(object);
    object->level = level & ~cleared;
    return object->level;
}

uint32_t hirtos_events_clear(hirtos_events_t *events, uint32_t bits)
{
    HIRTOS_CRITICAL_SECTION();
    uint32_t before = events->object.level;
    events->object.level = before & ~bits;
    return before;
}

uint32_t hirtos_events_get(const hirtos_events_t *events)
{
    return events->object.level;
}
