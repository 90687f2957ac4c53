/* Correct under any timing: tasks, a timer and a handler contend for each kind of object, with short time-outs. */
#include <FreeRTOS.h>
#include <event_groups.h>
#include <hirtos.h>
#include <message_buffer.h>
#include <queue.h>
#include <semphr.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <task.h>
#include <timers.h>

#define CHECK(holds) ((holds) ? (void)0 : (printf("FAILED at line %d\n", __LINE__), exit(3)))

enum { TASKS = 3, ROUNDS = 2, IRQ = HIRTOS_IRQ_SOFTWARE(0) };

static QueueHandle_t queue;
static QueueSetHandle_t set;
static SemaphoreHandle_t mutex, tokens, finished;
static EventGroupHandle_t meeting;
static MessageBufferHandle_t messages;
static TaskHandle_t collector;
static volatile int inside;
static atomic_int sent, given, taken, notified, pended;

static void count_call(void *unused, uint32_t amount)
{
    (void)unused;
    pended -= (int)amount;
}

static void on_interrupt(hirtos_irq_t irq, void *unused)
{
    (void)irq, (void)unused;
    BaseType_t woken = pdFALSE;
    int item = 100;
    sent += xQueueSendFromISR(queue, &item, &woken) ? item : 0;
    given += xSemaphoreGiveFromISR(tokens, &woken);
    pended += xTimerPendFunctionCallFromISR(count_call, NULL, 1, &woken);
    vTaskNotifyGiveFromISR(collector, &woken);
    notified++;
    portYIELD_FROM_ISR(woken);
}

static void interrupt(TimerHandle_t timer)
{
    (void)timer;
    hirtos_irq_trigger(IRQ, 0);
}

static void linger(void *unused)
{
    (void)unused;
    for (;;) xEventGroupWaitBits(meeting, 0x80, pdTRUE, pdTRUE, 1);
}

static void contend(int self)
{
    int item = self + 1;
    TaskHandle_t helper;
    CHECK(xTaskCreate(linger, "helper", 256, NULL, 2, &helper));
    TimerHandle_t timer = xTimerCreate("once", 1, pdFALSE, NULL, interrupt);
    CHECK(xTimerStart(timer, portMAX_DELAY));
    while (!xSemaphoreTakeRecursive(mutex, 1)) {}
    CHECK(inside++ == 0);
    CHECK(xMessageBufferSend(messages, "abc", item, portMAX_DELAY) == (size_t)item);
    inside--;
    CHECK(xSemaphoreGiveRecursive(mutex));
    sent += xQueueSend(queue, &item, 1) ? item : 0;
    vTaskSuspend(helper);
    taken += xSemaphoreTake(tokens, 1);
    vTaskResume(helper);
    CHECK((xEventGroupSync(meeting, 1 << self, 7, portMAX_DELAY) & 7) == 7);
    vTaskDelete(helper);
    CHECK(xTimerDelete(timer, portMAX_DELAY));
}

static void work(void *self)
{
    for (int round = 0; round < ROUNDS; round++) contend((int)self);
    CHECK(uxTaskPriorityGet(NULL) == 1 + (unsigned)self);
    xSemaphoreGive(finished);
    vTaskDelete(NULL);
}

static void read_messages(void *unused)
{
    (void)unused;
    char text[3];
    for (size_t bytes = 0; bytes < ROUNDS * (1 + 2 + 3);) bytes += xMessageBufferReceive(messages, text, 3, 2);
    xSemaphoreGive(finished);
    vTaskDelete(NULL);
}

static void collect(void *unused)
{
    (void)unused;
    int item;
    for (int left = TASKS + 1; left > 0 || uxQueueMessagesWaiting(set) > 0 || pended != 0;) {
        QueueSetMemberHandle_t ready = xQueueSelectFromSet(set, 2);
        if (ready == queue) {
            CHECK(xQueueReceive(queue, &item, 0));
            sent -= item;
        } else if (ready == finished) {
            CHECK(xSemaphoreTake(finished, 0));
            left--;
        }
        notified -= (int)ulTaskNotifyTake(pdTRUE, 0);
    }
    hirtos_irq_disable(IRQ);
    while (xQueueReceive(queue, &item, 0)) sent -= item;
    CHECK(sent == 0 && notified == (int)ulTaskNotifyTake(pdTRUE, 0));
    CHECK(given == taken + (int)uxSemaphoreGetCount(tokens));
    exit(0);
}

int main(void)
{
    queue = xQueueCreate(2, sizeof(int));
    finished = xSemaphoreCreateCounting(TASKS + 1, 0);
    set = xQueueCreateSet(2 + TASKS + 1);
    xQueueAddToSet(queue, set);
    xQueueAddToSet(finished, set);
    mutex = xSemaphoreCreateRecursiveMutex();
    tokens = xSemaphoreCreateCounting(2, 0);
    meeting = xEventGroupCreate();
    messages = xMessageBufferCreate(12);
    hirtos_irq_register(IRQ, 1, on_interrupt, NULL);
    hirtos_irq_enable(IRQ);
    for (int i = 0; i < TASKS; i++) xTaskCreate(work, "worker", 256, (void *)i, 1 + i, NULL);
    xTaskCreate(read_messages, "reader", 256, NULL, 1, NULL);
    xTaskCreate(collect, "collector", 256, NULL, 2, &collector);
    vTaskStartScheduler();
}
