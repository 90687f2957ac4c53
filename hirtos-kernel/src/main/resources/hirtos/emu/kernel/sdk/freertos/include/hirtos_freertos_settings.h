/* For FreeRTOS.h: gives the settings their defaults. */
#ifndef HIRTOS_FREERTOS_SETTINGS_H
#define HIRTOS_FREERTOS_SETTINGS_H

#include <hirtos_board.h>

/* ---- The scheduler ---- */

#ifndef configCPU_CLOCK_HZ
#define configCPU_CLOCK_HZ HIRTOS_BOARD_CLOCK_HZ
#endif
#ifndef configTICK_RATE_HZ
#define configTICK_RATE_HZ 1000
#endif
#ifndef configMAX_PRIORITIES
#define configMAX_PRIORITIES 32
#endif
#ifndef configUSE_PREEMPTION
#define configUSE_PREEMPTION 1
#endif
#ifndef configUSE_TIME_SLICING
#define configUSE_TIME_SLICING 1
#endif
#ifndef configIDLE_SHOULD_YIELD
#define configIDLE_SHOULD_YIELD 1
#endif
#ifndef configINITIAL_TICK_COUNT
#define configINITIAL_TICK_COUNT 0
#endif
#ifndef configNUMBER_OF_CORES
#define configNUMBER_OF_CORES 1
#endif
#ifndef configTICK_TYPE_WIDTH_IN_BITS
#if defined configUSE_16_BIT_TICKS && configUSE_16_BIT_TICKS
#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_16_BITS
#else
#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_32_BITS
#endif
#endif

/* ---- Tasks and memory ---- */

#ifndef configMINIMAL_STACK_SIZE
#define configMINIMAL_STACK_SIZE 256
#endif
#ifndef configMAX_TASK_NAME_LEN
#define configMAX_TASK_NAME_LEN 16
#endif
#ifndef configIDLE_TASK_NAME
#define configIDLE_TASK_NAME "IDLE"
#endif
#ifndef configTASK_NOTIFICATION_ARRAY_ENTRIES
#define configTASK_NOTIFICATION_ARRAY_ENTRIES (HIRTOS_FREERTOS_UNCONFIGURED ? 8 : 1)
#endif
#ifndef configNUM_THREAD_LOCAL_STORAGE_POINTERS
#define configNUM_THREAD_LOCAL_STORAGE_POINTERS (HIRTOS_FREERTOS_UNCONFIGURED ? 8 : 0)
#endif
#ifndef configGENERATE_RUN_TIME_STATS
#define configGENERATE_RUN_TIME_STATS 0
#endif
#ifndef configRUN_TIME_COUNTER_TYPE
#define configRUN_TIME_COUNTER_TYPE uint32_t
#endif
#ifndef configMESSAGE_BUFFER_LENGTH_TYPE
#define configMESSAGE_BUFFER_LENGTH_TYPE size_t
#endif
#ifndef configSTATS_BUFFER_MAX_LENGTH
#define configSTATS_BUFFER_MAX_LENGTH 0xFFFF
#endif
#ifndef configSUPPORT_DYNAMIC_ALLOCATION
#define configSUPPORT_DYNAMIC_ALLOCATION 1
#endif
#ifndef configSUPPORT_STATIC_ALLOCATION
#define configSUPPORT_STATIC_ALLOCATION HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configAPPLICATION_ALLOCATED_HEAP
#define configAPPLICATION_ALLOCATED_HEAP 0
#endif
#ifndef configHEAP_CLEAR_MEMORY_ON_FREE
#define configHEAP_CLEAR_MEMORY_ON_FREE 0
#endif
#ifndef configTOTAL_HEAP_SIZE
#ifdef HIRTOS_BOARD_ESP32C3
#define configTOTAL_HEAP_SIZE (192 * 1024)
#else
#define configTOTAL_HEAP_SIZE (4 * 1024 * 1024)
#endif
#endif

