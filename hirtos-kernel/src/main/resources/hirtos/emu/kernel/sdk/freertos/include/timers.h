/* Software timers. Commands go through a queue to the timer task, which also runs the callbacks. */
#ifndef TIMERS_H
#define TIMERS_H

#include "task.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmrTimerControl *TimerHandle_t;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t);
typedef void (*PendedFunction_t)(void *, uint32_t);

#if configUSE_TIMERS
#define HIRTOS_FREERTOS_TIMERS
#else
#define HIRTOS_FREERTOS_TIMERS HIRTOS_UNSUPPORTED("it needs the timer task, and configUSE_TIMERS is 0")
#endif

HIRTOS_FREERTOS_TIMERS TimerHandle_t xTimerCreate(const char *name, TickType_t period, BaseType_t reloads, void *id,
                                                  TimerCallbackFunction_t callback);
HIRTOS_FREERTOS_TIMERS TimerHandle_t xTimerCreateStatic(const char *name, TickType_t period, BaseType_t reloads,
                                                        void *id, TimerCallbackFunction_t callback,
                                                        StaticTimer_t *buffer);
BaseType_t xTimerGetStaticBuffer(TimerHandle_t timer, StaticTimer_t **buffer);

BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks);
BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks);
#define xTimerReset xTimerStart

BaseType_t xTimerStartFromISR(TimerHandle_t timer, BaseType_t *woken);
BaseType_t xTimerStopFromISR(TimerHandle_t timer, BaseType_t *woken);
BaseType_t xTimerChangePeriodFromISR(TimerHandle_t timer, TickType_t period, BaseType_t *woken);
#define xTimerResetFromISR xTimerStartFromISR

HIRTOS_FREERTOS_TIMERS BaseType_t xTimerPendFunctionCall(PendedFunction_t function, void *first, uint32_t second,
                                                         TickType_t ticks);
HIRTOS_FREERTOS_TIMERS BaseType_t xTimerPendFunctionCallFromISR(PendedFunction_t function, void *first, uint32_t second,
                                                                BaseType_t *woken);
HIRTOS_FREERTOS_TIMERS TaskHandle_t xTimerGetTimerDaemonTaskHandle(void);

BaseType_t xTimerIsTimerActive(TimerHandle_t timer);
const char *pcTimerGetName(TimerHandle_t timer);
TickType_t xTimerGetPeriod(TimerHandle_t timer);
TickType_t xTimerGetExpiryTime(TimerHandle_t timer);
void *pvTimerGetTimerID(TimerHandle_t timer);
void vTimerSetTimerID(TimerHandle_t timer, void *id);
BaseType_t xTimerGetReloadMode(TimerHandle_t timer);
#define uxTimerGetReloadMode(timer) ((UBaseType_t)xTimerGetReloadMode(timer))
void vTimerSetReloadMode(TimerHandle_t timer, BaseType_t reloads);
void vTimerSetTimerNumber(TimerHandle_t timer, UBaseType_t number);
UBaseType_t uxTimerGetTimerNumber(TimerHandle_t timer);

#if configUSE_DAEMON_TASK_STARTUP_HOOK
void vApplicationDaemonTaskStartupHook(void);
#endif
#if configSUPPORT_STATIC_ALLOCATION && HIRTOS_FREERTOS_DECLARES_MEMORY_HOOKS
void vApplicationGetTimerTaskMemory(StaticTask_t **buffer, StackType_t **stack, uint32_t *depth);
#endif

#ifdef __cplusplus
}
#endif

#endif
