/* Timers. One expires on its tick, and its callback then waits its turn on the timer thread. */
#include "skin.h"

/* The record's object is there for the console. Its level is 1 while the timer runs. */
struct timer {
    struct record record;
    bool periodic;
    struct alarm alarm;
    osTimerFunc_t func;
    void *argument;
    struct timer *next_owed;
    uint32_t calls_owed;
};

/* The timers that are owed a call, in order, and what the timer thread waits on when there is none. */
static struct timer *first_owed;
static hirtos_object_t expiries;

static struct timer **link_to(const struct timer *timer)
{
    struct timer **link = &first_owed;
    while (*link != timer) {
        link = &(*link)->next_owed;
    }
    return link;
}

static void enqueue(struct timer *timer)
{
    *link_to(NULL) = timer;
    timer->next_owed = NULL;
}

static void expire(struct alarm *alarm)
{
    struct timer *timer = HOLDER(alarm, struct timer, alarm);
    timer->record.object.level = alarm->order.running;
    if (timer->calls_owed++ == 0) {
        enqueue(timer);
    }
    hirtos_object_wake(&expiries, HIRTOS_TAKERS, HIRTOS_OK);
}

static void run_callbacks(void *unused)
{
    (void)unused;
    for (;;) {
        hirtos_critical_enter();
        while (first_owed == NULL) {
            hirtos_object_wait(HIRTOS_TICKS(HIRTOS_FOREVER), &expiries, HIRTOS_TAKERS, 0);
        }
        struct timer *timer = first_owed;
        first_owed = timer->next_owed;
        if (--timer->calls_owed != 0) {
            enqueue(timer);
        }
        osTimerFunc_t func = timer->func;
        void *argument = timer->argument;
        hirtos_critical_exit();
        func(argument);
    }
}

static bool has_timer_thread(void)
{
    struct thread *thread = __os_timer_thread;
    return thread != NULL &&
           (thread->task != NULL ||
            (hirtos_object_open(&expiries, (hirtos_style_t){"timer queue", "callbacks", true}, 0, 0) == HIRTOS_OK &&
             __os_launch(thread, run_callbacks, NULL)));
}

static void close_timer(struct record *record)
{
    struct timer *timer = (struct timer *)record;
    __os_alarm_stop(&timer->alarm);
    if (timer->calls_owed != 0) {
        *link_to(timer) = timer->next_owed;
    }
    __os_close(record);
}

static KIND(timers, struct timer, osRtxTimer_t, 32, close_timer);

/* While the kernel is locked, an alarm that is due has not rung yet. */
static bool is_running(const struct timer *timer)
{
    return timer->alarm.order.running && (timer->periodic || timer->alarm.order.due > __os_now());
}

osTimerId_t osTimerNew(osTimerFunc_t func, osTimerType_t type, void *argument, const osTimerAttr_t *attr)
{
    if (func == NULL || (type != osTimerOnce && type != osTimerPeriodic)) {
        return NULL;
    }
    HIRTOS_CRITICAL_SECTION();
    struct timer *timer = __os_new(&timers, ATTRIBUTES(attr));
    if (timer == NULL) {
        return NULL;
    }
    timer->periodic = type == osTimerPeriodic;
    timer->alarm.ring = expire;
    timer->func = func;
    timer->argument = argument;
    return has_timer_thread() ? __os_open(&timer->record, "timer", 0, 0) : __os_opened(&timer->record, HIRTOS_NO_MEMORY);
}

const char *osTimerGetName(osTimerId_t timer_id)
{
    return __os_name(timer_id, &timers);
}

osStatus_t osTimerStart(osTimerId_t timer_id, uint32_t ticks)
{
    struct timer *timer = timer_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(timer, &timers);
    if (status != osOK || ticks == 0) {
        return status != osOK ? status : osErrorParameter;
    }
    __os_alarm_start(&timer->alarm, ticks, timer->periodic);
    timer->record.object.level = 1;
    return osOK;
}

osStatus_t osTimerStop(osTimerId_t timer_id)
{
    struct timer *timer = timer_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(timer, &timers);
    if (status != osOK || !is_running(timer)) {
        return status != osOK ? status : osErrorResource;
    }
    __os_alarm_stop(&timer->alarm);
    timer->record.object.level = 0;
    return osOK;
}

uint32_t osTimerIsRunning(osTimerId_t timer_id)
{
    HIRTOS_CRITICAL_SECTION();
    return !__os_in_isr() && __os_is(timer_id, &timers) && is_running(timer_id);
}

osStatus_t osTimerDelete(osTimerId_t timer_id)
{
    return __os_delete(timer_id, &timers);
}
