/* The waiting that every object shares. */
#include "library.h"

hirtos_status_t hirtos_object_open(hirtos_object_t *object, hirtos_style_t style, uint32_t level, uint32_t limit)
{
    *object = (hirtos_object_t){.level = level, .limit = limit, .hands_over = style.hands_over};
    object->condvar = hirtos_condvar_open(style.kind, style.name, object);
    return object->condvar == HIRTOS_NO_HANDLE ? HIRTOS_NO_MEMORY : HIRTOS_OK;
}

void hirtos_object_close(hirtos_object_t *object)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_condvar_t condvar = object->condvar;
    object->condvar = HIRTOS_NO_HANDLE;
    if (condvar != HIRTOS_NO_HANDLE) {
        hirtos_object_changed(object);
        hirtos_condvar_close(condvar);
    }
    object->level = object->limit = object->awaited = 0;
}

hirtos_result_t hirtos_object_wait(hirtos_timeout_t *timeout, hirtos_object_t *object, uint32_t key, uint32_t datum)
{
    if (object->condvar == HIRTOS_NO_HANDLE) {
        return HIRTOS_CLOSED;
    }
    if (timeout != NULL && timeout->remaining != 0) {
        object->awaited |= key;
    }
    return hirtos_park(timeout, object->condvar, key, datum);
}

bool hirtos_object_wake(hirtos_object_t *object, uint32_t key, hirtos_result_t result)
{
    if ((object->awaited & key) != 0 && hirtos_condvar_wake(object->condvar, key, result) != HIRTOS_NO_THREAD) {
        return true;
    }
    object->awaited &= ~key;
    return false;
}

hirtos_thread_t __hirtos_first_waiter(const hirtos_object_t *object, uint32_t key, uint32_t *datum)
{
    hirtos_thread_t waiter = HIRTOS_NO_THREAD;
    hirtos_tag_t tag = {0};
    if ((object->awaited & key) != 0) {
        do {
            waiter = hirtos_condvar_waiter(object->condvar, waiter, &tag);
        } while (waiter != HIRTOS_NO_THREAD && (tag.key & key) == 0);
    }
    *datum = tag.datum;
    return waiter;
}

bool hirtos_object_has_urgent_waiter(const hirtos_object_t *object, uint32_t key)
{
    uint32_t datum;
    hirtos_thread_t waiter = __hirtos_first_waiter(object, key, &datum);
    /* The idle thread, whose handle is 0, is below every priority. */
    hirtos_thread_t running = hirtos_thread_current();
    return waiter != HIRTOS_NO_THREAD
        && (running == 0 || hirtos_thread_priority(waiter) > hirtos_thread_priority(running));
}

void hirtos_object_changed(hirtos_object_t *object)
{
    if ((object->awaited & WATCHERS) != 0 && !__hirtos_tell_multiwaiters(object)) {
        object->awaited &= ~WATCHERS;
    }
}
