/* What the FreeRTOS skin's sources share. */
#ifndef HIRTOS_FREERTOS_SKIN_H
#define HIRTOS_FREERTOS_SKIN_H

/* An application's configASSERT often counts on these. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <hirtos_skin.h>

#include "include/task.h"

/* The application's configASSERT hears of a misuse that the call survives. */
#define EXPECT(condition)                                                                                              \
    do {                                                                                                               \
        if (configASSERT_DEFINED) {                                                                                    \
            configASSERT(condition);                                                                                   \
        }                                                                                                              \
    } while (0)

/* One that it cannot survive ends the run. The rule is printed first, since many a configASSERT hangs in silence. */
#define REQUIRE(condition, rule)                                                                                       \
    do {                                                                                                               \
        if (__builtin_expect(!(condition), 0)) {                                                                       \
            fputs("FreeRTOS: " rule "\n", stderr);                                                                     \
            EXPECT(condition);                                                                                         \
            __builtin_trap();                                                                                          \
        }                                                                                                              \
    } while (0)

/* Every object has one while it exists, so that a stale or mistaken handle is refused. */
enum { TASK_MARK = 0x5441534b, QUEUE_MARK, GROUP_MARK, TIMER_MARK, STREAM_MARK };

#define REQUIRE_LIVE(handle, its_mark, what)                                                                           \
    REQUIRE((handle) != NULL && (handle)->mark == (its_mark), "the handle must be that of " what " that exists")

#define FITS(private, public)                                                                                          \
    _Static_assert(sizeof(private) <= sizeof(public) && _Alignof(private) <= _Alignof(public), #public " is too small")

enum notification_state { NOT_WAITING, WAITING, PENDING };

struct tskTaskControlBlock {
    hirtos_task_t task;
    hirtos_object_t notified; /* what the console says that it waits on; opened at the first wait */
    uint32_t mark;
    TaskHandle_t handle; /* what the application knows it by: this block, or the id of a CMSIS-RTOS2 thread */
    TaskFunction_t code;
    void *parameters;
    StackType_t *stack; /* the application's, if it gave one */
    uint32_t depth;
    uint32_t serial;
    UBaseType_t number;
    TaskHookFunction_t tag;
#if configGENERATE_RUN_TIME_STATS
    double run_time;     /* by the application's counter */
    uint64_t counted_us; /* how much of its time on the core that covers */
#endif
    uint16_t mutexes_held;
    uint8_t base_priority;
    uint8_t kept_priority; /* under configHIRTOS_KEEP_INHERITED_PRIORITY */
    bool is_static;
    bool privileged;
    bool interrupts_disabled;
    void *local_storage[configNUM_THREAD_LOCAL_STORAGE_POINTERS];
    uint32_t notification[configTASK_NOTIFICATION_ARRAY_ENTRIES];
    uint8_t notification_state[configTASK_NOTIFICATION_ARRAY_ENTRIES];
    char name[configMAX_TASK_NAME_LEN];
};

/* ---- tasks.c ---- */

/* NULL unless it is a FreeRTOS task. */
TaskHandle_t __freertos_task(hirtos_task_t *task);

/* Goes through the tasks, the oldest first, from and to NULL. Call it in a section. */
TaskHandle_t __freertos_task_after(TaskHandle_t previous);

/* The one that runs, was interrupted or will run first. NULL if that is no task. */
TaskHandle_t __freertos_current(void);

/* NULL unless the handle is that of a task that exists. It reads nothing through the handle. */
TaskHandle_t __freertos_find(TaskHandle_t handle);

/* What the application is given for a task, or for NULL. */
static inline TaskHandle_t __freertos_handle(TaskHandle_t task)
{
    return task != NULL ? task->handle : NULL;
}

/* The task that a handle means, which for NULL is the current one. */
TaskHandle_t __freertos_meant(TaskHandle_t task);

/* Sets `woken`, unless it is NULL, if the task is more urgent than the current one. */
void __freertos_note_woken(TaskHandle_t task, BaseType_t *woken);

/* Gives the kernel the task's base priority, or the one that it keeps. */
void __freertos_apply_priority(TaskHandle_t task);

typedef void memory_hook_t(StaticTask_t **buffer, StackType_t **stack, uint32_t *depth);

/* Creates the idle task or the timer task, in the memory that the hook gives if there is one. */
TaskHandle_t __freertos_create_service(TaskFunction_t code, const char *name, uint32_t depth, UBaseType_t priority,
                                       memory_hook_t *hook);

/* How often a task has been given the idle task's priority. The idle task itself counts once. */
extern volatile unsigned __freertos_lowest_given;

/* ---- scheduler.c ---- */

/* The caller is about to delete itself, and counts as a task until the idle task has run. */
void __freertos_linger(void);
extern volatile UBaseType_t __freertos_lingering;

/* The tick count without its wrap or its initial value. It stands still while the scheduler is suspended. */
uint64_t __freertos_now(void);

/* While the scheduler is suspended, nothing waits. */
hirtos_timeout_t __freertos_timeout(TickType_t ticks);

/* The same, for the calls that must not be asked to wait then. */
hirtos_timeout_t __freertos_strict_timeout(TickType_t ticks);

/*
 * Whether an attempt that ended with this status is made again. Suspension interrupts a wait without ending it, and a
 * task whose wait has timed out or been aborted still gets what has arrived by the time that it runs.
 */
bool __freertos_tries_again(hirtos_status_t status, hirtos_timeout_t *timeout);

/* ---- status.c ---- */

void __freertos_start_run_time(void);

/* ---- notifications.c ---- */

/* Waits once for a notification, as a waiter of the object. Call it in a critical section. */
hirtos_status_t __freertos_await(TaskHandle_t self, UBaseType_t index, hirtos_object_t *object, uint32_t key,
                                 hirtos_timeout_t *timeout);

/* ---- timers.c ---- */

void __freertos_start_timer_task(void);

/* ---- heap.c ---- */

/* For a stack, which the library allocates: counts it against the heap. False, after the hook, if it does not fit. */
bool __freertos_charge_heap(size_t bytes);
void __freertos_refund_heap(size_t bytes);
void __freertos_out_of_memory(void);

#endif
