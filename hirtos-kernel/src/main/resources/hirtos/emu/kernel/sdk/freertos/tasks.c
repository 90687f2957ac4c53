/* The life of tasks, and their priorities. */
#include "skin.h"

#include "threads.h"

/* A smaller stack would not survive its guard and one printf, so one from the heap takes its place. */
#define LEAST_OWN_STACK_BYTES 1024u

FITS(struct tskTaskControlBlock, StaticTask_t);
_Static_assert(configMAX_PRIORITIES >= 1 && configMAX_PRIORITIES <= HIRTOS_HIGHEST_WIDE_PRIORITY,
               "not supported on HiRTOS: configMAX_PRIORITIES must be from 1 to 63");

#pragma weak __os_adopt
#pragma weak __os_end

static void release(hirtos_task_t *record);

/* It counts deletions as well as creations, as the numbers in vTaskList do in FreeRTOS. */
static uint32_t serials;

volatile unsigned __freertos_lowest_given;

static void run(void *record)
{
    TaskHandle_t self = record;
    if (self->privileged) {
        hirtos_privileged_enter();
    } else if (configHIRTOS_OPEN_DEVICES) {
        hirtos_reach_devices();
    }
    self->code(self->parameters);
    vTaskDelete(NULL);
}

TaskHandle_t __freertos_task(hirtos_task_t *task)
{
    return task != NULL && task->release == release ? (TaskHandle_t)task : NULL;
}

TaskHandle_t __freertos_task_after(TaskHandle_t previous)
{
    hirtos_task_t *task = (hirtos_task_t *)previous;
    do {
        task = hirtos_task_after(task);
    } while (task != NULL && __freertos_task(task) == NULL);
    return (TaskHandle_t)task;
}

static TaskHandle_t first_to_run(void)
{
    TaskHandle_t first = NULL;
    for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL;) {
        if (hirtos_thread_state(task->task.thread) != HIRTOS_SUSPENDED &&
            (first == NULL || task->base_priority >= first->base_priority)) {
            first = task;
        }
    }
    return first;
}

TaskHandle_t __freertos_current(void)
{
    TaskHandle_t task = __freertos_task(hirtos_task_self());
    if (task != NULL) {
        return task;
    }
    hirtos_thread_t thread = hirtos_thread_current();
    if (thread == HIRTOS_NO_THREAD) {
        return first_to_run();
    }
    /* Thread 0 is the kernel's own idle thread. */
    return thread == 0 ? xTaskGetIdleTaskHandle() : __freertos_task(hirtos_task_of(thread));
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return __freertos_handle(__freertos_current());
}

TaskHandle_t __freertos_find(TaskHandle_t handle)
{
    TaskHandle_t task = NULL;
    HIRTOS_CRITICAL_SECTION();
    while ((task = __freertos_task_after(task)) != NULL && task != handle && task->handle != handle) {
    }
    return task;
}

TaskHandle_t __freertos_meant(TaskHandle_t task)
{
    task = task != NULL ? task : __freertos_current();
    REQUIRE(task != NULL, "the caller must be a task from xTaskCreate or xTaskCreateStatic");
    task = task->mark == TASK_MARK ? task : __freertos_find(task);
    REQUIRE_LIVE(task, TASK_MARK, "a task");
    return task;
}

static uint8_t grant(UBaseType_t priority)
{
    EXPECT(priority < configMAX_PRIORITIES);
    priority = configMIN(priority, (UBaseType_t)configMAX_PRIORITIES - 1);
    __freertos_lowest_given += priority == tskIDLE_PRIORITY;
    return priority;
}

static size_t stack_bytes(uint32_t depth)
{
    return depth > SIZE_MAX / 2 / sizeof(StackType_t) ? SIZE_MAX / 2 : depth * sizeof(StackType_t);
}

static void release(hirtos_task_t *record)
{
    TaskHandle_t task = (TaskHandle_t)record;
    if (task->handle != task) {
        task->mark = 0;
        hirtos_object_close(&task->notified);
    }
    bool from_thread_new = task->code == NULL;
    if (from_thread_new) {
        hirtos_free(task);
    } else if (!task->is_static) {
        __freertos_refund_heap(stack_bytes(task->depth));
        vPortFree(task);
    }
}

/* Makes a control block of zeros, but for what every task has, and completes the plan. */
static void prepare(TaskHandle_t task, hirtos_task_plan_t *plan)
{
    *task = (struct tskTaskControlBlock){
        .notified.condvar = HIRTOS_NO_HANDLE,
        .mark = TASK_MARK,
        .handle = plan->arg,
        .stack = plan->stack,
        .depth = plan->stack_bytes / sizeof(StackType_t),
        .serial = ++serials,
        .base_priority = plan->priority,
    };
    for (size_t i = 0; plan->name != NULL && i + 1 < sizeof task->name && plan->name[i] != '\0'; i++) {
        task->name[i] = plan->name[i];
    }
    plan->slice_ticks = configUSE_PREEMPTION && configUSE_TIME_SLICING;
    plan->release = release;
}

