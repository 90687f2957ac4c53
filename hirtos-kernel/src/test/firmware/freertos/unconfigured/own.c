/* What is this skin's own: its defaults, its reports, and where it differs from FreeRTOS on purpose. */
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"
#include "freertos/timers.h"

#include <hirtos.h>
#include <unistd.h>

#include "check.h"

static SemaphoreHandle_t first, second;
static void (*body)(void);

static TaskHandle_t spawn(const char *name, TaskFunction_t code, void *parameter, UBaseType_t priority)
{
    TaskHandle_t task = NULL;
    CHECK(xTaskCreatePinnedToCore(code, name, 256, parameter, priority, &task, tskNO_AFFINITY));
    return task;
}

static void take(void *mutex)
{
    xSemaphoreTake(mutex, portMAX_DELAY);
    vTaskSuspend(NULL);
}

CASE(inheritance_ends_with_the_mutex_that_caused_it)
{
    xSemaphoreTake(first, 0);
    xSemaphoreTake(second, 0);
    spawn("waiter", take, first, 9);
    CHECK_EQUAL(uxTaskPriorityGet(NULL), 9);
    xSemaphoreGive(first);
    CHECK_EQUAL(uxTaskPriorityGet(NULL), configHIRTOS_KEEP_INHERITED_PRIORITY ? 9 : 1);
    xSemaphoreGive(second);
    CHECK_EQUAL(uxTaskPriorityGet(NULL), 1);
}

CASE(only_its_holder_gives_a_mutex_and_a_deleted_one_lets_it_go)
{
    TaskHandle_t holder = spawn("holder", take, first, 2);
    TaskHandle_t heir = spawn("heir", take, first, 2);
    CHECK(!xSemaphoreGive(first));
    vTaskDelete(holder);
    CHECK_EQUAL(eTaskGetState(holder), eDeleted);
    CHECK(xSemaphoreGetMutexHolder(first) == heir);
    vTaskDelete(heir);
    CHECK(xSemaphoreTake(first, 0));
}

static void count(void *counter)
{
    ++*(int *)counter;
}

CASE(tasks_come_and_go_without_end_and_share_their_stacks)
{
    int counter = 0;
    size_t heap = xPortGetFreeHeapSize();
    for (int i = 0; i < 1100; i++) {
        spawn("brief", count, &counter, 2);
    }
    vTaskDelay(1);
    CHECK_EQUAL(counter, 1100);
    CHECK_EQUAL(xPortGetFreeHeapSize(), heap);
}

CASE(blocks_never_overlap_and_their_ram_goes_back_in_any_order)
{
    static struct {
        uint8_t *start;
        size_t bytes;
    } blocks[16];
    char *top = sbrk(0);
    for (int round = 0; round < 500 + 16; round++) {
        uint8_t i = round < 500 ? rand() % 16 : round % 16;
        for (size_t at = 0; at < blocks[i].bytes; at++) {
            CHECK_EQUAL(blocks[i].start[at], i);
        }
        vPortFree(blocks[i].start);
        if (round < 500) {
            blocks[i].bytes = 1 + rand() % 100;
            blocks[i].start = memset(pvPortMalloc(blocks[i].bytes), i, blocks[i].bytes);
            CHECK_EQUAL((uintptr_t)blocks[i].start % portBYTE_ALIGNMENT, 0);
        }
        CHECK((char *)sbrk(0) - top < 4096);
    }
    CHECK(sbrk(0) == top);
}

CASE(a_static_stack_may_be_a_local_variable)
{
    static StaticTask_t block;
    StackType_t stack[256];
    int counter = 0;
    CHECK(xTaskCreateStatic(count, "inner", 256, &counter, 2, stack, &block) != NULL);
    CHECK_EQUAL(counter, 1);
}

static void on_interrupt(hirtos_irq_t irq, void *semaphore)
{
    (void)irq;
    BaseType_t woken = pdFALSE;
    CHECK(xPortIsInsideInterrupt() && xSemaphoreGiveFromISR(semaphore, &woken) && woken);
    NOTE("handler ");
    portYIELD_FROM_ISR(woken);
}

static void serve(void *semaphore)
{
    xSemaphoreTake(semaphore, portMAX_DELAY);
    NOTE("task");
}

CASE(a_critical_section_keeps_a_handler_waiting)
{
    static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
    SemaphoreHandle_t semaphore = xSemaphoreCreateBinary();
    hirtos_irq_register(HIRTOS_IRQ_SOFTWARE(0), 1, on_interrupt, semaphore);
    hirtos_irq_enable(HIRTOS_IRQ_SOFTWARE(0));
    spawn("server", serve, semaphore, 2);
    taskENTER_CRITICAL(&lock);
    taskDISABLE_INTERRUPTS();
    taskDISABLE_INTERRUPTS();
    hirtos_irq_trigger(HIRTOS_IRQ_SOFTWARE(0), 0);
    taskENABLE_INTERRUPTS();
    NOTE("section ");
    taskEXIT_CRITICAL(&lock);
    vTaskDelay(1);
    CHECK_NOTES("section handler task");
}

