/*
 * The skin's time, and the waits and alarms that go by it. osKernelSuspend stops it and osKernelResume sets it, while
 * the kernel's tick goes on. So a wait has its own deadline, and the kernel's time-out only makes it look at that.
 */
#include "skin.h"

bool __os_ringing;

static hirtos_alarms_t alarms;

/* One timer of the kernel's rings all alarms. Its callback is above every thread of the skin, as RTX5's tick is. */
static hirtos_timer_t bell = HIRTOS_NO_HANDLE;

/* Until the kernel starts, and while it is suspended. */
static bool stopped = true;
static uint64_t stopped_at;

/* What is added to the kernel's ticks, modulo 2^64. */
static uint64_t offset;
static uint64_t started_at_us;

uint64_t __os_now(void)
{
    return stopped ? stopped_at : hirtos_ticks() + offset;
}

uint32_t osKernelGetTickCount(void)
{
    return (uint32_t)__os_now();
}

uint32_t osKernelGetTickFreq(void)
{
    uint32_t tick_us = hirtos_tick_us();
    return (MICROS_PER_SECOND + tick_us / 2) / tick_us;
}

uint32_t osKernelGetSysTimerCount(void)
{
    uint32_t tick_us = hirtos_tick_us();
    return (uint32_t)(stopped ? stopped_at * tick_us : hirtos_timestamp_us() - started_at_us + offset * tick_us);
}

uint32_t osKernelGetSysTimerFreq(void)
{
    return MICROS_PER_SECOND;
}

/* ---- Alarms ---- */

static void on_bell(hirtos_timer_t timer, void *unused);

static void set_bell(void)
{
    if (bell != HIRTOS_NO_HANDLE) {
        hirtos_timer_stop(bell);
    }
    if (alarms.first != NULL && !stopped) {
        uint64_t now = __os_now();
        bell = bell == HIRTOS_NO_HANDLE ? hirtos_timer_create() : bell;
        uint64_t ticks = alarms.first->due > now ? alarms.first->due - now : 1;
        hirtos_timer_start(bell, ticks * hirtos_tick_us(), false, on_bell, NULL);
    }
}

static void ring_those_due(void)
{
    uint64_t now = __os_now();
    __os_ringing = true;
    for (hirtos_alarm_t *first; (first = alarms.first) != NULL && first->due <= now;) {
        if (first->period != 0) {
            hirtos_alarm_start(&alarms, first, first->due + first->period, first->period);
        } else {
            hirtos_alarm_stop(&alarms, first);
        }
        struct alarm *alarm = HOLDER(first, struct alarm, order);
        alarm->ring(alarm);
    }
    __os_ringing = false;
    set_bell();
}

static void on_bell(hirtos_timer_t timer, void *unused)
{
    (void)timer;
    (void)unused;
    HIRTOS_CRITICAL_SECTION();
    ring_those_due();
}

/* A bell that is early finds nothing due and is set again, so only an earlier first alarm moves it. */
void __os_alarm_start(struct alarm *alarm, uint32_t ticks, bool periodic)
{
    uint64_t due = __os_now() + ticks;
    bool earliest = alarms.first == NULL || due < alarms.first->due;
    hirtos_alarm_start(&alarms, &alarm->order, due, periodic ? ticks : 0);
    if (earliest) {
        set_bell();
    }
}

void __os_alarm_stop(struct alarm *alarm)
{
    if (alarm->order.running) {
        hirtos_alarm_stop(&alarms, &alarm->order);
        if (alarms.first == NULL) {
            set_bell();
        }
    }
}

/* ---- Waits ---- */

static bool finish(struct wait *wait, osStatus_t status)
{
    wait->status = status;
    return false;
}

