/* One scene for each service, with the corners that applications come to depend on. */
#include "transcript.h"

#include "atomic.h"

static QueueHandle_t queue;
static SemaphoreHandle_t mutex;

static void greet(void *unused)
{
    (void)unused;
    SHOW(uxTaskPriorityGet(NULL));
    vTaskDelete(NULL);
}

static void sleep_twice(void *ticks)
{
    for (int i = 0; i < 2; i++) {
        vTaskDelay((TickType_t)(uintptr_t)ticks);
        SAY("woke");
    }
    vTaskSuspend(NULL);
}

static void end_soon(void *unused)
{
    (void)unused;
    vTaskDelay(1);
    finish();
}

CASE(the_newest_of_the_most_urgent_runs_first)
{
    SHOW(xTaskGetSchedulerState());
    spawn("low", end_soon, NULL, 1);
    spawn("a", greet, NULL, 6);
    spawn("b", greet, NULL, 6);
    TaskHandle_t c = spawn("c", greet, NULL, 6);
    SHOW(xTaskGetCurrentTaskHandle() == c);
    SHOW(uxTaskGetNumberOfTasks());
}

SCENE(tasks_come_and_go)
{
    size_t heap = xPortGetFreeHeapSize();
    SHOW(uxTaskGetNumberOfTasks());
    spawn("urgent", greet, NULL, 3);
    SHOW(uxTaskGetNumberOfTasks());
    spawn("too high", greet, NULL, 99);
    vTaskDelay(1);
    SHOW(uxTaskGetNumberOfTasks());
    TaskHandle_t task = spawn("sleeper", sleep_twice, (void *)5, 3);
    SHOW(eTaskGetState(task));
    vTaskSuspend(task);
    SHOW(eTaskGetState(task));
    vTaskResume(task);
    SHOW(xTaskAbortDelay(task));
    SHOW(xTaskAbortDelay(task));
    SHOW(xTaskGetHandle("sleeper") == task);
    SHOW(xPortGetFreeHeapSize() < heap - 1600);
    vTaskDelete(task);
    SHOW(xPortGetFreeHeapSize() == heap);
    SHOW(eTaskGetState(xTaskGetIdleTaskHandle()));
    SHOW(xTaskCreate(greet, "huge", 20000, NULL, 1, NULL));
    SHOW(pvPortMalloc(heap) == NULL);
}

static void fill_in(void *local)
{
    char here = 0;
    *(char **)local = &here;
    vTaskSuspend(NULL);
}

SCENE(static_tasks_run_on_their_own_stacks)
{
    static StackType_t stack[400];
    StaticTask_t buffer;
    for (int i = 0; i < 2; i++) {
        char *local = NULL;
        TaskHandle_t task = xTaskCreateStatic(fill_in, "static", 400, &local, 3, stack, &buffer);
        SHOW(local > (char *)stack && local < (char *)stack + sizeof stack);
        SHOW(uxTaskGetStackHighWaterMark(task) > 300 && uxTaskGetStackHighWaterMark(task) < 400);
        vTaskSetThreadLocalStoragePointer(task, 1, stack);
        SHOW(pvTaskGetThreadLocalStoragePointer(task, 1) == stack);
        TaskStatus_t statuses[4];
        SHOW(uxTaskGetSystemState(statuses, 3, NULL));
        SHOW(uxTaskGetSystemState(statuses, 4, NULL));
        for (int j = 0; j < 4; j++) {
            SHOW(statuses[j].xTaskNumber * 10 + statuses[j].eCurrentState);
        }
        vTaskDelete(task);
    }
}

SCENE(time_stands_still_while_the_scheduler_is_suspended)
{
    TickType_t wake = xTaskGetTickCount();
    SHOW(xTaskDelayUntil(&wake, 3));
    vTaskDelay(4);
    SHOW(xTaskDelayUntil(&wake, 3));
    SHOW(xTaskDelayUntil(&wake, 3));
    spawn("sleeper", sleep_twice, (void *)1, 3);
    vTaskSuspendAll();
    vTaskSuspendAll();
    spin();
    spin();
    SHOW(xTaskGetSchedulerState());
    SHOW(xTaskResumeAll());
    SHOW(xTaskResumeAll());
    TimeOut_t timeout;
    TickType_t left = 3;
    vTaskSetTimeOutState(&timeout);
    while (!xTaskCheckForTimeOut(&timeout, &left)) {
        SHOW(left);
        vTaskDelay(2);
    }
}

static void consume(void *ticks)
{
    int item = -1;
    SHOW(xQueueReceive(queue, &item, (TickType_t)(uintptr_t)ticks));
    SHOW(item);
    vTaskDelete(NULL);
}

