/* Threads. A task has its own small record, so a control block is the application's again as soon as its thread ends. */
#include "skin.h"

/* The registers that RTX5 keeps on a thread's stack, and the least stack that it accepts. */
#define CONTEXT_BYTES 64u
#define LEAST_STACK_BYTES 72u
#define STACK_ALIGNMENT 8u

/* A smaller stack of the application's has no room for the guard, the skin's frames and printf, so the heap gives one. */
#define LEAST_USABLE_STACK_BYTES 1024u

KIND(__os_threads, struct thread, osRtxThread_t, 68, NULL);

bool __os_privilege_protected;

static void run(void *record)
{
    const struct thread *thread = record;
    if (thread->mode == osThreadPrivileged) {
        hirtos_privileged_enter();
    } else if (thread->mode == 0 && OS_PRIVILEGE_MODE) {
        hirtos_reach_devices();
    }
    thread->func(thread->argument);
    osThreadExit();
}

static struct thread *thread_of(hirtos_task_t *task)
{
    return task != NULL && task->entry == run ? task->arg : __os_over_freertos() ? __freertos_id(task) : NULL;
}

struct thread *__os_self(void)
{
    return thread_of(hirtos_task_self());
}

struct thread *__os_thread_of(hirtos_thread_t handle)
{
    return thread_of(hirtos_task_of(handle));
}

bool __os_is_alive(const struct thread *thread)
{
    return thread->task != NULL && hirtos_thread_state(thread->task->thread) != HIRTOS_ENDED;
}

/* ---- Creation ---- */

static bool is_priority(osPriority_t priority)
{
    return priority >= osPriorityIdle && priority <= osPriorityISR;
}

static bool is_affinity(uint32_t mask)
{
    return mask == 0 || (mask & osThreadProcessor(0)) != 0;
}

static bool is_stack(const void *memory, uint32_t bytes)
{
    return bytes == 0 ? memory == NULL
                      : ((uintptr_t)memory | bytes) % STACK_ALIGNMENT == 0 && bytes >= LEAST_STACK_BYTES && bytes <= INT32_MAX;
}

static struct thread *new_thread(const osThreadAttr_t *attr)
{
    osPriority_t priority = attr->priority == osPriorityNone ? osPriorityNormal : attr->priority;
    uint32_t mode = attr->attr_bits & (osThreadPrivileged | osThreadUnprivileged);
    bool privileged = mode == 0 ? OS_PRIVILEGE_MODE : mode == osThreadPrivileged;
    if (!is_priority(priority) || !is_stack(attr->stack_mem, attr->stack_size) || !is_affinity(attr->affinity_mask) ||
        mode == (osThreadPrivileged | osThreadUnprivileged) || (privileged && __os_privilege_protected)) {
        return NULL;
    }
    struct thread *thread = __os_new(&__os_threads, ATTRIBUTES(attr));
    if (thread != NULL) {
        thread->record.object.condvar = thread->end.condvar = HIRTOS_NO_HANDLE;
        thread->stack_size = attr->stack_size != 0 ? attr->stack_size : OS_STACK_SIZE;
        thread->affinity_mask = attr->affinity_mask;
        thread->first_priority = priority;
        thread->joinable = (attr->attr_bits & osThreadJoinable) != 0;
        thread->mode = mode;
    }
    return thread;
}

struct thread *__os_system_thread(const char *name, osPriority_t priority, uint32_t stack_size, uint8_t safety_class)
{
    return new_thread(&(osThreadAttr_t){
        .name = name, .attr_bits = osSafetyClass(safety_class), .stack_size = stack_size, .priority = priority});
}

static void release(hirtos_task_t *task)
{
    hirtos_free(task);
}

bool __os_launch(struct thread *thread, osThreadFunc_t func, void *stack_mem)
{
    hirtos_task_plan_t plan = {
        .name = thread->record.name,
        .entry = run,
        .arg = thread,
        .priority = thread->first_priority,
        .slice_ticks = SLICE_TICKS,
        .stack = thread->stack_size >= LEAST_USABLE_STACK_BYTES ? stack_mem : NULL,
        .stack_bytes = thread->stack_size,
        .release = release,
    };
    hirtos_task_t *task = __os_over_freertos() ? __freertos_adopt(&plan) : hirtos_allocate(sizeof *task);
    if (task == NULL || hirtos_task_create(task, &plan) != HIRTOS_OK) {
        hirtos_free(task);
        return false;
    }
    thread->func = func;
    thread->task = task;
    if (thread->record.name == NULL) {
        hirtos_thread_set_name(task->thread, __os_label(thread));
    }
    return true;
}

osThreadId_t osThreadNew(osThreadFunc_t func, void *argument, const osThreadAttr_t *attr)
{
    static const osThreadAttr_t defaults;
    attr = attr != NULL ? attr : &defaults;
    HIRTOS_CRITICAL_SECTION();
    struct thread *thread = func != NULL ? new_thread(attr) : NULL;
    if (thread == NULL) {
        return NULL;
    }
    thread->argument = argument;
    return __os_opened(&thread->record, __os_launch(thread, func, attr->stack_mem) ? HIRTOS_OK : HIRTOS_NO_MEMORY);
}

