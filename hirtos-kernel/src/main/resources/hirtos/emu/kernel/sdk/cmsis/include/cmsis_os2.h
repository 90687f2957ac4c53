/*
 * CMSIS-RTOS2, version 2.3, on HiRTOS. Where the interface leaves a choice, the skin makes that of RTX5.
 *
 * Times are ticks. Calls marked "ISR" also work in an interrupt handler, with a time-out of 0. There the others give
 * osErrorISR, or NULL or 0 if they return no status.
 */
#ifndef CMSIS_OS2_H_
#define CMSIS_OS2_H_

#include <stddef.h>
#include <stdint.h>

#ifndef __NO_RETURN
#define __NO_RETURN __attribute__((__noreturn__))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Each "Reserved" constant makes its type a whole word. */
typedef enum {
    osOK = 0,
    osError = -1,
    osErrorTimeout = -2,
    osErrorResource = -3,
    osErrorParameter = -4,
    osErrorNoMemory = -5,
    osErrorISR = -6,
    osErrorSafetyClass = -7,
    osStatusReserved = 0x7FFFFFFF
} osStatus_t;

#define osWaitForever 0xFFFFFFFFU

/* Every kind of attributes starts with these. All zeros gives the defaults, and memory from the heap. */
#define HIRTOS_OS_ATTRIBUTES_                                                                                          \
    const char *name;                                                                                                  \
    uint32_t attr_bits;                                                                                                \
    void *cb_mem;                                                                                                      \
    uint32_t cb_size

/* ---- The kernel ---- */

typedef struct {
    uint32_t api;
    uint32_t kernel;
} osVersion_t;

typedef enum {
    osKernelError = -1,
    osKernelInactive,
    osKernelReady,
    osKernelRunning,
    osKernelLocked,
    osKernelSuspended,
    osKernelReserved = 0x7FFFFFFF
} osKernelState_t;

osStatus_t osKernelInitialize(void);
osStatus_t osKernelStart(void);
osStatus_t osKernelGetInfo(osVersion_t *version, char *id_buf, uint32_t id_size); /* ISR */
osKernelState_t osKernelGetState(void);                                           /* ISR */

/* The lock does not nest. The first two give its state from before, and the third its new one. */
int32_t osKernelLock(void);
int32_t osKernelUnlock(void);
int32_t osKernelRestoreLock(int32_t lock);

/* Stops the tick count, and gives the ticks until something is due. Resuming moves the count on by sleep_ticks. */
uint32_t osKernelSuspend(void);
void osKernelResume(uint32_t sleep_ticks);

uint32_t osKernelGetTickCount(void);     /* ISR */
uint32_t osKernelGetTickFreq(void);      /* ISR */
uint32_t osKernelGetSysTimerCount(void); /* ISR */
uint32_t osKernelGetSysTimerFreq(void);  /* ISR */

osStatus_t osDelay(uint32_t ticks);
osStatus_t osDelayUntil(uint32_t ticks);

/* ---- Threads ---- */

typedef void *osThreadId_t;
typedef void (*osThreadFunc_t)(void *argument);

typedef enum {
    osThreadError = -1,
    osThreadInactive,
    osThreadReady,
    osThreadRunning,
    osThreadBlocked,
    osThreadTerminated,
    osThreadReserved = 0x7FFFFFFF
} osThreadState_t;