bool __os_again(struct wait *wait, hirtos_status_t status)
{
    struct thread *self = __os_self();
    bool has_blocked = wait->deadline != 0;
    if (has_blocked && self != NULL) {
        /* RTX5 gives a whole slice to a thread that has waited. */
        if (!__os_over_freertos()) {
            hirtos_thread_set_slice(self->task->thread, SLICE_TICKS);
        }
        self->deadline = 0;
    }
    if (status != HIRTOS_TIMED_OUT) {
        return finish(wait, status == HIRTOS_OK ? osOK : status == HIRTOS_ABORTED ? osErrorTimeout : osErrorResource);
    }
    if (wait->ticks == 0 || __os_state != osKernelRunning) {
        return finish(wait, wait->ticks == 0 ? osErrorResource : osErrorTimeout);
    }
    uint64_t now = __os_now();
    if (!has_blocked) {
        wait->deadline = wait->ticks == osWaitForever ? HIRTOS_FOREVER : now + wait->ticks;
        wait->kind = wait->on != NULL ? wait->on->kind : NULL;
    } else if (now >= wait->deadline) {
        return finish(wait, osErrorTimeout);
    } else if (wait->on != NULL && !__os_is(wait->on, wait->kind)) {
        return finish(wait, osErrorResource);
    }
    wait->timeout = hirtos_timeout(wait->deadline == HIRTOS_FOREVER ? HIRTOS_FOREVER : wait->deadline - now);
    if (self != NULL) {
        self->deadline = wait->deadline;
    }
    return true;
}

static osStatus_t delay(uint32_t ticks, uint32_t most)
{
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (ticks == 0 || ticks > most) {
        return osErrorParameter;
    }
    if (__os_state != osKernelRunning) {
        return osError;
    }
    struct wait wait = {.ticks = ticks};
    while (__os_again(&wait, HIRTOS_STATUS_OF(hirtos_park(&wait.timeout, HIRTOS_NO_HANDLE, 0, 0)))) {
    }
    return osOK;
}

osStatus_t osDelay(uint32_t ticks)
{
    HIRTOS_CRITICAL_SECTION();
    return delay(ticks, osWaitForever);
}

/* The count wraps, so the half of its range that lies behind counts as past. */
osStatus_t osDelayUntil(uint32_t ticks)
{
    HIRTOS_CRITICAL_SECTION();
    return delay(ticks - osKernelGetTickCount(), INT32_MAX);
}

/* ---- Starting and stopping ---- */

static struct thread *next_to_time_out(void)
{
    struct thread *first = NULL;
    unsigned cursor = 0;
    for (struct thread *thread; (thread = __os_next(&__os_threads, &cursor)) != NULL;) {
        if (thread->task != NULL && thread->deadline != 0 && (first == NULL || thread->deadline < first->deadline) &&
            hirtos_thread_state(thread->task->thread) == HIRTOS_WAITING_A_TIME) {
            first = thread;
        }
    }
    return first;
}

void __os_clock_start(void)
{
    stopped = false;
    set_bell();
    started_at_us = hirtos_timestamp_us();
}

uint32_t __os_clock_stop(void)
{
    stopped_at = __os_now();
    stopped = true;
    set_bell();
    const struct thread *thread = next_to_time_out();
    uint64_t due = thread != NULL ? thread->deadline : HIRTOS_FOREVER;
    if (alarms.first != NULL && alarms.first->due < due) {
        due = alarms.first->due;
    }
    return due == HIRTOS_FOREVER ? osWaitForever : due > stopped_at ? (uint32_t)(due - stopped_at) : 0;
}

void __os_clock_resume(uint32_t ticks_passed)
{
    uint64_t before = offset;
    offset = stopped_at + ticks_passed - hirtos_ticks();
    stopped = false;
    /* After a jump ahead the kernel's time-outs would come late, so each waiter must work its own out again. */
    bool woken = (int64_t)(offset - before) > 0;
    for (const struct thread *thread; woken && (thread = next_to_time_out()) != NULL;) {
        woken = hirtos_thread_wake(thread->task->thread, HIRTOS_TIMED_OUT);
    }
    ring_those_due();
}
