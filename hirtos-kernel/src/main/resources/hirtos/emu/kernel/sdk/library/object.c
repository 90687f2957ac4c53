/* Time-outs, and the waiting that every object shares. */
#include "library.h"

hirtos_timeout_t hirtos_timeout_us(uint64_t us)
{
    return hirtos_timeout(us == HIRTOS_FOREVER || us == 0 ? us : (us - 1) / hirtos_tick_us() + 1);
}

void __hirtos_charge(hirtos_timeout_t *timeout, uint64_t since)
{
    uint64_t ticks = hirtos_ticks() - since;
    timeout->elapsed += ticks;
    if (timeout->remaining != HIRTOS_FOREVER) {
        timeout->remaining -= ticks < timeout->remaining ? ticks : timeout->remaining;
    }
}

hirtos_result_t hirtos_park(hirtos_timeout_t *timeout, hirtos_condvar_t condvar, uint32_t key, uint32_t datum)
{
    if (timeout == NULL || timeout->remaining == 0) {
        return HIRTOS_TIMED_OUT;
    }
    uint64_t since = hirtos_ticks();
    hirtos_result_t result = hirtos_condvar_park(condvar, key, datum, timeout->remaining);
    __hirtos_charge(timeout, since);
    return result;
}

static hirtos_status_t sleep_with(hirtos_timeout_t *timeout, uint32_t key)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_status_t status = HIRTOS_STATUS_OF(hirtos_park(timeout, HIRTOS_NO_HANDLE, key, 0));
    return status == HIRTOS_TIMED_OUT ? HIRTOS_OK : status;
}

hirtos_status_t hirtos_sleep(hirtos_timeout_t *timeout)
{
    return sleep_with(timeout, 0);
}

hirtos_status_t hirtos_sleep_or_wake_early(hirtos_timeout_t *timeout)
{
    return sleep_with(timeout, HIRTOS_WAKE_EARLY);
}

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