typedef enum {
    osPriorityError = -1,
    osPriorityNone = 0,
    osPriorityIdle = 1,
    osPriorityLow = 8,
    osPriorityLow1, osPriorityLow2, osPriorityLow3, osPriorityLow4,
    osPriorityLow5, osPriorityLow6, osPriorityLow7,
    osPriorityBelowNormal = 16,
    osPriorityBelowNormal1, osPriorityBelowNormal2, osPriorityBelowNormal3, osPriorityBelowNormal4,
    osPriorityBelowNormal5, osPriorityBelowNormal6, osPriorityBelowNormal7,
    osPriorityNormal = 24,
    osPriorityNormal1, osPriorityNormal2, osPriorityNormal3, osPriorityNormal4,
    osPriorityNormal5, osPriorityNormal6, osPriorityNormal7,
    osPriorityAboveNormal = 32,
    osPriorityAboveNormal1, osPriorityAboveNormal2, osPriorityAboveNormal3, osPriorityAboveNormal4,
    osPriorityAboveNormal5, osPriorityAboveNormal6, osPriorityAboveNormal7,
    osPriorityHigh = 40,
    osPriorityHigh1, osPriorityHigh2, osPriorityHigh3, osPriorityHigh4,
    osPriorityHigh5, osPriorityHigh6, osPriorityHigh7,
    osPriorityRealtime = 48,
    osPriorityRealtime1, osPriorityRealtime2, osPriorityRealtime3, osPriorityRealtime4,
    osPriorityRealtime5, osPriorityRealtime6, osPriorityRealtime7,
    osPriorityISR = 56,
    osPriorityReserved = 0x7FFFFFFF
} osPriority_t;

#define osThreadDetached 0x0U
#define osThreadJoinable 0x1U
#define osThreadUnprivileged 0x2U
#define osThreadPrivileged 0x4U

/* For an affinity mask. Threads run on processor 0, so a mask must be 0 or include it. */
#define osThreadProcessor(n) (1UL << (n))

#ifndef TZ_MODULEID_T
#define TZ_MODULEID_T
typedef uint32_t TZ_ModuleId_t;
#endif

/* An initializer that lists every member in order has no braces for the union. */
#pragma GCC diagnostic ignored "-Wmissing-braces"

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
    void *stack_mem;
    uint32_t stack_size;
    osPriority_t priority;
    TZ_ModuleId_t tz_module; /* ignored: no board has TrustZone */
    __extension__ union {
        uint32_t affinity_mask;
        uint32_t reserved; /* its name before version 2.3 */
    };
} osThreadAttr_t;

osThreadId_t osThreadNew(osThreadFunc_t func, void *argument, const osThreadAttr_t *attr);
const char *osThreadGetName(osThreadId_t thread_id); /* ISR */
osThreadId_t osThreadGetId(void);                    /* ISR: the thread that was interrupted */
osThreadState_t osThreadGetState(osThreadId_t thread_id);
uint32_t osThreadGetStackSize(osThreadId_t thread_id);
uint32_t osThreadGetStackSpace(osThreadId_t thread_id);
osStatus_t osThreadSetPriority(osThreadId_t thread_id, osPriority_t priority);
osPriority_t osThreadGetPriority(osThreadId_t thread_id);
osStatus_t osThreadSetAffinityMask(osThreadId_t thread_id, uint32_t affinity_mask);
uint32_t osThreadGetAffinityMask(osThreadId_t thread_id);
osStatus_t osThreadYield(void);

/* Either one ends the thread's wait, as a time-out would. */
osStatus_t osThreadSuspend(osThreadId_t thread_id);
osStatus_t osThreadResume(osThreadId_t thread_id);

osStatus_t osThreadDetach(osThreadId_t thread_id);
osStatus_t osThreadJoin(osThreadId_t thread_id);
__NO_RETURN void osThreadExit(void);
osStatus_t osThreadTerminate(osThreadId_t thread_id);
uint32_t osThreadGetCount(void);
uint32_t osThreadEnumerate(osThreadId_t *thread_array, uint32_t array_items);

/* ---- Thread flags and event flags: 31 bits. A result with the top bit set is an error ---- */

#define osFlagsWaitAny 0x0U
#define osFlagsWaitAll 0x1U
#define osFlagsNoClear 0x2U

#define osFlagsError 0x80000000U
#define osFlagsErrorUnknown 0xFFFFFFFFU
#define osFlagsErrorTimeout 0xFFFFFFFEU
#define osFlagsErrorResource 0xFFFFFFFDU
#define osFlagsErrorParameter 0xFFFFFFFCU
#define osFlagsErrorISR 0xFFFFFFFAU
#define osFlagsErrorSafetyClass 0xFFFFFFF9U

uint32_t osThreadFlagsSet(osThreadId_t thread_id, uint32_t flags); /* ISR */
uint32_t osThreadFlagsClear(uint32_t flags);
uint32_t osThreadFlagsGet(void);
uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t timeout);

