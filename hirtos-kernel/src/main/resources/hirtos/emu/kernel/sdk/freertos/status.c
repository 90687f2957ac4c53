/* What an application can ask about its tasks. */
#include "skin.h"

#define NANOS_IN_MICRO 1000u

/* The kernel's own idle thread, which has the core whenever the idle task sleeps. */
#define KERNEL_IDLE 0u

char *pcTaskGetName(TaskHandle_t task)
{
    return __freertos_meant(task)->name;
}

TaskHandle_t xTaskGetHandle(const char *name)
{
    TaskHandle_t task = NULL;
    HIRTOS_CRITICAL_SECTION();
    while ((task = __freertos_task_after(task)) != NULL && strcmp(task->name, name) != 0) {
    }
    return task;
}

static UBaseType_t live_tasks(void)
{
    UBaseType_t count = 0;
    for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL;) {
        count++;
    }
    return count;
}

UBaseType_t uxTaskGetNumberOfTasks(void)
{
    HIRTOS_CRITICAL_SECTION();
    return live_tasks() + __freertos_lingering;
}

static eTaskState state_of(TaskHandle_t task)
{
    if (task == xTaskGetCurrentTaskHandle()) {
        return eRunning;
    }
    hirtos_thread_state_t state = hirtos_thread_state(task->task.thread);
    if (state >= HIRTOS_SUSPENDED) {
        return state == HIRTOS_SUSPENDED ? eSuspended : eDeleted;
    }
    return state <= HIRTOS_READY || task == xTaskGetIdleTaskHandle() ? eReady : eBlocked;
}

/* The memory of a deleted task may have gone to anything, so it is not read. */
eTaskState eTaskGetState(TaskHandle_t task)
{
    REQUIRE(task != NULL, "eTaskGetState needs a task, and not NULL");
    TaskHandle_t live = NULL;
    HIRTOS_CRITICAL_SECTION();
    while ((live = __freertos_task_after(live)) != NULL && live != task) {
    }
    return live == NULL ? eDeleted : state_of(task);
}

static hirtos_thread_stats_t stats_of(hirtos_thread_t thread)
{
    hirtos_thread_stats_t stats;
    hirtos_thread_stats(thread, &stats);
    return stats;
}

/* Of the depth that was asked for. A task that has gone into its headroom has 0. */
UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task)
{
    task = __freertos_meant(task);
    uint32_t used = stats_of(task->task.thread).stack_high_water / sizeof(StackType_t);
    return used < task->depth ? task->depth - used : 0;
}

configSTACK_DEPTH_TYPE uxTaskGetStackHighWaterMark2(TaskHandle_t task)
{
    return uxTaskGetStackHighWaterMark(task);
}

static uint64_t run_time_us(TaskHandle_t task)
{
    task = __freertos_meant(task);
    uint64_t nanos = stats_of(task->task.thread).cpu_ns;
    return (nanos + (task == xTaskGetIdleTaskHandle() ? stats_of(KERNEL_IDLE).cpu_ns : 0)) / NANOS_IN_MICRO;
}

configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimeCounter(TaskHandle_t task)
{
    return run_time_us(task);
}

configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimePercent(TaskHandle_t task)
{
    return run_time_us(task) * 100 / (hirtos_timestamp_us() + 1);
}

void vTaskGetInfo(TaskHandle_t task, TaskStatus_t *status, BaseType_t with_stack, eTaskState state)
{
    HIRTOS_CRITICAL_SECTION();
    task = __freertos_meant(task);
    *status = (TaskStatus_t){
        .xHandle = task,
        .pcTaskName = task->name,
        .xTaskNumber = task->serial,
        .eCurrentState = state == eInvalid || state_of(task) == eRunning ? state_of(task) : state,
        .uxCurrentPriority = uxTaskPriorityGet(task),
        .uxBasePriority = task->base_priority,
        .ulRunTimeCounter = ulTaskGetRunTimeCounter(task),
        .pxStackBase = task->is_static ? task->stack : task->task.allocated_stack,
        .usStackHighWaterMark = with_stack ? uxTaskGetStackHighWaterMark(task) : 0,
    };
}

/* Ready tasks come first, the most urgent ahead; then the blocked; then the suspended. */
static unsigned place_of(const TaskStatus_t *status)
{
    return status->eCurrentState <= eReady ? configMAX_PRIORITIES - status->uxCurrentPriority
                                           : configMAX_PRIORITIES + (unsigned)status->eCurrentState;
}

UBaseType_t uxTaskGetSystemState(TaskStatus_t *statuses, UBaseType_t room, configRUN_TIME_COUNTER_TYPE *total)
{
    UBaseType_t count = 0;
    vTaskSuspendAll();
    if (room >= live_tasks()) {
        for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL; count++) {
            TaskStatus_t status;
            vTaskGetInfo(task, &status, pdTRUE, eInvalid);
            UBaseType_t at = count;
            for (; at > 0 && place_of(&statuses[at - 1]) > place_of(&status); at--) {
                statuses[at] = statuses[at - 1];
            }
            statuses[at] = status;
        }
        if (total != NULL) {
            *total = hirtos_timestamp_us();
        }
    }
    xTaskResumeAll();
    return count;
}

/* A line for each task: its name, padded, and the columns. */
static void tabulate(char *text, size_t room, int (*columns)(char *, size_t, const TaskStatus_t *))
{
    vTaskSuspendAll();
    UBaseType_t count = live_tasks();
    TaskStatus_t *statuses = malloc(count * sizeof *statuses);
    count = statuses == NULL ? 0 : uxTaskGetSystemState(statuses, count, NULL);
    size_t length = snprintf(text, room, "%s", "");
    for (UBaseType_t i = 0; i < count && length < room; i++) {
        length += snprintf(text + length, room - length, "%-*s", configMAX_TASK_NAME_LEN - 1, statuses[i].pcTaskName);
        length += length < room ? columns(text + length, room - length, &statuses[i]) : 0;
    }
    free(statuses);
    xTaskResumeAll();
}

static int state_columns(char *text, size_t room, const TaskStatus_t *status)
{
    return snprintf(text, room, "\t%c\t%lu\t%lu\t%lu\r\n", "XRBSD"[status->eCurrentState], status->uxCurrentPriority,
                    (unsigned long)status->usStackHighWaterMark, status->xTaskNumber);
}

static int time_columns(char *text, size_t room, const TaskStatus_t *status)
{
    unsigned long percent = ulTaskGetRunTimePercent(status->xHandle);
    return snprintf(text, room, "\t%lu\t\t%s%lu%%\r\n", (unsigned long)status->ulRunTimeCounter, percent == 0 ? "<" : "",
                    percent == 0 ? 1 : percent);
}

void vTaskListTasks(char *text, size_t room)
{
    tabulate(text, room, state_columns);
}

void vTaskGetRunTimeStatistics(char *text, size_t room)
{
    tabulate(text, room, time_columns);
}