void *__os_adopt(hirtos_task_t *task, const char *name, uint32_t stack_bytes)
{
    struct thread *thread = new_thread(&(osThreadAttr_t){.name = name});
    if (thread != NULL) {
        thread->task = task;
        thread->stack_size = stack_bytes;
    }
    return thread;
}

/* ---- Questions ---- */

/* NULL if the id is no thread's, or the caller is a handler. */
static const struct thread *asked_about(osThreadId_t id)
{
    return !__os_in_isr() && __os_is(id, &__os_threads) ? id : NULL;
}

const char *osThreadGetName(osThreadId_t thread_id)
{
    return __os_name(thread_id, &__os_threads);
}

osThreadId_t osThreadGetId(void)
{
    if (hirtos_task_self() != NULL || hirtos_context() <= HIRTOS_IN_THREAD) {
        return __os_self();
    }
    struct thread *interrupted = __os_thread_of(hirtos_thread_current());
    return interrupted != NULL ? interrupted : __os_idle_thread;
}

osThreadState_t osThreadGetState(osThreadId_t thread_id)
{
    static const osThreadState_t states[] = {
        [HIRTOS_RUNNING] = osThreadRunning,        [HIRTOS_READY] = osThreadReady,
        [HIRTOS_WAITING_A_TIME] = osThreadBlocked, [HIRTOS_WAITING_FOR_EVER] = osThreadBlocked,
        [HIRTOS_SUSPENDED] = osThreadBlocked,      [HIRTOS_ENDED] = osThreadTerminated,
    };
    HIRTOS_CRITICAL_SECTION();
    const struct thread *thread = asked_about(thread_id);
    if (thread == NULL) {
        return osThreadError;
    }
    if (thread->task != NULL) {
        return states[hirtos_thread_state(thread->task->thread)];
    }
    return thread->ended ? osThreadTerminated : thread == __os_idle_thread ? osThreadReady : osThreadBlocked;
}

uint32_t osThreadGetStackSize(osThreadId_t thread_id)
{
    HIRTOS_CRITICAL_SECTION();
    const struct thread *thread = asked_about(thread_id);
    return thread != NULL ? thread->stack_size : 0;
}

/* Of the size that was asked for. As on RTX5, a thread that has not overflowed has at least a word left. */
uint32_t osThreadGetStackSpace(osThreadId_t thread_id)
{
    HIRTOS_CRITICAL_SECTION();
    const struct thread *thread = asked_about(thread_id);
    if (thread == NULL) {
        return 0;
    }
    hirtos_thread_stats_t stats = {0};
    if (thread->task != NULL) {
        hirtos_thread_stats(thread->task->thread, &stats);
    }
    uint32_t used = stats.stack_high_water > CONTEXT_BYTES ? stats.stack_high_water : CONTEXT_BYTES;
    return used + sizeof(uint32_t) < thread->stack_size ? thread->stack_size - used : sizeof(uint32_t);
}

osPriority_t osThreadGetPriority(osThreadId_t thread_id)
{
    HIRTOS_CRITICAL_SECTION();
    const struct thread *thread = asked_about(thread_id);
    if (thread == NULL || thread->ended) {
        return osPriorityError;
    }
    return thread->task != NULL ? hirtos_thread_priority(thread->task->thread) : thread->first_priority;
}

uint32_t osThreadGetAffinityMask(osThreadId_t thread_id)
{
    HIRTOS_CRITICAL_SECTION();
    const struct thread *thread = asked_about(thread_id);
    return thread != NULL ? thread->affinity_mask : 0;
}

/* Counts the threads that have not ended, up to a limit, and lists them if there is an array. */
static uint32_t enumerate(osThreadId_t *array, uint32_t most)
{
    HIRTOS_CRITICAL_SECTION();
    if (__os_in_isr()) {
        return 0;
    }
    uint32_t count = 0;
    unsigned cursor = 0;
    for (struct thread *thread; count < most && (thread = __os_next(&__os_threads, &cursor)) != NULL;) {
        if (!thread->ended && array != NULL) {
            array[count] = thread;
        }
        count += !thread->ended;
    }
    return count;
}

uint32_t osThreadGetCount(void)
{
    return enumerate(NULL, UINT32_MAX);
}

uint32_t osThreadEnumerate(osThreadId_t *thread_array, uint32_t array_items)
{
    return thread_array != NULL ? enumerate(thread_array, array_items) : 0;
}

/* ---- Control ---- */

static osStatus_t control(osThreadId_t id, osStatus_t (*action)(struct thread *))
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(id, &__os_threads);
    return status == osOK ? action(id) : status;
}

