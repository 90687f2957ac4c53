/* Tasks, time, the scheduler and notifications. Where a call takes a task, NULL means the caller. */
#ifndef INC_TASK_H
#define INC_TASK_H

#include "FreeRTOS.h"
#include "list.h"

#ifdef __cplusplus
extern "C" {
#endif

#define tskKERNEL_VERSION_NUMBER "V11.1.0"
#define tskKERNEL_VERSION_MAJOR 11
#define tskKERNEL_VERSION_MINOR 1
#define tskKERNEL_VERSION_BUILD 0

#define tskIDLE_PRIORITY ((UBaseType_t)0)
#define tskDEFAULT_INDEX_TO_NOTIFY 0
#define tskNO_AFFINITY ((UBaseType_t)-1)

#define taskSCHEDULER_SUSPENDED ((BaseType_t)0)
#define taskSCHEDULER_NOT_STARTED ((BaseType_t)1)
#define taskSCHEDULER_RUNNING ((BaseType_t)2)

#define taskYIELD() portYIELD()
#define taskYIELD_WITHIN_API() portYIELD_WITHIN_API()
#define taskVALID_CORE_ID(core) ((BaseType_t)((core) == 0))
#define taskENTER_CRITICAL(...) portENTER_CRITICAL(__VA_ARGS__)
#define taskEXIT_CRITICAL(...) portEXIT_CRITICAL(__VA_ARGS__)
#define vTaskEnterCritical vPortEnterCritical
#define vTaskExitCritical vPortExitCritical
#define vTaskEnterCriticalFromISR portSET_INTERRUPT_MASK_FROM_ISR
#define vTaskExitCriticalFromISR portCLEAR_INTERRUPT_MASK_FROM_ISR
#define vTaskYieldWithinAPI vPortYield
#define taskENTER_CRITICAL_FROM_ISR() portSET_INTERRUPT_MASK_FROM_ISR()
#define taskEXIT_CRITICAL_FROM_ISR(saved) portCLEAR_INTERRUPT_MASK_FROM_ISR(saved)
#define taskDISABLE_INTERRUPTS() portDISABLE_INTERRUPTS()
#define taskENABLE_INTERRUPTS() portENABLE_INTERRUPTS()

typedef struct tskTaskControlBlock *TaskHandle_t;
typedef const struct tskTaskControlBlock *ConstTaskHandle_t;
typedef BaseType_t (*TaskHookFunction_t)(void *);

typedef enum { eRunning, eReady, eBlocked, eSuspended, eDeleted, eInvalid } eTaskState;
typedef enum { eNoAction, eSetBits, eIncrement, eSetValueWithOverwrite, eSetValueWithoutOverwrite } eNotifyAction;

/* Libraries read these to get a tick count that does not wrap. */
typedef struct xTIME_OUT {
    BaseType_t xOverflowCount;
    TickType_t xTimeOnEntering;
} TimeOut_t;

typedef struct xTASK_STATUS {
    TaskHandle_t xHandle;
    const char *pcTaskName;
    UBaseType_t xTaskNumber;
    eTaskState eCurrentState;
    UBaseType_t uxCurrentPriority;
    UBaseType_t uxBasePriority;
    configRUN_TIME_COUNTER_TYPE ulRunTimeCounter;
    StackType_t *pxStackBase;
    StackType_t *pxEndOfStack;
    configSTACK_DEPTH_TYPE usStackHighWaterMark;
} TaskStatus_t;

typedef void (*TaskStatusCallbackFunction_t)(TaskHandle_t, eTaskState, void *context);

/* The stack pointer of a task that is not running is the kernel's. */
#define pxTopOfStack _Pragma("GCC error \"not supported on HiRTOS: pxTopOfStack; use usStackHighWaterMark\"") pxEndOfStack
#define pxCurrentTCB _Pragma("GCC error \"not supported on HiRTOS: pxCurrentTCB; use xTaskGetCurrentTaskHandle\"") pxCurrentTCB

/* ---- Life. A depth is in words ---- */

BaseType_t xTaskCreate(TaskFunction_t code, const char *name, configSTACK_DEPTH_TYPE depth, void *parameters,
                       UBaseType_t priority, TaskHandle_t *created);
TaskHandle_t xTaskCreateStatic(TaskFunction_t code, const char *name, uint32_t depth, void *parameters,
                               UBaseType_t priority, StackType_t *stack, StaticTask_t *buffer);
BaseType_t xTaskGetStaticBuffers(TaskHandle_t task, StackType_t **stack, StaticTask_t **buffer);
void vTaskDelete(TaskHandle_t task);
void vTaskSuspend(TaskHandle_t task);
void vTaskResume(TaskHandle_t task);
BaseType_t xTaskResumeFromISR(TaskHandle_t task);

UBaseType_t uxTaskPriorityGet(TaskHandle_t task);
UBaseType_t uxTaskBasePriorityGet(TaskHandle_t task);
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority);
#define uxTaskPriorityGetFromISR uxTaskPriorityGet
#define uxTaskBasePriorityGetFromISR uxTaskBasePriorityGet

