/* Software timers, and the task that serves them. */
#include "queues.h"

#include "include/timers.h"

#if configUSE_TIMERS

struct tmrTimerControl {
    hirtos_object_t object; /* for the console; its level is 1 while the timer is active */
    hirtos_alarm_t alarm;
    uint32_t mark;
    const char *name;
    void *id;
    TimerCallbackFunction_t callback;
    TickType_t period;
    UBaseType_t number;
    bool reloads;
    bool is_static;
};

FITS(struct tmrTimerControl, StaticTimer_t);

struct command {
    enum { START, STOP, CHANGE_PERIOD, DELETE, CALL } kind;
    void *target; /* the timer, or the function's first argument */
    PendedFunction_t function;
    uint64_t value; /* when a start was asked for, the new period, or the function's second argument */
};

__attribute__((weak)) void vApplicationDaemonTaskStartupHook(void);
__attribute__((weak)) memory_hook_t vApplicationGetTimerTaskMemory;

static QueueHandle_t commands;
static TaskHandle_t daemon;
static hirtos_alarms_t alarms;

/* The timer was due then. One that reloads and has fallen behind makes all of its late calls in a row. */
static void expire(TimerHandle_t timer, uint64_t due, uint64_t now)
{
    bool behind;
    do {
        REQUIRE(timer->period > 0 || !timer->reloads, "a timer that reloads must not run with a period of 0");
        behind = timer->reloads && (due += timer->period) <= now;
        if (!timer->reloads) {
            timer->object.level = 0;
        } else if (!behind) {
            hirtos_alarm_start(&alarms, &timer->alarm, due, 0);
        }
        timer->callback(timer);
    } while (behind);
}

static void obey(const struct command *command)
{
    if (command->kind == CALL) {
        command->function(command->target, command->value);
        return;
    }
    TimerHandle_t timer = command->target;
    REQUIRE_LIVE(timer, TIMER_MARK, "a timer");
    uint64_t now = __freertos_now();
    hirtos_alarm_stop(&alarms, &timer->alarm);
    timer->object.level = command->kind == START || command->kind == CHANGE_PERIOD;
    if (command->kind == CHANGE_PERIOD) {
        timer->period = command->value;
        hirtos_alarm_start(&alarms, &timer->alarm, now + timer->period, 0);
    } else if (command->kind == START && (timer->alarm.due = command->value + timer->period) <= now) {
        expire(timer, timer->alarm.due, now);
    } else if (command->kind == START) {
        hirtos_alarm_start(&alarms, &timer->alarm, timer->alarm.due, 0);
    } else if (command->kind == DELETE) {
        hirtos_object_close(&timer->object);
        timer->mark = 0;
        if (!timer->is_static) {
            vPortFree(timer);
        }
    }
}

static TimerHandle_t await_work(void)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_alarm_t *alarm = hirtos_alarms_take_due(&alarms);
    if (alarm != NULL) {
        return (TimerHandle_t)((char *)alarm - offsetof(struct tmrTimerControl, alarm));
    }
    hirtos_timeout_t timeout = hirtos_alarms_timeout(&alarms);
    if (uxQueueMessagesWaiting(commands) == 0) {
        hirtos_object_wait(&timeout, &commands->queue.object, HIRTOS_TAKERS, 0);
    }
    return NULL;
}

/* After every expiry come all the commands, so a callback can stop a timer that is due on the same tick. */
static void serve(void *unused)
{
    (void)unused;
    if (configUSE_DAEMON_TASK_STARTUP_HOOK && vApplicationDaemonTaskStartupHook != NULL) {
        vApplicationDaemonTaskStartupHook();
    }
    for (;;) {
        TimerHandle_t timer = await_work();
        if (timer != NULL) {
            expire(timer, timer->alarm.due, __freertos_now());
        }
        for (struct command command; xQueueReceive(commands, &command, 0);) {
            obey(&command);
        }
    }
}

static void open_commands(void)
{
    static StaticQueue_t buffer;
    static struct command storage[configTIMER_QUEUE_LENGTH];
    if (commands == NULL) {
        commands = xQueueCreateStatic(configTIMER_QUEUE_LENGTH, sizeof storage[0], (uint8_t *)storage, &buffer);
        vQueueAddToRegistry(commands, "TmrQ");
    }
}

void __freertos_start_timer_task(void)
{
    HIRTOS_CRITICAL_SECTION();
    open_commands();
    if (daemon == NULL) {
        daemon = __freertos_create_service(serve, configTIMER_SERVICE_TASK_NAME, configTIMER_TASK_STACK_DEPTH,
                                           configTIMER_TASK_PRIORITY, vApplicationGetTimerTaskMemory);
        REQUIRE(daemon != NULL, "the heap must have room for the timer task");
    }
}

static void prepare(void)
{
    if (daemon == NULL) {
        HIRTOS_FREERTOS_STARTS_TIMER_TASK ? open_commands() : __freertos_start_timer_task();
    }
}

