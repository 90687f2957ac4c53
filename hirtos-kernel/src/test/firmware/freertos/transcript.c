#include "transcript.h"

#define MOST_EVENTS 2000

static struct event {
    TickType_t tick;
    char who[configMAX_TASK_NAME_LEN];
    const char *what;
    long value;
} events[MOST_EVENTS];

static unsigned count;
static void (*tick_handler)(BaseType_t *);
static volatile unsigned hook_calls;
static int in_hook;

void record(const char *what, long value)
{
    int in_task = !in_hook && xTaskGetSchedulerState() != taskSCHEDULER_NOT_STARTED;
    if (in_task) {
        taskENTER_CRITICAL();
    }
    if (count < MOST_EVENTS) {
        struct event *event = &events[count++];
        *event = (struct event){xTaskGetTickCountFromISR(), "", what, value};
        strcpy(event->who, in_task ? pcTaskGetName(NULL) : in_hook ? "tick" : "main");
    }
    if (in_task) {
        taskEXIT_CRITICAL();
    }
}

void finish(void)
{
    taskENTER_CRITICAL();
    for (const struct event *event = events; event < events + count; event++) {
        printf("%lu %s %s %ld\n", (unsigned long)event->tick, event->who, event->what, event->value);
    }
    exit(0);
}

TaskHandle_t spawn(const char *name, TaskFunction_t code, void *parameter, UBaseType_t priority)
{
    TaskHandle_t task = NULL;
    CHECK(xTaskCreate(code, name, 400, parameter, priority, &task) == pdPASS);
    return task;
}

void on_ticks(void (*handler)(BaseType_t *))
{
    tick_handler = handler;
}

void vApplicationTickHook(void)
{
    BaseType_t woken = pdFALSE;
    hook_calls++;
    if (tick_handler != NULL) {
        in_hook = 1;
        tick_handler(&woken);
        in_hook = 0;
    }
}

void vApplicationMallocFailedHook(void)
{
    SAY("malloc failed");
}

void spin(void)
{
    for (unsigned before = hook_calls; hook_calls == before;) {
    }
}

static void direct(void *body)
{
    ((void (*)(void))body)();
    finish();
}

void stage(void (*body)(void))
{
    spawn("scene", direct, (void *)body, 2);
}

int main(void)
{
    chosen_case()();
    vTaskStartScheduler();
    return 1;
}