/* ---- Time ---- */

TickType_t xTaskGetTickCount(void);
#define xTaskGetTickCountFromISR xTaskGetTickCount

void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t *previous_wake, TickType_t increment);
#define vTaskDelayUntil(previous_wake, increment) ((void)xTaskDelayUntil(previous_wake, increment))
BaseType_t xTaskAbortDelay(TaskHandle_t task);
void vTaskSetTimeOutState(TimeOut_t *timeout);
BaseType_t xTaskCheckForTimeOut(TimeOut_t *timeout, TickType_t *ticks_left);
BaseType_t xTaskCatchUpTicks(TickType_t ticks);

/* ---- The scheduler ---- */

void vTaskStartScheduler(void);
void vTaskEndScheduler(void);
void vTaskSuspendAll(void);
BaseType_t xTaskResumeAll(void);
BaseType_t xTaskGetSchedulerState(void);

/* ---- Questions ---- */

TaskHandle_t xTaskGetCurrentTaskHandle(void);
TaskHandle_t xTaskGetIdleTaskHandle(void);
TaskHandle_t xTaskGetHandle(const char *name);
#define xTaskGetCurrentTaskHandleForCore(core) ((void)(core), xTaskGetCurrentTaskHandle())
#define xTaskGetIdleTaskHandleForCore(core) ((void)(core), xTaskGetIdleTaskHandle())

char *pcTaskGetName(TaskHandle_t task);
eTaskState eTaskGetState(TaskHandle_t task);
UBaseType_t uxTaskGetNumberOfTasks(void);
UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task);
configSTACK_DEPTH_TYPE uxTaskGetStackHighWaterMark2(TaskHandle_t task);
void vTaskGetInfo(TaskHandle_t task, TaskStatus_t *status, BaseType_t with_stack, eTaskState state);
UBaseType_t uxTaskGetSystemState(TaskStatus_t *statuses, UBaseType_t room, configRUN_TIME_COUNTER_TYPE *total);
UBaseType_t uxTaskCallForEachTask(TaskStatusCallbackFunction_t callback, void *context,
                                  configRUN_TIME_COUNTER_TYPE *total);

/* In the units of portGET_RUN_TIME_COUNTER_VALUE, or without it in microseconds. */
configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimeCounter(TaskHandle_t task);
configRUN_TIME_COUNTER_TYPE ulTaskGetRunTimePercent(TaskHandle_t task);
#define ulTaskGetIdleRunTimeCounter() ulTaskGetRunTimeCounter(xTaskGetIdleTaskHandle())
#define ulTaskGetIdleRunTimePercent() ulTaskGetRunTimePercent(xTaskGetIdleTaskHandle())

void vTaskListTasks(char *text, size_t room);
void vTaskGetRunTimeStatistics(char *text, size_t room);
#define vTaskList(text) vTaskListTasks(text, configSTATS_BUFFER_MAX_LENGTH)
#define vTaskGetRunTimeStats(text) vTaskGetRunTimeStatistics(text, configSTATS_BUFFER_MAX_LENGTH)

/* ---- What an application may attach to a task ---- */

void vTaskSetThreadLocalStoragePointer(TaskHandle_t task, BaseType_t index, void *value);
void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t task, BaseType_t index);
void vTaskSetApplicationTaskTag(TaskHandle_t task, TaskHookFunction_t tag);
TaskHookFunction_t xTaskGetApplicationTaskTag(TaskHandle_t task);
#define xTaskGetApplicationTaskTagFromISR xTaskGetApplicationTaskTag
BaseType_t xTaskCallApplicationTaskHook(TaskHandle_t task, void *parameter);
void vTaskSetTaskNumber(TaskHandle_t task, UBaseType_t number);
UBaseType_t uxTaskGetTaskNumber(TaskHandle_t task);

/* ---- Notifications ---- */