osStatus_t osThreadSetPriority(osThreadId_t thread_id, osPriority_t priority)
{
    struct thread *thread = thread_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(thread, &__os_threads);
    if (status != osOK || !is_priority(priority)) {
        return status != osOK ? status : osErrorParameter;
    }
    if (!__os_is_alive(thread)) {
        return osErrorResource;
    }
    hirtos_thread_set_priority(thread->task->thread, priority);
    if (__os_over_freertos()) {
        __freertos_note_priority(thread->task, priority);
    }
    return osOK;
}

osStatus_t osThreadSetAffinityMask(osThreadId_t thread_id, uint32_t affinity_mask)
{
    struct thread *thread = thread_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(thread, &__os_threads);
    if (status != osOK || !is_affinity(affinity_mask)) {
        return status != osOK ? status : osErrorParameter;
    }
    if (thread->ended) {
        return osErrorResource;
    }
    thread->affinity_mask = affinity_mask;
    return osOK;
}

osStatus_t osThreadYield(void)
{
    if (__os_in_isr()) {
        return osErrorISR;
    }
    if (__os_state == osKernelRunning) {
        hirtos_thread_yield();
    }
    return osOK;
}

/* Nothing could take over from a thread that has locked or suspended the kernel. */
static bool can_stop(const struct thread *thread)
{
    return thread->task != NULL && (thread != __os_self() || __os_state == osKernelRunning);
}

osStatus_t __os_suspend(struct thread *thread)
{
    if (!can_stop(thread) || !__os_is_alive(thread)) {
        return osErrorResource;
    }
    hirtos_task_suspend(thread->task, HIRTOS_ABORTED);
    return osOK;
}

osStatus_t osThreadSuspend(osThreadId_t thread_id)
{
    return control(thread_id, __os_suspend);
}

osStatus_t __os_resume(struct thread *thread)
{
    hirtos_task_t *task = thread->task;
    return task != NULL && (hirtos_task_resume(task) || hirtos_thread_wake(task->thread, HIRTOS_ABORTED)) ? osOK : osErrorResource;
}

osStatus_t osThreadResume(osThreadId_t thread_id)
{
    return control(thread_id, __os_resume);
}

/* ---- Ending ---- */

static void discard(struct thread *thread)
{
    __os_idle_thread = thread == __os_idle_thread ? NULL : __os_idle_thread;
    __os_timer_thread = thread == __os_timer_thread ? NULL : __os_timer_thread;
    __os_free(&thread->record);
}

osStatus_t __os_terminate(struct thread *thread)
{
    if (!can_stop(thread)) {
        return osErrorResource;
    }
    hirtos_task_t *task = thread->task;
    __os_alarm_stop(&thread->watchdog);
    __os_orphan_mutexes(thread);
    hirtos_object_close(&thread->end);
    __os_close(&thread->record);
    thread->task = NULL;
    thread->ended = true;
    if (!thread->joinable) {
        discard(thread);
    }
    hirtos_task_delete(task);
    return osOK;
}

osStatus_t osThreadTerminate(osThreadId_t thread_id)
{
    return control(thread_id, __os_terminate);
}

/* RTX5 hangs if the caller is no thread, or has locked the kernel. Here the first is reported, and the lock is undone. */
void osThreadExit(void)
{
    struct thread *self = __os_self();
    if (self != NULL) {
        osKernelResume(0);
        hirtos_critical_enter();
        __os_state = osKernelRunning;
        __os_terminate(self);
    }
    hirtos_thread_exit();
}

void __os_end(void *id)
{
    if (id == __os_self()) {
        osThreadExit();
    }
    __os_terminate(id);
}

static osStatus_t detach(struct thread *thread)
{
    if (!thread->joinable) {
        return osErrorResource;
    }
    thread->joinable = false;
    if (thread->ended) {
        discard(thread);
    }
    return osOK;
}

osStatus_t osThreadDetach(osThreadId_t thread_id)
{
    return control(thread_id, detach);
}

/* The join detaches the thread, so there is only ever one joiner, and the thread's end frees its control block. */
static osStatus_t join(struct thread *thread)
{
    if (!thread->joinable || thread->ended) {
        return detach(thread);
    }
    if (thread == __os_self() || __os_state != osKernelRunning ||
        hirtos_object_open(&thread->end, (hirtos_style_t){"end of thread", __os_label(thread), true}, 0, 0) != HIRTOS_OK) {
        return osErrorResource;
    }
    thread->joinable = false;
    struct wait wait = {.on = &thread->record, .ticks = osWaitForever};
    hirtos_status_t status;
    do {
        status = HIRTOS_STATUS_OF(hirtos_object_wait(&wait.timeout, &thread->end, HIRTOS_TAKERS, 0));
    } while (__os_again(&wait, status));
    return status == HIRTOS_CLOSED ? osOK : osErrorResource;
}

osStatus_t osThreadJoin(osThreadId_t thread_id)
{
    return control(thread_id, join);
}
