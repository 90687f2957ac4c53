/* Tasks that make calls at random, from one seeded sequence: the least difference in order changes all that follows. */
#include "transcript.h"

#define TASKS 6
#define CALLS_IN_A_TICK 12

static TaskHandle_t tasks[TASKS];
static QueueHandle_t queue;
static SemaphoreHandle_t semaphore, mutex;
static EventGroupHandle_t group;
static StreamBufferHandle_t stream;
static TimerHandle_t timers[2];
static uint32_t seed;
static unsigned calls_left;
static const char *menu;

static unsigned below(unsigned bound)
{
    seed = seed * 1664525 + 1013904223;
    return (seed >> 16) % bound;
}

static void use_queue(unsigned choice, TickType_t ticks)
{
    int item = (int)below(100);
    switch (choice) {
    case 0: record("send", xQueueSend(queue, &item, ticks)); break;
    case 1: record("front", xQueueSendToFront(queue, &item, ticks)); break;
    case 2: record("peek", xQueuePeek(queue, &item, ticks) ? item : -1); break;
    default: record("receive", xQueueReceive(queue, &item, ticks) ? item : -1);
    }
}

static void use_events(unsigned choice, TickType_t ticks)
{
    EventBits_t bits = 1 + below(7);
    switch (choice) {
    case 0: record("set", xEventGroupSetBits(group, bits)); break;
    case 1: record("clear", xEventGroupClearBits(group, bits)); break;
    case 2: record("sync", xEventGroupSync(group, bits & 5, 7, ticks)); break;
    default: record("bits", xEventGroupWaitBits(group, bits, choice & 1, ticks & 1, ticks));
    }
}

static void use_notification(unsigned choice, TickType_t ticks, TaskHandle_t other)
{
    uint32_t value = 0;
    switch (choice) {
    case 0: record("wait", xTaskNotifyWait(1, 6, &value, 1 + ticks) ? (long)value : -1); break;
    case 1: record("count", ulTaskNotifyTake(ticks & 1, ticks)); break;
    default: record("notify", xTaskNotify(other, 3 * choice, (eNotifyAction)below(5)));
    }
}

static void use_timer(unsigned choice, TickType_t ticks)
{
    TimerHandle_t timer = timers[below(2)];
    switch (choice) {
    case 0: record("stop", xTimerStop(timer, 0)); break;
    case 1: record("period", xTimerChangePeriod(timer, 1 + ticks, 0)); break;
    case 2: record("active", xTimerIsTimerActive(timer)); break;
    default: record("start", xTimerStart(timer, 0));
    }
}

/* A waiter never times out, so that the owner's priority is the same however inheritance is undone. */
static void use_mutex(unsigned choice, TickType_t ticks)
{
    if (xSemaphoreTake(mutex, choice == 0 ? 0 : portMAX_DELAY)) {
        record("locked", uxTaskPriorityGet(NULL));
        choice == 1 ? spin() : vTaskDelay(ticks / 2);
        record("unlock", uxTaskPriorityGet(NULL));
        xSemaphoreGive(mutex);
    }
}

static void make_call(int self)
{
    char kind = menu[below(strlen(menu))];
    unsigned choice = below(5);
    TickType_t ticks = below(4);
    TaskHandle_t other = tasks[below(TASKS)];
    char bytes[8] = "";
    switch (kind) {
    case 'd': vTaskDelay(ticks), record("delay", ticks); break;
    case 'w': spin(), SAY("spin"); break;
    case 'q': use_queue(choice, ticks); break;
    case 'e': use_events(choice, ticks); break;
    case 'n': use_notification(choice, ticks, other); break;
    case 't': use_timer(choice, ticks); break;
    case 'm': use_mutex(choice, ticks); break;
    case 's': choice < 2 ? record("give", xSemaphoreGive(semaphore)) : record("take", xSemaphoreTake(semaphore, ticks)); break;
    case 'p': vTaskPrioritySet(eTaskGetState(other) == eBlocked ? NULL : other, 1 + choice % 3), SAY("priority"); break;
    case 'a': record("abort", xTaskAbortDelay(other)); break;
    case 'g': record("state", eTaskGetState(other)); break;
    case 'u': choice == 0 && other != tasks[0] ? vTaskSuspend(other) : vTaskResume(other), record("suspend", choice); break;
    case 'l': vTaskSuspendAll(), vTaskResume(other), record("unlock", xTaskResumeAll()); break;
    case 'b':
        if (self < 2) {
            record("stream", self == 0 ? xStreamBufferSend(stream, bytes, 1 + choice, ticks)
                                       : xStreamBufferReceive(stream, bytes, 1 + choice, ticks));
        }
    }
}

/* So few calls come in one tick that the time which they take decides nothing. */
static void wander(void *self)
{
    static TickType_t tick;
    static unsigned calls;
    while (calls_left != 0) {
        calls = tick == xTaskGetTickCount() ? calls + 1 : 0;
        tick = xTaskGetTickCount();
        if (calls < CALLS_IN_A_TICK) {
            calls_left--;
            make_call((int)self);
        } else {
            vTaskDelay(1);
        }
    }
    finish();
}

static void ring(TimerHandle_t timer)
{
    record("ring", timer == timers[1]);
    xSemaphoreGive(semaphore);
}

static void interrupt(BaseType_t *woken)
{
    int item = 0;
    switch (below(6)) {
    case 0: record("send", xQueueSendFromISR(queue, &item, woken)); break;
    case 1: record("receive", xQueueReceiveFromISR(queue, &item, woken)); break;
    case 2: record("give", xSemaphoreGiveFromISR(semaphore, woken)); break;
    case 3: vTaskNotifyGiveFromISR(tasks[below(TASKS)], woken); break;
    case 4: record("set", xEventGroupSetBitsFromISR(group, 1 + below(7), woken)); break;
    default: return;
    }
    record("woken", *woken);
}

static void gather(uint32_t its_seed, const char *kinds, unsigned calls)
{
    seed = its_seed;
    menu = kinds;
    calls_left = calls;
    queue = xQueueCreate(2, sizeof(int));
    semaphore = xSemaphoreCreateCounting(2, 0);
    mutex = xSemaphoreCreateMutex();
    group = xEventGroupCreate();
    stream = xStreamBufferCreate(7, 3);
    for (int i = 0; i < 2; i++) {
        timers[i] = xTimerCreate("timer", 2 + i, i, NULL, ring);
    }
    for (int i = 0; i < TASKS; i++) {
        tasks[i] = spawn((char[]){'A' + i, '\0'}, wander, (void *)i, 1 + below(3));
    }
    on_ticks(strchr(kinds, 'i') != NULL ? interrupt : NULL);
}

CASE(crowd_taking_turns)
{
    gather(1, "ddwpul", 60);
}

CASE(crowd_raising_suspended_tasks)
{
    gather(24, "dwpul", 50);
}

CASE(crowd_at_a_mutex)
{
    gather(2, "mmmds", 50);
}

CASE(crowd_using_everything)
{
    gather(3, "dqqentspagulbbi", 150);
}

/* The seed, the kinds of call and their number follow its name. */
SPECIAL_CASE(crowd)
{
    static char kinds[32];
    unsigned long its_seed = 0;
    unsigned calls = 0;
    scanf("%lu %31s %u", &its_seed, kinds, &calls);
    gather(its_seed, kinds, calls);
}