TaskHandle_t xTimerGetTimerDaemonTaskHandle(void)
{
    prepare();
    return daemon;
}

static bool open_in(TimerHandle_t timer, struct tmrTimerControl settings)
{
    EXPECT(settings.period > 0);
    prepare();
    *timer = settings;
    timer->mark = TIMER_MARK;
    return hirtos_object_open(&timer->object, (hirtos_style_t){"timer", timer->name, false}, 0, 1) == HIRTOS_OK;
}

TimerHandle_t xTimerCreate(const char *name, TickType_t period, BaseType_t reloads, void *id,
                           TimerCallbackFunction_t callback)
{
    TimerHandle_t timer = pvPortMalloc(sizeof *timer);
    struct tmrTimerControl settings = {.name = name, .id = id, .callback = callback, .period = period, .reloads = reloads};
    if (timer != NULL && !open_in(timer, settings)) {
        vPortFree(timer);
        return NULL;
    }
    return timer;
}

TimerHandle_t xTimerCreateStatic(const char *name, TickType_t period, BaseType_t reloads, void *id,
                                 TimerCallbackFunction_t callback, StaticTimer_t *buffer)
{
    EXPECT(buffer != NULL);
    struct tmrTimerControl settings = {
        .name = name, .id = id, .callback = callback, .period = period, .reloads = reloads, .is_static = true};
    return buffer != NULL && open_in((TimerHandle_t)buffer, settings) ? (TimerHandle_t)buffer : NULL;
}

BaseType_t xTimerGetStaticBuffer(TimerHandle_t timer, StaticTimer_t **buffer)
{
    *buffer = timer->is_static ? (StaticTimer_t *)timer : *buffer;
    return timer->is_static;
}

static BaseType_t post(struct command command, TickType_t ticks, BaseType_t *woken)
{
    prepare();
    if (ticks != 0 && xTaskGetSchedulerState() == taskSCHEDULER_RUNNING) {
        return xQueueSend(commands, &command, ticks);
    }
    return xQueueSendFromISR(commands, &command, woken);
}

static BaseType_t order(TimerHandle_t timer, int kind, uint64_t value, TickType_t ticks, BaseType_t *woken)
{
    if (timer == NULL) {
        return pdFAIL;
    }
    REQUIRE_LIVE(timer, TIMER_MARK, "a timer");
    EXPECT(kind != CHANGE_PERIOD || value > 0);
    return post((struct command){kind, timer, NULL, value}, ticks, woken);
}

BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks)
{
    return order(timer, START, __freertos_now(), ticks, NULL);
}

BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks)
{
    return order(timer, STOP, 0, ticks, NULL);
}

BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks)
{
    return order(timer, CHANGE_PERIOD, period, ticks, NULL);
}

BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks)
{
    return order(timer, DELETE, 0, ticks, NULL);
}

BaseType_t xTimerStartFromISR(TimerHandle_t timer, BaseType_t *woken)
{
    return order(timer, START, __freertos_now(), 0, woken);
}

BaseType_t xTimerStopFromISR(TimerHandle_t timer, BaseType_t *woken)
{
    return order(timer, STOP, 0, 0, woken);
}

BaseType_t xTimerChangePeriodFromISR(TimerHandle_t timer, TickType_t period, BaseType_t *woken)
{
    return order(timer, CHANGE_PERIOD, period, 0, woken);
}

BaseType_t xTimerPendFunctionCall(PendedFunction_t function, void *first, uint32_t second, TickType_t ticks)
{
    return post((struct command){CALL, first, function, second}, ticks, NULL);
}

BaseType_t xTimerPendFunctionCallFromISR(PendedFunction_t function, void *first, uint32_t second, BaseType_t *woken)
{
    return post((struct command){CALL, first, function, second}, 0, woken);
}

BaseType_t xTimerIsTimerActive(TimerHandle_t timer)
{
    return timer->mark == TIMER_MARK && timer->object.level != 0;
}

const char *pcTimerGetName(TimerHandle_t timer)
{
    return timer->name;
}

TickType_t xTimerGetPeriod(TimerHandle_t timer)
{
    return timer->period;
}

TickType_t xTimerGetExpiryTime(TimerHandle_t timer)
{
    return (TickType_t)(timer->alarm.due + (TickType_t)(configINITIAL_TICK_COUNT));
}

void *pvTimerGetTimerID(TimerHandle_t timer)
{
    return timer->id;
}

void vTimerSetTimerID(TimerHandle_t timer, void *id)
{
    timer->id = id;
}

BaseType_t xTimerGetReloadMode(TimerHandle_t timer)
{
    return timer->reloads;
}

void vTimerSetReloadMode(TimerHandle_t timer, BaseType_t reloads)
{
    timer->reloads = reloads;
}

void vTimerSetTimerNumber(TimerHandle_t timer, UBaseType_t number)
{
    timer->number = number;
}

UBaseType_t uxTimerGetTimerNumber(TimerHandle_t timer)
{
    return timer->number;
}

#endif
