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
    return __freertos_handle(task);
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
    if (task == __freertos_current()) {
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
    HIRTOS_CRITICAL_SECTION();
    task = __freertos_find(task);
    return task == NULL ? eDeleted : state_of(task);
}

static hirtos_thread_stats_t stats_of(hirtos_thread_t thread)
{
    hirtos_thread_stats_t stats;
    hirtos_thread_stats(thread, &stats);
    return stats;
}

/* Of the depth that was asked for. As in FreeRTOS, a task that has not overflowed has at least a word left. */
UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task)
{
    task = __freertos_meant(task);
    uint32_t used = stats_of(task->task.thread).stack_high_water / sizeof(StackType_t);
    return used < task->depth ? task->depth - used : 1;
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

#if configGENERATE_RUN_TIME_STATS && (defined portGET_RUN_TIME_COUNTER_VALUE || defined portALT_GET_RUN_TIME_COUNTER_VALUE)

/*
 * Gives the total. No code of the application's runs at a switch, so what its counter has gained is shared out among the
 * tasks by their time on the core.
 */
static configRUN_TIME_COUNTER_TYPE update_run_time(void)
{
    static configRUN_TIME_COUNTER_TYPE counted;
    static uint64_t counted_at_us;
    configRUN_TIME_COUNTER_TYPE total;
    HIRTOS_CRITICAL_SECTION();
#ifdef portALT_GET_RUN_TIME_COUNTER_VALUE
    portALT_GET_RUN_TIME_COUNTER_VALUE(total);
#else
    total = portGET_RUN_TIME_COUNTER_VALUE();
#endif
    uint64_t now_us = hirtos_timestamp_us();
    if (total != counted && now_us != counted_at_us) {
        double per_us = (double)(configRUN_TIME_COUNTER_TYPE)(total - counted) / (now_us - counted_at_us);
        for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL;) {
            uint64_t us = run_time_us(task);
            task->run_time += per_us * (us - task->counted_us);
            task->counted_us = us;
        }
        counted = total;
        counted_at_us = now_us;
    }
    return total;
}

void __freertos_start_run_time(void)
{
#ifdef portCONFIGURE_TIMER_FOR_RUN_TIME_STATS
    portCONFIGURE_TIMER_FOR_RUN_TIME_STATS();
#endif
    update_run_time();
}

static uint64_t run_time(TaskHandle_t task)
{
    return task->run_time;
}

#else

static configRUN_TIME_COUNTER_TYPE update_run_time(void)
{
    return hirtos_timestamp_us();
}

void __freertos_start_run_time(void)
{
}

static uint64_t run_time(TaskHandle_t task)
{
    return run_time_us(task);
}

#endif

configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimeCounter(TaskHandle_t task)
{
    HIRTOS_CRITICAL_SECTION();
    update_run_time();
    return run_time(__freertos_meant(task));
}

configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimePercent(TaskHandle_t task)
{
    return run_time_us(task) * 100 / (hirtos_timestamp_us() + 1);
}

static TaskStatus_t status_of(TaskHandle_t task, bool with_stack)
{
    StackType_t *stack = task->stack != NULL ? task->stack : task->task.allocated_stack;
    return (TaskStatus_t){
        .xHandle = task->handle,
        .pcTaskName = task->name,
        .xTaskNumber = task->serial,
        .eCurrentState = state_of(task),
        .uxCurrentPriority = uxTaskPriorityGet(task),
        .uxBasePriority = task->base_priority,
        .ulRunTimeCounter = run_time(task),
        .pxStackBase = stack,
        .pxEndOfStack = stack + task->depth - 1,
        .usStackHighWaterMark = with_stack ? uxTaskGetStackHighWaterMark(task) : 0,
    };
}

void vTaskGetInfo(TaskHandle_t task, TaskStatus_t *status, BaseType_t with_stack, eTaskState state)
{
    HIRTOS_CRITICAL_SECTION();
    update_run_time();
    *status = status_of(__freertos_meant(task), with_stack);
    if (state != eInvalid && status->eCurrentState != eRunning) {
        status->eCurrentState = state;
    }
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
        configRUN_TIME_COUNTER_TYPE all = update_run_time();
        for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL; count++) {
            TaskStatus_t status = status_of(task, true);
            UBaseType_t at = count;
            for (; at > 0 && place_of(&statuses[at - 1]) > place_of(&status); at--) {
                statuses[at] = statuses[at - 1];
            }
            statuses[at] = status;
        }
        if (total != NULL) {
            *total = all;
        }
    }
    xTaskResumeAll();
    return count;
}

UBaseType_t uxTaskCallForEachTask(TaskStatusCallbackFunction_t callback, void *context,
                                  configRUN_TIME_COUNTER_TYPE *total)
{
    UBaseType_t count = 0;
    vTaskSuspendAll();
    for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL; count++) {
        callback(task->handle, state_of(task), context);
    }
    if (total != NULL) {
        *total = update_run_time();
    }
    xTaskResumeAll();
    return count;
}

/*
 * A line for each task: its name, padded, and the columns. Like FreeRTOS it formats only with %c, %s and %u, since many
 * an application has a small snprintf of its own.
 */
static void tabulate(char *text, size_t room, int (*columns)(char *, size_t, const TaskStatus_t *))
{
    vTaskSuspendAll();
    UBaseType_t count = live_tasks();
    TaskStatus_t *statuses = hirtos_allocate(count * sizeof *statuses);
    count = statuses == NULL ? 0 : uxTaskGetSystemState(statuses, count, NULL);
    size_t length = snprintf(text, room, "%s", "");
    char name[configMAX_TASK_NAME_LEN] = "";
    for (UBaseType_t i = 0; i < count && length < room; i++) {
        memset(name, ' ', sizeof name - 1);
        memcpy(name, statuses[i].pcTaskName, strlen(statuses[i].pcTaskName));
        length += snprintf(text + length, room - length, "%s", name);
        length += length < room ? columns(text + length, room - length, &statuses[i]) : 0;
    }
    hirtos_free(statuses);
    xTaskResumeAll();
}

static int state_columns(char *text, size_t room, const TaskStatus_t *status)
{
    return snprintf(text, room, "\t%c\t%u\t%u\t%u\r\n", "XRBSD"[status->eCurrentState], (unsigned)status->uxCurrentPriority,
                    (unsigned)status->usStackHighWaterMark, (unsigned)status->xTaskNumber);
}

static int time_columns(char *text, size_t room, const TaskStatus_t *status)
{
    unsigned percent = ulTaskGetRunTimePercent(status->xHandle);
    return snprintf(text, room, "\t%u\t\t%s%u%%\r\n", (unsigned)status->ulRunTimeCounter, percent == 0 ? "<" : "",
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