static void note_privilege(void *unused)
{
    (void)unused;
    NOTE(hirtos_is_privileged() ? "yes" : "no");
}

CASE(a_task_that_asks_is_privileged_on_every_board)
{
    spawn("driver", note_privilege, NULL, 2 | portPRIVILEGE_BIT);
    CHECK_NOTES("yes");
}

static StaticTask_t idle_block, timer_block;
static TaskHandle_t started;

void vApplicationGetIdleTaskMemory(StaticTask_t **buffer, StackType_t **stack, uint32_t *depth)
{
    static StackType_t words[256];
    *buffer = &idle_block;
    *stack = words;
    *depth = 256;
}

void vApplicationGetTimerTaskMemory(StaticTask_t **buffer, StackType_t **stack, uint32_t *depth)
{
    static StackType_t words[512];
    *buffer = &timer_block;
    *stack = words;
    *depth = 512;
}

void vApplicationDaemonTaskStartupHook(void)
{
    started = xTaskGetCurrentTaskHandle();
}

CASE(the_hooks_give_the_services_their_memory_and_hear_the_timer_task_start)
{
    CHECK(xTaskGetIdleTaskHandle() == (TaskHandle_t)&idle_block);
    CHECK(xTimerGetTimerDaemonTaskHandle() == (TaskHandle_t)&timer_block);
    CHECK(started == xTimerGetTimerDaemonTaskHandle());
}

#if !defined FREERTOS_CONFIG_H || !INCLUDE_xTaskGetCurrentTaskHandle || !INCLUDE_xSemaphoreGetMutexHolder
#error "libraries refuse to build without these"
#endif

CASE(the_headers_have_the_inner_names_that_the_libraries_of_freertos_use)
{
    static StaticSemaphore_t buffer = {{0}, .u = {0}};
    CHECK(xSemaphoreCreateMutexStatic(&buffer) == (SemaphoreHandle_t)&buffer);
    List_t list;
    ListItem_t item;
    vListInitialise(&list);
    vListInsertEnd(&list, &item);
    ListItem_t *configLIST_VOLATILE head = listGET_HEAD_ENTRY(&list);
    CHECK(head->pvContainer == &list);
}

SPECIAL_CASE(device)
{
    *(volatile char *)HIRTOS_UART_BASE = '!';
}

SPECIAL_CASE(table)
{
    char text[256];
    vTaskList(text);
    fputs(text, stdout);
}

SPECIAL_CASE(long_delays)
{
    TickType_t wake = 0, left = 40000;
    TimeOut_t timeout;
    vTaskSetTimeOutState(&timeout);
    vTaskDelayUntil(&wake, 34000);
    vTaskDelayUntil(&wake, 34000);
    CHECK(xTaskCheckForTimeOut(&timeout, &left));
    vTaskSetTimeOutState(&timeout);
    CHECK_EQUAL(((uint64_t)timeout.xOverflowCount << 8 * sizeof(TickType_t)) + timeout.xTimeOnEntering, 68000);
    printf("%lu\n", (unsigned long)xTaskGetTickCount());
}

SPECIAL_CASE(end)
{
    vTaskEndScheduler();
    exit(3);
}

static void take_backwards(void *unused)
{
    (void)unused;
    xSemaphoreTake(second, portMAX_DELAY);
    xSemaphoreTake(first, portMAX_DELAY);
}

SPECIAL_CASE(deadlock)
{
    vQueueAddToRegistry(second, "bus");
    xSemaphoreTake(first, portMAX_DELAY);
    spawn("other", take_backwards, NULL, 2);
    xSemaphoreTake(second, portMAX_DELAY);
}

static void await_notification(void *unused)
{
    (void)unused;
    ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
}

struct {
    int number;
    SemaphoreHandle_t done[2];
} port;

SPECIAL_CASE(asleep)
{
    static MessageBufferHandle_t mail;
    char byte;
    mail = xMessageBufferCreate(16);
    spawn("listener", await_notification, NULL, 2);
    port.done[1] = xSemaphoreCreateBinary();
    spawn("driver", take, port.done[1], 2);
    xMessageBufferReceive(mail, &byte, 1, portMAX_DELAY);
}

SPECIAL_CASE(stale_handle)
{
    vSemaphoreDelete(first);
    xSemaphoreTake(first, 0);
}

SPECIAL_CASE(null_pointer)
{
    *(volatile int *)pvTaskGetThreadLocalStoragePointer(NULL, 0) = 1;
}

static int descend(volatile int depth)
{
    volatile char frame[32] = {0};
    return depth == 0 ? 0 : descend(depth - 1) + frame[depth % 32];
}

SPECIAL_CASE(overflow)
{
    descend(1000);
}

void vApplicationStackOverflowHook(TaskHandle_t task, char *name)
{
    printf("%s overflowed\n", task == xTaskGetHandle(name) ? name : "?");
    exit(0);
}

void app_main(void)
{
    first = xSemaphoreCreateMutex();
    second = xSemaphoreCreateMutex();
    body = chosen_case();
    body();
    exit(0);
}