SCENE(a_woken_receiver_can_be_overtaken)
{
    int item = 1;
    queue = xQueueCreate(1, sizeof item);
    TaskHandle_t slow = spawn("slow", consume, (void *)10, 1);
    vTaskDelay(2);
    xQueueSend(queue, &item, 0);
    SHOW(xQueueReceive(queue, &item, 0));
    vTaskDelay(2);
    vTaskSuspend(slow);
    vTaskDelay(2);
    vTaskResume(slow);
    vTaskDelay(6);
    for (item = 2; item < 4; item++) {
        SHOW(xQueueOverwrite(queue, &item));
    }
    SHOW(xQueueSend(queue, &item, 2));
    spawn("fast", consume, (void *)0, 3);
    vQueueAddToRegistry(queue, "mail");
    SHOW(strcmp(pcQueueGetName(queue), "mail"));
}

SCENE(a_set_gives_its_members_in_the_order_of_their_items)
{
    int item = 0;
    QueueSetHandle_t set = xQueueCreateSet(4);
    SemaphoreHandle_t semaphore = xSemaphoreCreateCounting(2, 1);
    queue = xQueueCreate(1, sizeof item);
    SHOW(xQueueAddToSet(semaphore, set));
    xSemaphoreTake(semaphore, 0);
    SHOW(xQueueAddToSet(semaphore, set) + xQueueAddToSet(queue, set));
    SHOW(xQueueAddToSet(queue, set));
    xSemaphoreGive(semaphore);
    xQueueOverwrite(queue, &item);
    xQueueOverwrite(queue, &item);
    xSemaphoreGive(semaphore);
    SHOW(xQueueRemoveFromSet(queue, set));
    for (QueueSetMemberHandle_t member; (member = xQueueSelectFromSet(set, 2)) != NULL;) {
        SHOW(member == queue ? 10 * xQueueReceive(queue, &item, 0) : xSemaphoreTake(member, 0));
    }
    SHOW(xQueueRemoveFromSet(queue, set));
}

static void contend(void *ticks)
{
    SHOW(xSemaphoreGiveRecursive(mutex));
    SHOW(xSemaphoreTakeRecursive(mutex, (TickType_t)(uintptr_t)ticks));
    xSemaphoreGiveRecursive(mutex);
    vTaskDelete(NULL);
}

SCENE(a_mutex_lends_priority_and_is_not_handed_over)
{
    mutex = xSemaphoreCreateRecursiveMutex();
    SHOW(xSemaphoreTakeRecursive(mutex, 0) + xSemaphoreTakeRecursive(mutex, 0));
    spawn("patient", contend, (void *)100, 3);
    spawn("hasty", contend, (void *)2, 4);
    SHOW(uxTaskPriorityGet(NULL));
    vTaskDelay(3);
    SHOW(uxTaskPriorityGet(NULL));
    SHOW(uxTaskBasePriorityGet(NULL));
    SHOW(xSemaphoreGiveRecursive(mutex));
    SHOW(xSemaphoreGiveRecursive(mutex));
    SHOW(xSemaphoreTakeRecursive(mutex, 0));
    spawn("lowly", contend, (void *)100, 1);
    vTaskDelay(1);
    xSemaphoreGiveRecursive(mutex);
    SHOW(xSemaphoreGetMutexHolder(mutex) == NULL && uxSemaphoreGetCount(mutex) == 1);
    SHOW(xSemaphoreTakeRecursive(mutex, 0));
    vTaskDelay(1);
    SHOW(xSemaphoreGiveRecursive(mutex));
    vTaskDelay(1);

    SemaphoreHandle_t plain = xSemaphoreCreateMutex();
    SHOW(xSemaphoreGive(plain));
    SHOW(xSemaphoreTake(plain, 0));
    SHOW(xSemaphoreTake(plain, 2));
    SHOW(xSemaphoreGetMutexHolder(plain) == xTaskGetCurrentTaskHandle());
}

static void await_bits(void *group)
{
    SHOW(xEventGroupWaitBits(group, 3, pdTRUE, pdTRUE, portMAX_DELAY));
    vTaskDelete(NULL);
}

SCENE(an_event_group_releases_all_its_waiters)
{
    EventGroupHandle_t group = xEventGroupCreate();
    spawn("a", await_bits, group, 3);
    spawn("b", await_bits, group, 4);
    SHOW(xEventGroupSetBits(group, 5));
    SHOW(xEventGroupSetBits(group, 2));
    SHOW(xEventGroupWaitBits(group, 3, pdFALSE, pdFALSE, 2));
    spawn("c", await_bits, group, 3);
    vEventGroupDelete(group);
}

static void chime(TimerHandle_t timer)
{
    record(pcTimerGetName(timer), xTimerIsTimerActive(timer));
    if (pvTimerGetTimerID(timer) != NULL) {
        xTimerStop(pvTimerGetTimerID(timer), 0);
    }
}

