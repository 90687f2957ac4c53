/* Semaphores and mutexes. */
#ifndef SEMAPHORE_H
#define SEMAPHORE_H

#include "queue.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef QueueHandle_t SemaphoreHandle_t;

#define semBINARY_SEMAPHORE_QUEUE_LENGTH ((uint8_t)1)
#define semSEMAPHORE_QUEUE_ITEM_LENGTH ((uint8_t)0)
#define semGIVE_BLOCK_TIME ((TickType_t)0)

#define xSemaphoreCreateBinary() xQueueGenericCreate(1, 0, queueQUEUE_TYPE_BINARY_SEMAPHORE)
#define xSemaphoreCreateMutex() xQueueGenericCreate(1, 0, queueQUEUE_TYPE_MUTEX)
#define xSemaphoreCreateRecursiveMutex() xQueueGenericCreate(1, 0, queueQUEUE_TYPE_RECURSIVE_MUTEX)
#define xSemaphoreCreateBinaryStatic(buffer)                                                                           \
    xQueueGenericCreateStatic(1, 0, NULL, buffer, queueQUEUE_TYPE_BINARY_SEMAPHORE)
#define xSemaphoreCreateMutexStatic(buffer) xQueueGenericCreateStatic(1, 0, NULL, buffer, queueQUEUE_TYPE_MUTEX)
#define xSemaphoreCreateRecursiveMutexStatic(buffer)                                                                   \
    xQueueGenericCreateStatic(1, 0, NULL, buffer, queueQUEUE_TYPE_RECURSIVE_MUTEX)

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t limit, UBaseType_t count);
SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t limit, UBaseType_t count, StaticSemaphore_t *buffer);

/* The old form, whose semaphore starts given. */
#define vSemaphoreCreateBinary(semaphore)                                                                              \
    {                                                                                                                  \
        (semaphore) = xSemaphoreCreateCounting(1, 1);                                                                  \
    }

#define vSemaphoreDelete(semaphore) vQueueDelete((QueueHandle_t)(semaphore))
BaseType_t xSemaphoreGetStaticBuffer(SemaphoreHandle_t semaphore, StaticSemaphore_t **buffer);

#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreGive(semaphore) xQueueSend((QueueHandle_t)(semaphore), NULL, 0)
#define xSemaphoreTakeFromISR(semaphore, woken) xQueueReceiveFromISR((QueueHandle_t)(semaphore), NULL, woken)
#define xSemaphoreGiveFromISR(semaphore, woken) xQueueSendFromISR((QueueHandle_t)(semaphore), NULL, woken)
#define uxSemaphoreGetCount(semaphore) uxQueueMessagesWaiting((QueueHandle_t)(semaphore))
#define uxSemaphoreGetCountFromISR uxSemaphoreGetCount

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks);
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex);
TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t mutex);
#define xSemaphoreGetMutexHolderFromISR xSemaphoreGetMutexHolder

/* The names that FreeRTOS's own macros expand to, which some libraries call. */
#define xQueueSemaphoreTake xSemaphoreTake
#define xQueueGiveFromISR xSemaphoreGiveFromISR
#define xQueueTakeMutexRecursive xSemaphoreTakeRecursive
#define xQueueGiveMutexRecursive xSemaphoreGiveRecursive
#define xQueueGetMutexHolder xSemaphoreGetMutexHolder
#define xQueueGetMutexHolderFromISR xSemaphoreGetMutexHolder
#define xQueueCreateCountingSemaphore xSemaphoreCreateCounting
#define xQueueCreateCountingSemaphoreStatic xSemaphoreCreateCountingStatic
#define xQueueCreateMutex(type) xQueueGenericCreate(1, 0, type)
#define xQueueCreateMutexStatic(type, buffer) xQueueGenericCreateStatic(1, 0, NULL, buffer, type)

#ifdef __cplusplus
}
#endif

#endif
