/* Safety classes and thread watchdogs. */
#include "skin.h"

#define HIGHEST_CLASS 15u

uint32_t osThreadGetClass(osThreadId_t thread_id)
{
    const struct record *record = thread_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &__os_threads) ? record->safety_class : osErrorId;
}

uint32_t osThreadGetZone(osThreadId_t thread_id)
{
    return __os_is(thread_id, &__os_threads) ? 0 : osErrorId;
}

osStatus_t osKernelProtect(uint32_t safety_class)
{
    const struct thread *self = __os_self();
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (safety_class > HIGHEST_CLASS) {
        return osErrorParameter;
    }
    if (__os_state != osKernelReady && __os_state != osKernelRunning) {
        return osError;
    }
    if (self != NULL && (self->record.safety_class < safety_class || self->record.safety_class < __os_kernel_class)) {
        return osErrorSafetyClass;
    }
    __os_kernel_class = safety_class;
    return osOK;
}

osStatus_t osThreadProtectPrivileged(void)
{
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (__os_state == osKernelInactive) {
        return osError;
    }
    __os_privilege_protected = true;
    return osOK;
}

/* ---- Whole classes ---- */

/* A bit for each class that the mode picks. */
static uint32_t picked(uint32_t safety_class, uint32_t mode)
{
    uint32_t same = 1u << safety_class;
    return ((mode & osSafetyWithSameClass) != 0 ? same : 0) | ((mode & osSafetyWithLowerClass) != 0 ? same - 1 : 0);
}

static bool is_among(const struct record *record, uint32_t classes)
{
    return (classes >> record->safety_class & 1) != 0;
}

static osStatus_t admit(uint32_t safety_class, uint32_t mode)
{
    const struct thread *self = __os_ringing ? NULL : __os_self();
    if (!__os_ringing && __os_in_isr()) {
        return osErrorISR;
    }
    if (safety_class > HIGHEST_CLASS) {
        return osErrorParameter;
    }
    return self != NULL && picked(safety_class, mode) >> self->record.safety_class > 1 ? osErrorSafetyClass : osOK;
}

/* The caller comes last, since the action may end it. Gives the result for the caller, or osOK. */
static osStatus_t for_threads(uint32_t classes, osStatus_t (*action)(struct thread *))
{
    struct thread *self = __os_self();
    unsigned cursor = 0;
    for (struct thread *thread; (thread = __os_next(&__os_threads, &cursor)) != NULL;) {
        if (thread != self && is_among(&thread->record, classes)) {
            action(thread);
        }
    }
    return self != NULL && is_among(&self->record, classes) ? action(self) : osOK;
}

osStatus_t osThreadSuspendClass(uint32_t safety_class, uint32_t mode)
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(safety_class, mode);
    return status == osOK ? for_threads(picked(safety_class, mode), __os_suspend) : status;
}

osStatus_t osThreadResumeClass(uint32_t safety_class, uint32_t mode)
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(safety_class, mode);
    if (status == osOK) {
        for_threads(picked(safety_class, mode), __os_resume);
    }
    return status;
}

osStatus_t osKernelDestroyClass(uint32_t safety_class, uint32_t mode)
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = admit(safety_class, mode);
    if (status != osOK) {
        return status;
    }
    uint32_t classes = picked(safety_class, mode);
    unsigned cursor = 0;
    for (struct record *record; (record = __os_next(NULL, &cursor)) != NULL;) {
        if (record->kind != &__os_threads && is_among(record, classes)) {
            record->kind->close(record);
            __os_free(record);
        }
    }
    return for_threads(classes, __os_terminate);
}

/* ---- Watchdogs ---- */

__attribute__((weak)) uint32_t osWatchdogAlarm_Handler(osThreadId_t thread_id)
{
    (void)thread_id;
    return 0;
}

static void bark(struct alarm *watchdog)
{
    struct thread *thread = HOLDER(watchdog, struct thread, watchdog);
    uint32_t ticks = osWatchdogAlarm_Handler(thread);
    if (ticks != 0 && __os_is(thread, &__os_threads) && !thread->ended) {
        __os_alarm_start(watchdog, ticks, false);
    }
}

osStatus_t osThreadFeedWatchdog(uint32_t ticks)
{
    struct thread *self = __os_self();
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (self == NULL) {
        return osError;
    }
    if (ticks == 0) {
        __os_alarm_stop(&self->watchdog);
    } else {
        self->watchdog.ring = bark;
        __os_alarm_start(&self->watchdog, ticks, false);
    }
    return osOK;
}
