/* Event flags and thread flags, which are both event groups. A status, as a word, is the error of the same name. */
#include "skin.h"

static KIND(event_flags, struct record, osRtxEventFlags_t, 16, __os_close);

static osStatus_t admit(const void *id, const struct kind *kind, uint32_t flags, uint32_t timeout)
{
    return (flags & osFlagsError) != 0 ? osErrorParameter : __os_admit_isr(id, kind, timeout);
}

/* RTX5 serves the waiters once the handler has returned, so a handler sees the flags that they will clear. */
static uint32_t set(struct record *record, uint32_t flags)
{
    uint32_t all = record->object.level | flags;
    uint32_t left = hirtos_events_set(&record->events, flags);
    return left != all && __os_in_isr() ? all : left;
}

static uint32_t await(struct record *record, uint32_t flags, uint32_t options, uint32_t timeout)
{
    unsigned mode = ((options & osFlagsWaitAll) != 0 ? HIRTOS_EVENTS_ALL : HIRTOS_EVENTS_ANY) |
                    ((options & osFlagsNoClear) != 0 ? 0 : HIRTOS_EVENTS_CLEAR | HIRTOS_EVENTS_AT_ONCE);
    uint32_t seen;
    struct wait wait = {.on = record, .ticks = timeout};
    while (__os_again(&wait, hirtos_events_wait(&wait.timeout, &record->events, flags, mode, &seen))) {
    }
    return wait.status == osOK ? seen : (uint32_t)wait.status;
}

/* ---- Event flags ---- */

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attr)
{
    HIRTOS_CRITICAL_SECTION();
    struct record *record = __os_new(&event_flags, ATTRIBUTES(attr));
    return record != NULL ? __os_open(record, "event flags", 0, 0) : NULL;
}

const char *osEventFlagsGetName(osEventFlagsId_t ef_id)
{
    return __os_name(ef_id, &event_flags);
}

uint32_t osEventFlagsSet(osEventFlagsId_t ef_id, uint32_t flags)
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(ef_id, &event_flags, flags, 0);
    return status == osOK ? set(ef_id, flags) : (uint32_t)status;
}

uint32_t osEventFlagsClear(osEventFlagsId_t ef_id, uint32_t flags)
{
    struct record *record = ef_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(record, &event_flags, flags, 0);
    return status == osOK ? hirtos_events_clear(&record->events, flags) : (uint32_t)status;
}

uint32_t osEventFlagsGet(osEventFlagsId_t ef_id)
{
    const struct record *record = ef_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &event_flags) ? record->object.level : 0;
}

uint32_t osEventFlagsWait(osEventFlagsId_t ef_id, uint32_t flags, uint32_t options, uint32_t timeout)
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(ef_id, &event_flags, flags, timeout);
    return status == osOK ? await(ef_id, flags, options, timeout) : (uint32_t)status;
}

osStatus_t osEventFlagsDelete(osEventFlagsId_t ef_id)
{
    return __os_delete(ef_id, &event_flags);
}

/* ---- Thread flags ---- */

uint32_t osThreadFlagsSet(osThreadId_t thread_id, uint32_t flags)
{
    struct thread *thread = thread_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(thread, &__os_threads, flags, 0);
    if (status != osOK) {
        return status;
    }
    return thread->ended ? osFlagsErrorResource : set(&thread->record, flags);
}

static osStatus_t admit_self(const struct thread *self, uint32_t flags)
{
    return __os_in_isr() ? osErrorISR : self == NULL ? osError : (flags & osFlagsError) != 0 ? osErrorParameter : osOK;
}

uint32_t osThreadFlagsClear(uint32_t flags)
{
    struct thread *self = __os_self();
    osStatus_t status = admit_self(self, flags);
    return status == osOK ? hirtos_events_clear(&self->record.events, flags) : (uint32_t)status;
}

uint32_t osThreadFlagsGet(void)
{
    const struct thread *self = __os_self();
    return admit_self(self, 0) == osOK ? self->record.object.level : 0;
}

uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t timeout)
{
    struct thread *self = __os_self();
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit_self(self, flags);
    if (status != osOK) {
        return status;
    }
    hirtos_object_t *object = &self->record.object;
    if (object->condvar == HIRTOS_NO_HANDLE) {
        hirtos_object_open(object, (hirtos_style_t){"thread flags", __os_label(self), true}, object->level, 0);
    }
    return await(&self->record, flags, options, timeout);
}
