/* Starting, stopping and suspending the scheduler; time; the idle task and the hooks. */
#include "skin.h"

#include "threads.h"

#include <limits.h>
#include <setjmp.h>
#include <unistd.h>

/* That of any run which a fault ends. */
#define FAULT_STATUS 125

_Static_assert(configTICK_RATE_HZ >= 1 && configTICK_RATE_HZ <= 100000,
               "not supported on HiRTOS: configTICK_RATE_HZ must be from 1 to 100000");

__attribute__((weak)) void vApplicationIdleHook(void);
__attribute__((weak)) void vApplicationTickHook(void);
__attribute__((weak)) void vApplicationStackOverflowHook(TaskHandle_t task, char *name);
__attribute__((weak)) memory_hook_t vApplicationGetIdleTaskMemory;
#pragma weak __os_start

volatile UBaseType_t __freertos_lingering;

static TaskHandle_t idle;
static hirtos_object_t idle_work;
static unsigned suspensions;
static uint64_t suspended_at;
static jmp_buf start_call;
static bool ended;

/* After CMSIS-RTOS2's, so that an application which uses both has the tick of its FreeRTOSConfig.h. */
static __attribute__((constructor(102))) void begin(void)
{
    uint32_t rate = configTICK_RATE_HZ;
    hirtos_skin_begin((1000000 + rate / 2) / rate, HIRTOS_WIDE_PRIORITIES | HIRTOS_ROTATING |
                                                       (configUSE_PREEMPTION ? 0 : HIRTOS_COOPERATIVE));
}

/* Without a hook it sleeps, so that the kernel can skip idle time and can tell when nothing will ever run again. */
static void run_idle(void *unused)
{
    (void)unused;
    for (;;) {
        if (__freertos_lingering != 0) {
            HIRTOS_CRITICAL_SECTION();
            hirtos_task_reap();
            __freertos_lingering = 0;
        }
        if (configUSE_IDLE_HOOK && vApplicationIdleHook != NULL) {
            /* A kernel call in every round would make idle time the slowest to emulate, so it is made only if it may matter. */
            if ((configIDLE_SHOULD_YIELD && __freertos_lowest_given > 1) || !configUSE_PREEMPTION) {
                hirtos_thread_yield();
            }
            vApplicationIdleHook();
        } else {
            HIRTOS_CRITICAL_SECTION();
            if (__freertos_lingering == 0) {
                hirtos_object_wait(HIRTOS_TICKS(HIRTOS_FOREVER), &idle_work, HIRTOS_TAKERS, 0);
            }
        }
    }
}

void __freertos_linger(void)
{
    __freertos_lingering++;
    hirtos_object_wake(&idle_work, HIRTOS_TAKERS, HIRTOS_OK);
}

TaskHandle_t xTaskGetIdleTaskHandle(void)
{
    return idle;
}

/* The task is gone, and with it whatever it was doing, so the run ends if the hook returns. */
static void on_overflow(hirtos_thread_t thread, hirtos_fault_t fault)
{
    (void)fault;
    TaskHandle_t task = __freertos_task(hirtos_task_of(thread));
    if (task != NULL) {
        vApplicationStackOverflowHook(task->handle, task->name);
    }
    _exit(FAULT_STATUS);
}

void vTaskStartScheduler(void)
{
    REQUIRE(!hirtos_scheduler_started(), "the scheduler is started only once");
    hirtos_object_open(&idle_work, (hirtos_style_t){"event", "a task deletes itself", false}, 0, 0);
    idle = __freertos_create_service(run_idle, configIDLE_TASK_NAME, configMINIMAL_STACK_SIZE, tskIDLE_PRIORITY,
                                     vApplicationGetIdleTaskMemory);
    EXPECT(idle != NULL);
    if (idle == NULL) {
        return;
    }
    if (HIRTOS_FREERTOS_STARTS_TIMER_TASK) {
        __freertos_start_timer_task();
    }
    if (configUSE_TICK_HOOK && vApplicationTickHook != NULL) {
        hirtos_tick_hook_set(vApplicationTickHook);
    }
    if (configCHECK_FOR_STACK_OVERFLOW != 0 && vApplicationStackOverflowHook != NULL) {
        hirtos_extend(HIRTOS_CONTAIN_ONLY_OVERFLOWS);
        hirtos_fault_handler_set(on_overflow);
    }
    __freertos_start_run_time();
    vPortEnableInterrupts();
    if (__os_start != NULL) {
        __os_start();
    }
    if (setjmp(start_call) == 0) {
        hirtos_start_scheduler();
    }
}

/* Handlers run on main's stack, below its frames, so one can go back to them. It never returns, so no task runs again. */
static void return_to_main(void)
{
    ended = true;
    suspensions = 0;
    longjmp(start_call, 1);
}

void vTaskEndScheduler(void)
{
    hirtos_critical_enter();
    for (TaskHandle_t task = NULL; (task = __freertos_task_after(task)) != NULL;) {
        vTaskSuspend(task);
    }
    hirtos_tick_hook_set(return_to_main);
    hirtos_sleep(HIRTOS_TICKS(HIRTOS_FOREVER));
    hirtos_critical_exit();
}

void vTaskSuspendAll(void)
{
    hirtos_preemption_disable();
    if (suspensions == 0) {
        suspended_at = hirtos_ticks();
        portMEMORY_BARRIER();
    }
    suspensions++;
}