BaseType_t xTaskGenericNotifyFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value, eNotifyAction action,
                                     uint32_t *previous, BaseType_t *woken);
BaseType_t xTaskGenericNotifyWait(UBaseType_t index, uint32_t clear_on_entry, uint32_t clear_on_exit, uint32_t *value,
                                  TickType_t ticks);
uint32_t ulTaskGenericNotifyTake(UBaseType_t index, BaseType_t clear_on_exit, TickType_t ticks);
BaseType_t xTaskGenericNotifyStateClear(TaskHandle_t task, UBaseType_t index);
uint32_t ulTaskGenericNotifyValueClear(TaskHandle_t task, UBaseType_t index, uint32_t bits);

#define xTaskGenericNotify(task, index, value, action, previous)                                                       \
    xTaskGenericNotifyFromISR(task, index, value, action, previous, NULL)
#define vTaskGenericNotifyGiveFromISR(task, index, woken)                                                              \
    ((void)xTaskGenericNotifyFromISR(task, index, 0, eIncrement, NULL, woken))

#define xTaskNotifyIndexed(task, index, value, action) xTaskGenericNotify(task, index, value, action, NULL)
#define xTaskNotifyIndexedFromISR(task, index, value, action, woken)                                                   \
    xTaskGenericNotifyFromISR(task, index, value, action, NULL, woken)
#define xTaskNotifyAndQueryIndexed xTaskGenericNotify
#define xTaskNotifyAndQueryIndexedFromISR xTaskGenericNotifyFromISR
#define xTaskNotifyGiveIndexed(task, index) xTaskGenericNotify(task, index, 0, eIncrement, NULL)
#define vTaskNotifyGiveIndexedFromISR vTaskGenericNotifyGiveFromISR
#define xTaskNotifyWaitIndexed xTaskGenericNotifyWait
#define ulTaskNotifyTakeIndexed ulTaskGenericNotifyTake
#define xTaskNotifyStateClearIndexed xTaskGenericNotifyStateClear
#define ulTaskNotifyValueClearIndexed ulTaskGenericNotifyValueClear

#define xTaskNotify(task, value, action) xTaskNotifyIndexed(task, 0, value, action)
#define xTaskNotifyFromISR(task, value, action, woken) xTaskNotifyIndexedFromISR(task, 0, value, action, woken)
#define xTaskNotifyAndQuery(task, value, action, previous) xTaskGenericNotify(task, 0, value, action, previous)
#define xTaskNotifyAndQueryFromISR(task, value, action, previous, woken)                                               \
    xTaskGenericNotifyFromISR(task, 0, value, action, previous, woken)
#define xTaskNotifyGive(task) xTaskNotifyGiveIndexed(task, 0)
#define vTaskNotifyGiveFromISR(task, woken) vTaskGenericNotifyGiveFromISR(task, 0, woken)
#define xTaskNotifyWait(clear_on_entry, clear_on_exit, value, ticks)                                                   \
    xTaskGenericNotifyWait(0, clear_on_entry, clear_on_exit, value, ticks)
#define ulTaskNotifyTake(clear_on_exit, ticks) ulTaskGenericNotifyTake(0, clear_on_exit, ticks)
#define xTaskNotifyStateClear(task) xTaskGenericNotifyStateClear(task, 0)
#define ulTaskNotifyValueClear(task, bits) ulTaskGenericNotifyValueClear(task, 0, bits)

/* ---- Hooks, which the application defines ---- */

#if configUSE_IDLE_HOOK
void vApplicationIdleHook(void);
#endif
#if configUSE_TICK_HOOK
void vApplicationTickHook(void);
#endif

/* C++ needs this for the linkage. C goes without, since many applications have the name as a signed char *. */
#if configCHECK_FOR_STACK_OVERFLOW && defined __cplusplus
void vApplicationStackOverflowHook(TaskHandle_t task, char *name);
#endif
#if configSUPPORT_STATIC_ALLOCATION && HIRTOS_FREERTOS_DECLARES_MEMORY_HOOKS
void vApplicationGetIdleTaskMemory(StaticTask_t **buffer, StackType_t **stack, uint32_t *depth);
#endif

/* ---- Refused ---- */

typedef struct xMEMORY_REGION {
    void *pvBaseAddress;
    uint32_t ulLengthInBytes;
    uint32_t ulParameters;
} MemoryRegion_t;

