/* The FreeRTOS interface, versions 10 and 11, on HiRTOS. This header reads the settings and completes them. */
#ifndef INC_FREERTOS_H
#define INC_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

#define TICK_TYPE_WIDTH_16_BITS 0
#define TICK_TYPE_WIDTH_32_BITS 1
#define TICK_TYPE_WIDTH_64_BITS 2

#if __has_include("FreeRTOSConfig.h")
#include "FreeRTOSConfig.h"
#define HIRTOS_FREERTOS_UNCONFIGURED 0
#else
#define HIRTOS_FREERTOS_UNCONFIGURED 1
/* The defaults stand in for that file, whose guard libraries test. */
#define FREERTOS_CONFIG_H
#endif

#include "hirtos_freertos_refusals.h"
#include "hirtos_freertos_settings.h"
#include "portable.h"
#include "projdefs.h"

/* Room for the objects that an application allocates itself. Their contents are private. */
typedef struct xSTATIC_TCB {
    uint64_t opaque[14 + (configMAX_TASK_NAME_LEN + 5 * configTASK_NOTIFICATION_ARRAY_ENTRIES +
                          4 * configNUM_THREAD_LOCAL_STORAGE_POINTERS + 7) / 8];
} StaticTask_t;

typedef struct xSTATIC_QUEUE {
    void *opaque[17];
    union {
        void *opaque;
    } u; /* FreeRTOS+POSIX names it in its initializers */
} StaticQueue_t, StaticSemaphore_t;

typedef struct xSTATIC_EVENT_GROUP {
    void *opaque[6];
} StaticEventGroup_t;

typedef struct xSTATIC_TIMER {
    uint64_t opaque[11];
} StaticTimer_t;

typedef struct xSTATIC_STREAM_BUFFER {
    void *opaque[14];
} StaticStreamBuffer_t, StaticMessageBuffer_t;

/* The names from before version 8. */
#if configENABLE_BACKWARD_COMPATIBILITY
#define portTickType TickType_t
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define xTaskHandle TaskHandle_t
#define xQueueHandle QueueHandle_t
#define xSemaphoreHandle SemaphoreHandle_t
#define xQueueSetHandle QueueSetHandle_t
#define xQueueSetMemberHandle QueueSetMemberHandle_t
#define xTimerHandle TimerHandle_t
#define xTimeOutType TimeOut_t
#define xTaskStatusType TaskStatus_t
#define xMemoryRegion MemoryRegion_t
#define xTaskParameters TaskParameters_t
#define xCoRoutineHandle CoRoutineHandle_t
#define xList List_t
#define xListItem ListItem_t
#define pvContainer pxContainer
#define pdTASK_CODE TaskFunction_t
#define pdTASK_HOOK_CODE TaskHookFunction_t
#define tmrTIMER_CALLBACK TimerCallbackFunction_t
#define eTaskStateGet eTaskGetState
#define pcTaskGetTaskName pcTaskGetName
#define pcTimerGetTimerName pcTimerGetName
#define pcQueueGetQueueName pcQueueGetName
#define vTaskGetTaskInfo vTaskGetInfo
#define xTaskGetIdleRunTimeCounter ulTaskGetIdleRunTimeCounter
#endif

#endif
