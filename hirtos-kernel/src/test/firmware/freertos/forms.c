/* The other forms of the calls that the scenes make: for handlers, for static memory, and the questions. */
#include "transcript.h"

static StreamBufferHandle_t stream;
static MessageBufferHandle_t messages;
static EventGroupHandle_t group;
static TimerHandle_t timer;
static TaskHandle_t director;

static void ring(TimerHandle_t rung)
{
    record("ring", xTimerGetPeriod(rung));
}

/* One step for each wait of the scene. */
static void serve(BaseType_t *woken)
{
    static int step;
    char text[8];
    switch (step++) {
    case 0: SHOW(xStreamBufferSendFromISR(stream, "ab", 2, woken)); break;
    case 1: SHOW(xStreamBufferSendFromISR(stream, "cdefghi", 7, woken)); break;
    case 2: SHOW(xMessageBufferReceiveFromISR(messages, text, sizeof text, woken)); break;
    case 3: SHOW(xStreamBufferSendCompletedFromISR(stream, woken)); break;
    case 4: SHOW(xTaskResumeFromISR(director)); break;
    case 5: SHOW(xTaskNotifyIndexedFromISR(director, 1, 0x3C, eSetBits, woken)); break;
    case 6: SHOW(xEventGroupClearBitsFromISR(group, 1)); break;
    case 7: SHOW(xTimerStartFromISR(timer, woken)); break;
    case 10: SHOW(xTimerChangePeriodFromISR(timer, 1, woken)); break;
    case 13: SHOW(xTimerStopFromISR(timer, woken)); break;
    default: return;
    }
    SHOW(*woken);
}

SCENE(a_handler_serves_every_kind_of_object)
{
    char text[8];
    uint32_t value;
    director = xTaskGetCurrentTaskHandle();
    stream = xStreamBufferCreate(6, 3);
    messages = xMessageBufferCreate(12);
    group = xEventGroupCreate();
    timer = xTimerCreate("timer", 2, pdTRUE, NULL, ring);
    xEventGroupSetBits(group, 3);
    xMessageBufferSend(messages, "first", 5, 0);
    on_ticks(serve);
    SHOW(xStreamBufferReceive(stream, text, sizeof text, 9));
    SHOW(xMessageBufferSend(messages, "second", 6, 9));
    SHOW(xStreamBufferReceive(stream, text, sizeof text, 9));
    vTaskSuspend(NULL);
    SHOW(xTaskNotifyWaitIndexed(1, 0, 0x04, &value, 9));
    SHOW(ulTaskNotifyValueClearIndexed(NULL, 1, 0x08) - value);
    SHOW(xTaskNotifyStateClearIndexed(NULL, 1));
    vTaskDelay(12);
    SHOW(xEventGroupGetBits(group));
}

SCENE(static_objects_take_nothing_from_the_heap)
{
    static StaticQueue_t for_queue, for_semaphore;
    static StaticEventGroup_t for_group;
    static StaticTimer_t for_timer;
    static StaticStreamBuffer_t for_stream;
    static uint8_t items[6], bytes[5];
    size_t heap = xPortGetFreeHeapSize();
    QueueHandle_t queue = xQueueCreateStatic(2, 3, items, &for_queue);
    SemaphoreHandle_t semaphore = xSemaphoreCreateCountingStatic(5, 4, &for_semaphore);
    group = xEventGroupCreateStatic(&for_group);
    timer = xTimerCreateStatic("timer", 1, pdFALSE, NULL, ring, &for_timer);
    stream = xStreamBufferCreateStatic(sizeof bytes, 1, bytes, &for_stream);
    SHOW(heap - xPortGetFreeHeapSize());

    uint8_t *storage;
    StaticQueue_t *its_queue;
    StaticEventGroup_t *its_group;
    StaticTimer_t *its_timer;
    StaticStreamBuffer_t *its_stream;
    SHOW(xQueueGetStaticBuffers(queue, &storage, &its_queue) && storage == items && its_queue == &for_queue);
    SHOW(xSemaphoreGetStaticBuffer(semaphore, &its_queue) && its_queue == &for_semaphore);
    SHOW(xEventGroupGetStaticBuffer(group, &its_group) && its_group == &for_group);
    SHOW(xTimerGetStaticBuffer(timer, &its_timer) && its_timer == &for_timer);
    SHOW(xStreamBufferGetStaticBuffers(stream, &storage, &its_stream) && storage == bytes);
    SHOW(xEventGroupGetStaticBuffer(xEventGroupCreate(), &its_group));

    xQueueSend(queue, "abc", 0);
    SHOW(uxQueueSpacesAvailable(queue));
    SHOW(uxQueueGetQueueItemSize(queue));
    SHOW(xQueueIsQueueFullFromISR(queue));
    SHOW(xQueueReset(queue) && xQueueIsQueueEmptyFromISR(queue));
    SHOW(uxSemaphoreGetCount(semaphore));
    SHOW(xStreamBufferSend(stream, "abcdef", 6, 0));
    SHOW(xStreamBufferIsFull(stream));
    SHOW(xStreamBufferSetTriggerLevel(stream, 4));
    SHOW(xStreamBufferSetTriggerLevel(stream, 5));
    xTimerStart(timer, 0);
    vTaskDelay(2);
}

SCENE(the_heap_counts_its_blocks_and_remembers_its_low_point)
{
    HeapStats_t before, after;
    xPortResetHeapMinimumEverFreeHeapSize();
    vPortGetHeapStats(&before);
    char *block = pvPortMalloc(100);
    size_t lowest = xPortGetFreeHeapSize();
    SHOW((before.xAvailableHeapSpaceInBytes - lowest) / 100);
    vPortFree(memset(block, 1, 100));
    block = pvPortCalloc(10, 5);
    SHOW(block[49]);
    SHOW(xPortGetMinimumEverFreeHeapSize() == lowest);
    vPortGetHeapStats(&after);
    SHOW(after.xNumberOfSuccessfulAllocations - before.xNumberOfSuccessfulAllocations);
    SHOW(after.xNumberOfSuccessfulFrees - before.xNumberOfSuccessfulFrees);
    SHOW(pvPortCalloc(0x10000, 0x10000));
    SHOW(pvPortMalloc(0));
}

SCENE(a_time_out_shows_the_tick_count_and_its_wraps)
{
    for (int i = 0; i < 3; i++) {
        TimeOut_t timeout;
        TickType_t left = 5;
        vTaskSetTimeOutState(&timeout);
        SHOW(timeout.xOverflowCount);
        SHOW(timeout.xTimeOnEntering);
        vTaskDelay(4);
        SHOW(xTaskCheckForTimeOut(&timeout, &left));
        SHOW(left);
    }
}