typedef struct xTASK_PARAMETERS {
    TaskFunction_t pvTaskCode;
    const char *pcName;
    configSTACK_DEPTH_TYPE usStackDepth;
    void *pvParameters;
    UBaseType_t uxPriority;
    StackType_t *puxStackBuffer;
    MemoryRegion_t xRegions[portNUM_CONFIGURABLE_REGIONS];
    StaticTask_t *pxTaskBuffer;
} TaskParameters_t;

#define HIRTOS_FREERTOS_NO_MPU HIRTOS_UNSUPPORTED("the kernel owns the MPU; use xTaskCreate and hirtos_mmio_window_begin")
HIRTOS_FREERTOS_NO_MPU BaseType_t xTaskCreateRestricted(const TaskParameters_t *, TaskHandle_t *);
HIRTOS_FREERTOS_NO_MPU BaseType_t xTaskCreateRestrictedStatic(const TaskParameters_t *, TaskHandle_t *);
HIRTOS_FREERTOS_NO_MPU void vTaskAllocateMPURegions(TaskHandle_t, const MemoryRegion_t *);
HIRTOS_FREERTOS_NO_MPU void vGrantAccessToKernelObject(void), vRevokeAccessToKernelObject(void);

#define HIRTOS_FREERTOS_NO_SMP HIRTOS_UNSUPPORTED("FreeRTOS tasks all run on core 0")
HIRTOS_FREERTOS_NO_SMP BaseType_t xTaskCreateAffinitySet(TaskFunction_t, const char *, configSTACK_DEPTH_TYPE, void *,
                                                         UBaseType_t, UBaseType_t, TaskHandle_t *);
HIRTOS_FREERTOS_NO_SMP TaskHandle_t xTaskCreateStaticAffinitySet(TaskFunction_t, const char *, uint32_t, void *,
                                                                 UBaseType_t, StackType_t *, StaticTask_t *,
                                                                 UBaseType_t);
HIRTOS_FREERTOS_NO_SMP void vTaskCoreAffinitySet(TaskHandle_t, UBaseType_t);
HIRTOS_FREERTOS_NO_SMP UBaseType_t vTaskCoreAffinityGet(TaskHandle_t);
HIRTOS_FREERTOS_NO_SMP void vTaskPreemptionDisable(TaskHandle_t);
HIRTOS_FREERTOS_NO_SMP void vTaskPreemptionEnable(TaskHandle_t);
HIRTOS_FREERTOS_NO_SMP void xTaskCreateRestrictedAffinitySet(void), xTaskCreateRestrictedStaticAffinitySet(void);

typedef enum { eAbortSleep, eStandardSleep, eNoTasksWaitingTimeout } eSleepModeStatus;

#define HIRTOS_FREERTOS_NO_PORT HIRTOS_UNSUPPORTED("the kernel owns the tick and the context switch")
HIRTOS_FREERTOS_NO_PORT void vTaskStepTick(TickType_t);
HIRTOS_FREERTOS_NO_PORT eSleepModeStatus eTaskConfirmSleepModeStatus(void);
HIRTOS_FREERTOS_NO_PORT BaseType_t xTaskIncrementTick(void);
HIRTOS_FREERTOS_NO_PORT void vTaskSwitchContext(void);
HIRTOS_FREERTOS_NO_PORT void vTaskResetState(void), vTimerResetState(void), vPortHeapResetState(void);

/* FreeRTOS's headers declare these for its own sources and its ports. */
HIRTOS_UNSUPPORTED("FreeRTOS's internal calls")
void pvTaskIncrementMutexHeldCount(void), uxTaskResetEventItemValue(void), vTaskInternalSetTimeOutState(void),
    vTaskMissedYield(void), vTaskPlaceOnEventList(void), vTaskPlaceOnEventListRestricted(void),
    vTaskPlaceOnUnorderedEventList(void), vTaskPriorityDisinheritAfterTimeout(void),
    vTaskRemoveFromUnorderedEventList(void), xTaskPriorityDisinherit(void), xTaskPriorityInherit(void),
    xTaskRemoveFromEventList(void), vQueueWaitForMessageRestricted(void), xTimerCreateTimerTask(void),
    xTimerGenericCommand(void), xTimerGenericCommandFromISR(void), xTimerGenericCommandFromTask(void),
    vEventGroupClearBitsCallback(void), vEventGroupSetBitsCallback(void), pxPortInitialiseStack(void),
    xPortStartScheduler(void), vPortEndScheduler(void);

#ifdef __cplusplus
}
#endif

#endif