typedef void *osEventFlagsId_t;

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
} osEventFlagsAttr_t;

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attr);
const char *osEventFlagsGetName(osEventFlagsId_t ef_id);                                               /* ISR */
uint32_t osEventFlagsSet(osEventFlagsId_t ef_id, uint32_t flags);                                      /* ISR */
uint32_t osEventFlagsClear(osEventFlagsId_t ef_id, uint32_t flags);                                    /* ISR */
uint32_t osEventFlagsGet(osEventFlagsId_t ef_id);                                                      /* ISR */
uint32_t osEventFlagsWait(osEventFlagsId_t ef_id, uint32_t flags, uint32_t options, uint32_t timeout); /* ISR */
osStatus_t osEventFlagsDelete(osEventFlagsId_t ef_id);

/* ---- Timers: their callbacks run on one thread, and may block ---- */

typedef void *osTimerId_t;
typedef void (*osTimerFunc_t)(void *argument);
typedef enum { osTimerOnce, osTimerPeriodic } osTimerType_t;

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
} osTimerAttr_t;

osTimerId_t osTimerNew(osTimerFunc_t func, osTimerType_t type, void *argument, const osTimerAttr_t *attr);
const char *osTimerGetName(osTimerId_t timer_id); /* ISR */
osStatus_t osTimerStart(osTimerId_t timer_id, uint32_t ticks);
osStatus_t osTimerStop(osTimerId_t timer_id);
uint32_t osTimerIsRunning(osTimerId_t timer_id);
osStatus_t osTimerDelete(osTimerId_t timer_id);

/* ---- Mutexes ---- */

typedef void *osMutexId_t;

#define osMutexRecursive 0x1U
#define osMutexPrioInherit 0x2U
#define osMutexRobust 0x8U /* without this, it stays locked when its owner ends */

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
} osMutexAttr_t;

osMutexId_t osMutexNew(const osMutexAttr_t *attr);
const char *osMutexGetName(osMutexId_t mutex_id); /* ISR */
osStatus_t osMutexAcquire(osMutexId_t mutex_id, uint32_t timeout);
osStatus_t osMutexRelease(osMutexId_t mutex_id);
osThreadId_t osMutexGetOwner(osMutexId_t mutex_id);
osStatus_t osMutexDelete(osMutexId_t mutex_id);

/* ---- Semaphores ---- */

typedef void *osSemaphoreId_t;

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
} osSemaphoreAttr_t;

osSemaphoreId_t osSemaphoreNew(uint32_t max_count, uint32_t initial_count, const osSemaphoreAttr_t *attr);
const char *osSemaphoreGetName(osSemaphoreId_t semaphore_id);                  /* ISR */
osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore_id, uint32_t timeout); /* ISR */
osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore_id);                   /* ISR */
uint32_t osSemaphoreGetCount(osSemaphoreId_t semaphore_id);                    /* ISR */
osStatus_t osSemaphoreDelete(osSemaphoreId_t semaphore_id);

/* ---- Memory pools ---- */

typedef void *osMemoryPoolId_t;

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
    void *mp_mem;
    uint32_t mp_size;
} osMemoryPoolAttr_t;

osMemoryPoolId_t osMemoryPoolNew(uint32_t block_count, uint32_t block_size, const osMemoryPoolAttr_t *attr);
const char *osMemoryPoolGetName(osMemoryPoolId_t mp_id);           /* ISR */
void *osMemoryPoolAlloc(osMemoryPoolId_t mp_id, uint32_t timeout); /* ISR */
osStatus_t osMemoryPoolFree(osMemoryPoolId_t mp_id, void *block);  /* ISR */
uint32_t osMemoryPoolGetCapacity(osMemoryPoolId_t mp_id);          /* ISR */
uint32_t osMemoryPoolGetBlockSize(osMemoryPoolId_t mp_id);         /* ISR */
uint32_t osMemoryPoolGetCount(osMemoryPoolId_t mp_id);             /* ISR */
uint32_t osMemoryPoolGetSpace(osMemoryPoolId_t mp_id);             /* ISR */
osStatus_t osMemoryPoolDelete(osMemoryPoolId_t mp_id);