hirtos_task_t *__freertos_adopt(hirtos_task_plan_t *plan)
{
    TaskHandle_t task = hirtos_allocate(sizeof *task);
    if (task != NULL) {
        prepare(task, plan);
    }
    return (hirtos_task_t *)task;
}

void __freertos_note_priority(hirtos_task_t *task, unsigned priority)
{
    __freertos_task(task)->base_priority = priority;
}

void *__freertos_id(hirtos_task_t *record)
{
    TaskHandle_t task = __freertos_task(record);
    return task != NULL && task->handle != task ? task->handle : NULL;
}

/* Settles the handle of an application's new task, or of NULL, in the section that created it. */
static TaskHandle_t publish(TaskHandle_t task)
{
    if (task != NULL && __os_adopt != NULL) {
        TaskHandle_t id = __os_adopt(&task->task, task->name, stack_bytes(task->depth));
        task->handle = id != NULL ? id : task;
    }
    return __freertos_handle(task);
}

static bool launch(TaskHandle_t task, TaskFunction_t code, const char *name, uint32_t depth, void *parameters,
                   UBaseType_t priority, StackType_t *stack, bool is_static)
{
    REQUIRE(code != NULL, "a task needs a function");
    hirtos_task_plan_t plan = {
        .name = name,
        .entry = run,
        .arg = task,
        .priority = grant(priority & ~portPRIVILEGE_BIT),
        .stack = stack,
        .stack_bytes = stack_bytes(depth),
    };
    prepare(task, &plan);
    task->code = code;
    task->parameters = parameters;
    task->is_static = is_static;
    task->privileged = (priority & portPRIVILEGE_BIT) != 0;
    plan.name = task->name;
    plan.stack = plan.stack_bytes < LEAST_OWN_STACK_BYTES ? NULL : stack;
    return hirtos_task_create(&task->task, &plan) == HIRTOS_OK;
}

static TaskHandle_t create(TaskFunction_t code, const char *name, uint32_t depth, void *parameters, UBaseType_t priority)
{
    HIRTOS_CRITICAL_SECTION();
    if (!__freertos_charge_heap(stack_bytes(depth))) {
        return NULL;
    }
    TaskHandle_t task = pvPortMalloc(sizeof *task);
    if (task != NULL && launch(task, code, name, depth, parameters, priority, NULL, false)) {
        return task;
    }
    __freertos_refund_heap(stack_bytes(depth));
    if (task != NULL) {
        task->mark = 0;
        vPortFree(task);
        __freertos_out_of_memory();
    }
    return NULL;
}

static TaskHandle_t create_static(TaskFunction_t code, const char *name, uint32_t depth, void *parameters,
                                  UBaseType_t priority, StackType_t *stack, StaticTask_t *buffer)
{
    EXPECT(stack != NULL && buffer != NULL);
    if (stack == NULL || buffer == NULL) {
        return NULL;
    }
    TaskHandle_t task = (TaskHandle_t)buffer;
    HIRTOS_CRITICAL_SECTION();
    hirtos_task_reap();
    REQUIRE(eTaskGetState(task) == eDeleted, "a task's buffer must not be that of a task that exists");
    return launch(task, code, name, depth, parameters, priority, stack, true) ? task : NULL;
}

BaseType_t xTaskCreate(TaskFunction_t code, const char *name, configSTACK_DEPTH_TYPE depth, void *parameters,
                       UBaseType_t priority, TaskHandle_t *created)
{
    hirtos_task_reap();
    /* The task must not run before its handle is stored. Painting its stack takes no time, so this is short. */
    HIRTOS_CRITICAL_SECTION();
    TaskHandle_t handle = publish(create(code, name, depth, parameters, priority));
    if (handle != NULL && created != NULL) {
        *created = handle;
    }
    return handle != NULL ? pdPASS : errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY;
}

TaskHandle_t xTaskCreateStatic(TaskFunction_t code, const char *name, uint32_t depth, void *parameters,
                               UBaseType_t priority, StackType_t *stack, StaticTask_t *buffer)
{
    HIRTOS_CRITICAL_SECTION();
    return publish(create_static(code, name, depth, parameters, priority, stack, buffer));
}

TaskHandle_t __freertos_create_service(TaskFunction_t code, const char *name, uint32_t depth, UBaseType_t priority,
                                       memory_hook_t *hook)
{
    if (!configSUPPORT_STATIC_ALLOCATION) {
        return create(code, name, depth, NULL, priority);
    }
    if (hook == NULL) {
        /* FreeRTOS would have this memory in its own variables, so it is not charged to the heap. */
        TaskHandle_t task = hirtos_allocate(sizeof *task);
        return task != NULL && launch(task, code, name, depth, NULL, priority, NULL, true) ? task : NULL;
    }
    StaticTask_t *buffer = NULL;
    StackType_t *stack = NULL;
    /* Whatever its configSTACK_DEPTH_TYPE, the hook sets the low end of this. */
    union {
        uint64_t widest;
        uint32_t words;
    } given = {0};
    hook(&buffer, &stack, &given.words);
    return create_static(code, name, given.words, NULL, priority, stack, buffer);
}