BaseType_t xTaskResumeAll(void)
{
    REQUIRE(suspensions != 0, "xTaskResumeAll needs a vTaskSuspendAll to match");
    suspensions--;
    return hirtos_preemption_enable() && configUSE_PREEMPTION;
}

BaseType_t xTaskGetSchedulerState(void)
{
    if (ended || !hirtos_scheduler_started()) {
        return taskSCHEDULER_NOT_STARTED;
    }
    return suspensions != 0 ? taskSCHEDULER_SUSPENDED : taskSCHEDULER_RUNNING;
}

void vPortYield(void)
{
    if (hirtos_task_self() != NULL || hirtos_context() == HIRTOS_IN_THREAD) {
        hirtos_thread_yield();
    }
}

BaseType_t xPortIsInsideInterrupt(void)
{
    return hirtos_context() == HIRTOS_IN_HANDLER;
}

void vPortEnterCritical(void)
{
    hirtos_critical_enter();
}

void vPortExitCritical(void)
{
    hirtos_critical_exit();
}

UBaseType_t ulPortSetInterruptMask(void)
{
    hirtos_critical_enter();
    return 0;
}

/* Unlike critical sections, these two do not nest. */
static void set_interrupts_disabled(bool disabled)
{
    static bool outside_tasks;
    TaskHandle_t self = __freertos_task(hirtos_task_self());
    bool *state = self != NULL ? &self->interrupts_disabled : &outside_tasks;
    if (*state != disabled) {
        *state = disabled;
        disabled ? hirtos_critical_enter() : hirtos_critical_exit();
    }
}

void vPortDisableInterrupts(void)
{
    set_interrupts_disabled(true);
}

void vPortEnableInterrupts(void)
{
    set_interrupts_disabled(false);
}

uint64_t __freertos_now(void)
{
    return suspensions != 0 ? suspended_at : hirtos_ticks();
}

TickType_t xTaskGetTickCount(void)
{
    return (TickType_t)(__freertos_now() + (TickType_t)(configINITIAL_TICK_COUNT));
}

hirtos_timeout_t __freertos_timeout(TickType_t ticks)
{
    return hirtos_timeout(suspensions != 0 ? 0 : ticks == portMAX_DELAY ? HIRTOS_FOREVER : ticks);
}

hirtos_timeout_t __freertos_strict_timeout(TickType_t ticks)
{
    EXPECT(suspensions == 0 || ticks == 0);
    return __freertos_timeout(ticks);
}

bool __freertos_tries_again(hirtos_status_t status, hirtos_timeout_t *timeout)
{
    if (status == HIRTOS_ABORTED) {
        *timeout = hirtos_timeout(0);
        return true;
    }
    bool has_waited = timeout->elapsed != 0;
    timeout->elapsed = 0;
    return status == HIRTOS_TIMED_OUT && (timeout->remaining != 0 || has_waited);
}

/* Even portMAX_DELAY is only a number of ticks here. */
static void sleep_for(TickType_t ticks)
{
    REQUIRE(suspensions == 0, "a task must not delay while the scheduler is suspended");
    hirtos_status_t status = hirtos_sleep(HIRTOS_TICKS(ticks));
    REQUIRE(status != HIRTOS_CANNOT_BLOCK, "only a task can delay, and neither main nor a handler is one");
}

void vTaskDelay(TickType_t ticks)
{
    ticks == 0 ? vPortYield() : sleep_for(ticks);
}

BaseType_t xTaskDelayUntil(TickType_t *previous_wake, TickType_t increment)
{
    EXPECT(increment > 0);
    {
        HIRTOS_CRITICAL_SECTION();
        TickType_t gone = xTaskGetTickCount() - *previous_wake;
        *previous_wake += increment;
        if (gone < increment) {
            sleep_for(increment - gone);
            return pdTRUE;
        }
    }
    vPortYield();
    return pdFALSE;
}

BaseType_t xTaskAbortDelay(TaskHandle_t task)
{
    HIRTOS_CRITICAL_SECTION();
    task = __freertos_meant(task);
    return task != idle && hirtos_thread_wake(task->task.thread, HIRTOS_ABORTED);
}

void vTaskSetTimeOutState(TimeOut_t *timeout)
{
    uint64_t count = __freertos_now() + (TickType_t)(configINITIAL_TICK_COUNT);
    /* In two steps, since a tick count may itself have 64 bits. */
    timeout->xOverflowCount = count >> (CHAR_BIT * sizeof(TickType_t) - 1) >> 1;
    timeout->xTimeOnEntering = count;
}

BaseType_t xTaskCheckForTimeOut(TimeOut_t *timeout, TickType_t *ticks_left)
{
    if (*ticks_left == portMAX_DELAY) {
        return pdFALSE;
    }
    TimeOut_t before = *timeout;
    vTaskSetTimeOutState(timeout);
    TickType_t gone = timeout->xTimeOnEntering - before.xTimeOnEntering;
    bool lapped = timeout->xOverflowCount - before.xOverflowCount > (timeout->xTimeOnEntering < before.xTimeOnEntering);
    *ticks_left = !lapped && gone < *ticks_left ? *ticks_left - gone : 0;
    return *ticks_left == 0;
}

/* The kernel's time cannot jump, so the ticks pass while no task runs. */
BaseType_t xTaskCatchUpTicks(TickType_t ticks)
{
    vTaskSuspendAll();
    while (hirtos_ticks() - suspended_at < ticks) {
    }
    return xTaskResumeAll();
}