static void pended(void *text, uint32_t number)
{
    record(text, number);
}

SCENE(timers_obey_their_task)
{
    TimerHandle_t often = xTimerCreate("often", 2, pdTRUE, NULL, chime);
    TimerHandle_t victim = xTimerCreate("victim", 3, pdFALSE, NULL, chime);
    TimerHandle_t once = xTimerCreate("once", 3, pdFALSE, victim, chime);
    vTaskPrioritySet(NULL, 6);
    SHOW(xTimerStart(often, 0) + xTimerStart(once, 0) + xTimerStart(victim, 0));
    SHOW(xTimerPendFunctionCall(pended, "pended", 7, 0));
    SHOW(xTimerStart(often, 0));
    SHOW(xTimerIsTimerActive(often));
    vTaskDelay(3);
    SHOW(xTimerGetExpiryTime(often));
    for (int i = 0; i < 4; i++) {
        spin();
    }
    vTaskPrioritySet(NULL, 2);
    SHOW(xTimerChangePeriod(often, 3, 0));
    vTimerSetReloadMode(often, pdFALSE);
    vTaskDelay(7);
    SHOW(xTimerDelete(often, 0));
}

static void read_stream(void *stream)
{
    char text[8];
    for (;;) {
        size_t bytes = xStreamBufferReceive(stream, text, sizeof text, 3);
        record("read", bytes == 0 ? 0 : (long)bytes * 1000 + text[bytes - 1]);
    }
}

SCENE(streams_wake_at_their_trigger_and_messages_stay_whole)
{
    StreamBufferHandle_t stream = xStreamBufferCreate(10, 4);
    TaskHandle_t reader = spawn("reader", read_stream, stream, 3);
    SHOW(xStreamBufferSend(stream, "ab", 2, 0));
    SHOW(xStreamBufferReset(stream));
    SHOW(xStreamBufferSend(stream, "cde", 3, 0));
    SHOW(xStreamBufferSend(stream, "f", 1, 0));
    vTaskDelay(4);
    SHOW(xStreamBufferSend(stream, "ghijklmnopqr", 12, 5));
    vTaskDelete(reader);

    static uint8_t storage[20];
    static StaticMessageBuffer_t buffer;
    char text[12] = "";
    MessageBufferHandle_t messages = xMessageBufferCreateStatic(sizeof storage, storage, &buffer);
    SHOW(xMessageBufferSpacesAvailable(messages));
    SHOW(xMessageBufferSend(messages, storage, 16, 5));
    for (int i = 0; i < 3; i++) {
        SHOW(xMessageBufferSend(messages, "message", 7, 0));
        SHOW(xMessageBufferSend(messages, "longer", 6, 1));
        SHOW(xMessageBufferReceive(messages, text, 6, 0));
        SHOW(xMessageBufferReceive(messages, text, sizeof text, 0) + strcmp(text, "message"));
    }

    stream = xStreamBatchingBufferCreate(8, 2);
    xStreamBufferSend(stream, "ab", 2, 0);
    SHOW(xStreamBufferReceive(stream, text, 8, 1));
    xStreamBufferSend(stream, "c", 1, 0);
    SHOW(xStreamBufferReceive(stream, text, 8, 1));
}

SCENE(lists_sort_and_rotate)
{
    List_t list;
    ListItem_t items[4];
    vListInitialise(&list);
    for (int i = 0; i < 4; i++) {
        vListInitialiseItem(&items[i]);
        listSET_LIST_ITEM_OWNER(&items[i], (void *)i);
        listSET_LIST_ITEM_VALUE(&items[i], "3131"[i]);
        vListInsert(&list, &items[i]);
    }
    for (int i = 0; i < 7; i++) {
        void *owner;
        listGET_OWNER_OF_NEXT_ENTRY(owner, &list);
        SHOW(owner);
        if (i == 1) {
            SHOW(uxListRemove(&items[3]));
            vListInsertEnd(&list, &items[3]);
        }
    }
}

SCENE(atomic_operations_give_the_value_from_before)
{
    uint32_t word = 12;
    SHOW(Atomic_Increment_u32(&word));
    SHOW(Atomic_Subtract_u32(&word, 3));
    SHOW(Atomic_NAND_u32(&word, 6));
    SHOW(Atomic_AND_u32(&word, 7));
    SHOW(Atomic_CompareAndSwap_u32(&word, 5, 1));
    SHOW(Atomic_CompareAndSwap_u32(&word, 1, 5));
    SHOW(word);
}

SCENE(a_timer_may_get_its_period_later)
{
    TimerHandle_t timer = xTimerCreate("late", 0, pdFALSE, NULL, chime);
    SHOW(xTimerStart(timer, 0));
    SHOW(xTimerChangePeriod(timer, 2, 0));
    vTaskDelay(3);
}