/* The last parameter of the hooks that give memory is a uint32_t in version 10, and of this type in version 11. */
#ifdef configSTACK_DEPTH_TYPE
#define HIRTOS_FREERTOS_DECLARES_MEMORY_HOOKS 0
#else
#define HIRTOS_FREERTOS_DECLARES_MEMORY_HOOKS 1
#define configSTACK_DEPTH_TYPE uint32_t
#endif

/* ---- Timers. If a configuration is silent about them, their task starts at their first use ---- */

#ifdef configUSE_TIMERS
#define HIRTOS_FREERTOS_STARTS_TIMER_TASK configUSE_TIMERS
#else
#define HIRTOS_FREERTOS_STARTS_TIMER_TASK HIRTOS_FREERTOS_UNCONFIGURED
#define configUSE_TIMERS 1
#endif
#ifndef configTIMER_TASK_PRIORITY
#define configTIMER_TASK_PRIORITY (configMAX_PRIORITIES - 1)
#endif
#ifndef configTIMER_QUEUE_LENGTH
#define configTIMER_QUEUE_LENGTH 32
#endif
#ifndef configTIMER_TASK_STACK_DEPTH
#define configTIMER_TASK_STACK_DEPTH 512
#endif
#ifndef configTIMER_SERVICE_TASK_NAME
#define configTIMER_SERVICE_TASK_NAME "Tmr Svc"
#endif

/* ---- Hooks. Without a configuration, each is called if the application defines it ---- */

#ifndef configUSE_IDLE_HOOK
#define configUSE_IDLE_HOOK HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_TICK_HOOK
#define configUSE_TICK_HOOK HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_MALLOC_FAILED_HOOK
#define configUSE_MALLOC_FAILED_HOOK HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_DAEMON_TASK_STARTUP_HOOK
#define configUSE_DAEMON_TASK_STARTUP_HOOK HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configCHECK_FOR_STACK_OVERFLOW
#define configCHECK_FOR_STACK_OVERFLOW HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifdef configASSERT
#define configASSERT_DEFINED 1
#else
#define configASSERT_DEFINED 0
#if HIRTOS_FREERTOS_UNCONFIGURED
#include <assert.h>
#define configASSERT(condition) assert(condition)
#else
#define configASSERT(condition)
#endif
#endif

/* ---- Settings of this skin's own ---- */

/* 0: a task is unprivileged and reaches no device, unless its priority has portPRIVILEGE_BIT. */
#ifndef configHIRTOS_OPEN_DEVICES
#define configHIRTOS_OPEN_DEVICES 1
#endif

/* 1: a task keeps an inherited priority until it has given all of its mutexes back, as in FreeRTOS itself. */
#ifndef configHIRTOS_KEEP_INHERITED_PRIORITY
#define configHIRTOS_KEEP_INHERITED_PRIORITY 0
#endif

/* ---- The calls are there whatever these say. They are defined for applications that test them ---- */