/* ---- Message queues: a message goes ahead of those of a lower priority ---- */

typedef void *osMessageQueueId_t;

typedef struct {
    HIRTOS_OS_ATTRIBUTES_;
    void *mq_mem;
    uint32_t mq_size;
} osMessageQueueAttr_t;

osMessageQueueId_t osMessageQueueNew(uint32_t msg_count, uint32_t msg_size, const osMessageQueueAttr_t *attr);
const char *osMessageQueueGetName(osMessageQueueId_t mq_id); /* ISR */
osStatus_t osMessageQueuePut(osMessageQueueId_t mq_id, const void *msg_ptr, uint8_t msg_prio, uint32_t timeout); /* ISR */
osStatus_t osMessageQueueGet(osMessageQueueId_t mq_id, void *msg_ptr, uint8_t *msg_prio, uint32_t timeout);      /* ISR */
uint32_t osMessageQueueGetCapacity(osMessageQueueId_t mq_id); /* ISR */
uint32_t osMessageQueueGetMsgSize(osMessageQueueId_t mq_id);  /* ISR */
uint32_t osMessageQueueGetCount(osMessageQueueId_t mq_id);    /* ISR */
uint32_t osMessageQueueGetSpace(osMessageQueueId_t mq_id);    /* ISR */
osStatus_t osMessageQueueReset(osMessageQueueId_t mq_id);
osStatus_t osMessageQueueDelete(osMessageQueueId_t mq_id);

/* ---- Safety classes, from 0 to 15: a thread cannot create or change an object of a class above its own ---- */

#define osSafetyClass_Pos 16U
#define osSafetyClass_Msk 0x0F0000UL
#define osSafetyClass_Valid 0x100000UL

/* For attr_bits. Without it, an object has the class of its creator. */
#define osSafetyClass(n) (osSafetyClass_Valid | (osSafetyClass_Msk & ((n) << osSafetyClass_Pos)))

#define osSafetyWithSameClass 0x1U
#define osSafetyWithLowerClass 0x2U

#define osErrorId 0xFFFFFFFFU

uint32_t osThreadGetClass(osThreadId_t thread_id); /* ISR */
osStatus_t osKernelProtect(uint32_t safety_class);
osStatus_t osThreadProtectPrivileged(void);

/* The watchdog's handler may call these three too. */
osStatus_t osThreadSuspendClass(uint32_t safety_class, uint32_t mode);
osStatus_t osThreadResumeClass(uint32_t safety_class, uint32_t mode);
osStatus_t osKernelDestroyClass(uint32_t safety_class, uint32_t mode);

/* ---- Thread watchdogs ---- */

/* With 0, it stops. */
osStatus_t osThreadFeedWatchdog(uint32_t ticks);

/* The application's. It runs under the rules of an interrupt handler, and gives the ticks to feed the watchdog with. */
uint32_t osWatchdogAlarm_Handler(osThreadId_t thread_id);

/* ---- Protection zones: every thread is in zone 0, and what would need another fails the build ---- */

uint32_t osThreadGetZone(osThreadId_t thread_id); /* ISR */

#define HIRTOS_OS_NO_ZONES_ _Pragma("GCC error \"not supported on HiRTOS: MPU zones; the kernel owns the MPU, so use memory windows\"")
#define osThreadZone(n) HIRTOS_OS_NO_ZONES_(n)
#define osThreadZone_Pos HIRTOS_OS_NO_ZONES_ 0
#define osThreadZone_Msk HIRTOS_OS_NO_ZONES_ 0
#define osThreadZone_Valid HIRTOS_OS_NO_ZONES_ 0
#define osThreadTerminateZone HIRTOS_OS_NO_ZONES_ osThreadTerminateZone
#define osZoneSetup_Callback HIRTOS_OS_NO_ZONES_ osZoneSetup_Callback
#define osFaultResume _Pragma("GCC error \"not supported on HiRTOS: osFaultResume; use hirtos_fault_handler_set\"") osFaultResume

#ifdef __cplusplus
}
#endif

#endif