BaseType_t xTaskGetStaticBuffers(TaskHandle_t task, StackType_t **stack, StaticTask_t **buffer)
{
    task = __freertos_meant(task);
    if (task->is_static) {
        *stack = task->stack;
        *buffer = (StaticTask_t *)task;
    }
    return task->is_static;
}

void vTaskDelete(TaskHandle_t task)
{
    HIRTOS_CRITICAL_SECTION();
    task = __freertos_meant(task);
    if (&task->task == hirtos_task_self()) {
        REQUIRE(xTaskGetSchedulerState() == taskSCHEDULER_RUNNING,
                "a task must not delete itself while the scheduler is suspended");
        __freertos_linger();
    }
    serials++;
    if (task->handle != task) {
        __os_end(task->handle);
        return;
    }
    task->mark = 0;
    hirtos_object_close(&task->notified);
    hirtos_task_delete(&task->task);
}

void vTaskSuspend(TaskHandle_t task)
{
    HIRTOS_CRITICAL_SECTION();
    task = __freertos_meant(task);
    for (unsigned i = 0; i < configTASK_NOTIFICATION_ARRAY_ENTRIES; i++) {
        if (task->notification_state[i] == WAITING) {
            task->notification_state[i] = NOT_WAITING;
        }
    }
    hirtos_task_suspend(&task->task, HIRTOS_TIMED_OUT);
}

BaseType_t xTaskResumeFromISR(TaskHandle_t task)
{
    BaseType_t woken = pdFALSE;
    EXPECT(task != NULL);
    HIRTOS_CRITICAL_SECTION();
    if (task != NULL && hirtos_task_resume(&__freertos_meant(task)->task)) {
        __freertos_note_woken(__freertos_meant(task), &woken);
    }
    return woken && xTaskGetSchedulerState() != taskSCHEDULER_SUSPENDED;
}

void vTaskResume(TaskHandle_t task)
{
    xTaskResumeFromISR(task);
}

void __freertos_note_woken(TaskHandle_t task, BaseType_t *woken)
{
    if (woken != NULL && hirtos_scheduler_started() &&
        hirtos_thread_priority(task->task.thread) > hirtos_thread_priority(hirtos_thread_current())) {
        *woken = pdTRUE;
    }
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t task)
{
    return hirtos_thread_priority(__freertos_meant(task)->task.thread);
}

UBaseType_t uxTaskBasePriorityGet(TaskHandle_t task)
{
    return __freertos_meant(task)->base_priority;
}

/* A task that lowers its own priority goes behind its new equals. */
void __freertos_apply_priority(TaskHandle_t task)
{
    unsigned before = hirtos_thread_priority(task->task.thread);
    hirtos_thread_set_priority(task->task.thread, configMAX(task->base_priority, task->kept_priority));
    if (configUSE_PREEMPTION && &task->task == hirtos_task_self() && hirtos_thread_priority(task->task.thread) < before) {
        vPortYield();
    }
}

void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority)
{
    HIRTOS_CRITICAL_SECTION();
    task = __freertos_meant(task);
    unsigned before = task->base_priority;
    task->base_priority = grant(priority);
    __freertos_apply_priority(task);
    /* The caller also loses its turn if it raises another above itself, even one that cannot run. */
    if (configUSE_PREEMPTION && task->base_priority > before && hirtos_task_self() != NULL &&
        task->base_priority > hirtos_thread_priority(hirtos_thread_current())) {
        vPortYield();
    }
}

void vTaskSetThreadLocalStoragePointer(TaskHandle_t task, BaseType_t index, void *value)
{
    if (index >= 0 && index < configNUM_THREAD_LOCAL_STORAGE_POINTERS) {
        __freertos_meant(task)->local_storage[index] = value;
    }
}

void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t task, BaseType_t index)
{
    return index >= 0 && index < configNUM_THREAD_LOCAL_STORAGE_POINTERS ? __freertos_meant(task)->local_storage[index]
                                                                         : NULL;
}

void vTaskSetApplicationTaskTag(TaskHandle_t task, TaskHookFunction_t tag)
{
    __freertos_meant(task)->tag = tag;
}

TaskHookFunction_t xTaskGetApplicationTaskTag(TaskHandle_t task)
{
    return __freertos_meant(task)->tag;
}

BaseType_t xTaskCallApplicationTaskHook(TaskHandle_t task, void *parameter)
{
    TaskHookFunction_t tag = xTaskGetApplicationTaskTag(task);
    return tag == NULL ? pdFAIL : tag(parameter);
}

void vTaskSetTaskNumber(TaskHandle_t task, UBaseType_t number)
{
    if (task != NULL) {
        __freertos_meant(task)->number = number;
    }
}

UBaseType_t uxTaskGetTaskNumber(TaskHandle_t task)
{
    return task == NULL ? 0 : __freertos_meant(task)->number;
}