#ifndef configUSE_TASK_NOTIFICATIONS
#define configUSE_TASK_NOTIFICATIONS 1
#endif
#ifndef configUSE_EVENT_GROUPS
#define configUSE_EVENT_GROUPS 1
#endif
#ifndef configUSE_STREAM_BUFFERS
#define configUSE_STREAM_BUFFERS 1
#endif
#ifndef configENABLE_BACKWARD_COMPATIBILITY
#define configENABLE_BACKWARD_COMPATIBILITY 1
#endif
#ifndef configUSE_MUTEXES
#define configUSE_MUTEXES HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_RECURSIVE_MUTEXES
#define configUSE_RECURSIVE_MUTEXES HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_COUNTING_SEMAPHORES
#define configUSE_COUNTING_SEMAPHORES HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_QUEUE_SETS
#define configUSE_QUEUE_SETS HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_APPLICATION_TASK_TAG
#define configUSE_APPLICATION_TASK_TAG HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_SB_COMPLETED_CALLBACK
#define configUSE_SB_COMPLETED_CALLBACK HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_TRACE_FACILITY
#define configUSE_TRACE_FACILITY HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configUSE_STATS_FORMATTING_FUNCTIONS
#define configUSE_STATS_FORMATTING_FUNCTIONS HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_uxTaskGetStackHighWaterMark
#define INCLUDE_uxTaskGetStackHighWaterMark HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xTaskGetSchedulerState
#define INCLUDE_xTaskGetSchedulerState HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xTaskGetCurrentTaskHandle
#define INCLUDE_xTaskGetCurrentTaskHandle 1
#endif
#ifndef INCLUDE_xTaskResumeFromISR
#define INCLUDE_xTaskResumeFromISR 1
#endif
#ifndef INCLUDE_xTaskGetHandle
#define INCLUDE_xTaskGetHandle HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xTaskGetIdleTaskHandle
#define INCLUDE_xTaskGetIdleTaskHandle HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_uxTaskGetStackHighWaterMark2
#define INCLUDE_uxTaskGetStackHighWaterMark2 HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xQueueGetMutexHolder
#define INCLUDE_xQueueGetMutexHolder HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xSemaphoreGetMutexHolder
#define INCLUDE_xSemaphoreGetMutexHolder INCLUDE_xQueueGetMutexHolder
#endif
#ifndef INCLUDE_xTimerPendFunctionCall
#define INCLUDE_xTimerPendFunctionCall HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xTaskDelayUntil
#ifdef INCLUDE_vTaskDelayUntil
#define INCLUDE_xTaskDelayUntil INCLUDE_vTaskDelayUntil
#else
#define INCLUDE_xTaskDelayUntil HIRTOS_FREERTOS_UNCONFIGURED
#define INCLUDE_vTaskDelayUntil HIRTOS_FREERTOS_UNCONFIGURED
#endif
#endif
#ifndef INCLUDE_vTaskDelay
#define INCLUDE_vTaskDelay HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_vTaskDelete
#define INCLUDE_vTaskDelete HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_vTaskSuspend
#define INCLUDE_vTaskSuspend HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_vTaskPrioritySet
#define INCLUDE_vTaskPrioritySet HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_uxTaskPriorityGet
#define INCLUDE_uxTaskPriorityGet HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_eTaskGetState
#define INCLUDE_eTaskGetState HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef INCLUDE_xTaskAbortDelay
#define INCLUDE_xTaskAbortDelay HIRTOS_FREERTOS_UNCONFIGURED
#endif
#ifndef configQUEUE_REGISTRY_SIZE
#define configQUEUE_REGISTRY_SIZE (HIRTOS_FREERTOS_UNCONFIGURED ? 32 : 0)
#endif
#ifndef configUSE_CO_ROUTINES
#define configUSE_CO_ROUTINES 0
#endif
#ifndef configRUN_ADDITIONAL_TESTS
#define configRUN_ADDITIONAL_TESTS 0
#endif

/* ---- What libraries and heaps written for FreeRTOS expect ---- */

#if defined configUSE_POSIX_ERRNO && configUSE_POSIX_ERRNO
#include <errno.h>
#define FreeRTOS_errno errno
#endif
#ifndef configMIN
#define configMIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef configMAX
#define configMAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#ifndef configPRINTF
#define configPRINTF(arguments)
#endif
#ifndef configPRECONDITION
#define configPRECONDITION(condition) configASSERT(condition)
#endif
#ifndef configENABLE_HEAP_PROTECTOR
#define configENABLE_HEAP_PROTECTOR 0
#endif
#ifndef configLIST_VOLATILE
#define configLIST_VOLATILE
#endif
#ifndef configEXPECTED_IDLE_TIME_BEFORE_SLEEP
#define configEXPECTED_IDLE_TIME_BEFORE_SLEEP 2
#endif
#ifndef mtCOVERAGE_TEST_MARKER
#define mtCOVERAGE_TEST_MARKER()
#endif
#ifndef traceMALLOC
#define traceMALLOC(address, bytes)
#endif
#ifndef traceFREE
#define traceFREE(address, bytes)
#endif

#endif
