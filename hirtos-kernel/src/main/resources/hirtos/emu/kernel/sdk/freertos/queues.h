/* What queues and mutexes share, since FreeRTOS gives them one type of handle. */
#ifndef HIRTOS_FREERTOS_QUEUES_H
#define HIRTOS_FREERTOS_QUEUES_H

#include "skin.h"

#include "include/semphr.h"

struct QueueDefinition {
    union {
        hirtos_queue_t queue;
        struct {
            hirtos_lock_t lock;
            hirtos_object_t object; /* its level is 1 while the mutex is free; opened only to wait for no holder */
            hirtos_thread_t holder; /* none, too, if main took it or it was reset */
            uint32_t depth;
        } mutex;
    };
    uint32_t mark;
    QueueSetHandle_t set;
    const char *name;
    UBaseType_t number;
    uint8_t type;
    bool is_static;
};

static inline bool is_mutex(QueueHandle_t queue)
{
    return queue->type == queueQUEUE_TYPE_MUTEX || queue->type == queueQUEUE_TYPE_RECURSIVE_MUTEX;
}

static inline const char *kind_of(QueueHandle_t queue)
{
    static const char *const kinds[] = {"queue", "mutex", "semaphore", "semaphore", "recursive mutex", "queue set"};
    return kinds[queue->type];
}

/* ---- mutexes.c: all in a critical section ---- */

/* The object that holds its count, brought up to date. */
hirtos_object_t *__freertos_mutex_object(QueueHandle_t mutex);

hirtos_status_t __freertos_mutex_take(QueueHandle_t mutex, hirtos_timeout_t *timeout, bool peek);
hirtos_status_t __freertos_mutex_give(QueueHandle_t mutex);

#endif
