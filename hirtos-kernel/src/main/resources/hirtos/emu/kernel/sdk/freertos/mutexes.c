/*
 * Both kinds of mutex. Each is a kernel mutex, for inheritance and the detection of deadlock.
 *
 * The kernel hands a released mutex to its first waiter, but in FreeRTOS it stays free until some task runs and takes
 * it. So the waiter only has an offer, and whoever comes first takes the kernel's mutex over.
 */
#include "queues.h"

static hirtos_thread_t caller(void)
{
    hirtos_task_t *self = hirtos_task_self();
    if (self != NULL) {
        return self->thread;
    }
    return hirtos_context() == HIRTOS_IN_THREAD ? hirtos_thread_current() : HIRTOS_NO_THREAD;
}

static void set_free(QueueHandle_t queue)
{
    queue->mutex.holder = HIRTOS_NO_THREAD;
    queue->mutex.depth = 0;
    queue->mutex.object.level = 1;
    hirtos_object_wake(&queue->mutex.object, HIRTOS_TAKERS, HIRTOS_RETRY);
}

/* The kernel takes a mutex from a task that is deleted. */
hirtos_object_t *__freertos_mutex_object(QueueHandle_t queue)
{
    if (queue->mutex.holder != HIRTOS_NO_THREAD) {
        HIRTOS_CRITICAL_SECTION();
        if (queue->mutex.holder != HIRTOS_NO_THREAD && queue->mutex.holder != hirtos_lock_owner(&queue->mutex.lock)) {
            set_free(queue);
        }
    }
    return &queue->mutex.object;
}

/* Under configHIRTOS_KEEP_INHERITED_PRIORITY, and before a release. */
static void count_held(int step)
{
    TaskHandle_t self = configHIRTOS_KEEP_INHERITED_PRIORITY ? __freertos_task(hirtos_task_self()) : NULL;
    if (self != NULL) {
        self->mutexes_held += step;
        if (step < 0) {
            unsigned priority = uxTaskPriorityGet(self);
            self->kept_priority = self->mutexes_held != 0 && priority > self->base_priority ? priority : 0;
            __freertos_apply_priority(self);
        }
    }
}

/* With no holder there is nobody to boost, and no place for the caller in the kernel's mutex. */
static hirtos_status_t wait_for_anyone(QueueHandle_t queue, hirtos_timeout_t *timeout)
{
    hirtos_object_t *object = &queue->mutex.object;
    hirtos_mutex_unclaim(queue->mutex.lock.mutex);
    if (object->condvar == HIRTOS_NO_HANDLE) {
        hirtos_object_open(object, (hirtos_style_t){kind_of(queue), queue->name, false}, 0, 1);
    }
    return HIRTOS_STATUS_OF(hirtos_object_wait(timeout, object, HIRTOS_TAKERS, 0));
}

hirtos_status_t __freertos_mutex_take(QueueHandle_t queue, hirtos_timeout_t *timeout, bool peek)
{
    while (queue->mutex.object.level == 0) {
        if (timeout->remaining == 0) {
            return HIRTOS_TIMED_OUT;
        }
        hirtos_status_t status = queue->mutex.holder == HIRTOS_NO_THREAD ? wait_for_anyone(queue, timeout)
                                                                         : hirtos_lock_acquire(timeout, &queue->mutex.lock);
        if (status != HIRTOS_OK && status != HIRTOS_RETRY) {
            return status;
        }
        __freertos_mutex_object(queue);
    }
    if (peek) {
        hirtos_mutex_unclaim(queue->mutex.lock.mutex);
        return HIRTOS_OK;
    }
    queue->mutex.object.level = 0;
    queue->mutex.depth = 1;
    queue->mutex.holder = caller();
    if (queue->mutex.holder != HIRTOS_NO_THREAD) {
        hirtos_mutex_assign(queue->mutex.lock.mutex, queue->mutex.holder);
        count_held(1);
    }
    return HIRTOS_OK;
}

hirtos_status_t __freertos_mutex_give(QueueHandle_t queue)
{
    if (queue->mutex.object.level != 0) {
        return HIRTOS_FULL;
    }
    if (queue->mutex.holder != HIRTOS_NO_THREAD) {
        bool by_holder = queue->mutex.holder == caller();
        EXPECT(by_holder);
        if (!by_holder) {
            return HIRTOS_NOT_OWNER;
        }
        count_held(-1);
        for (; queue->mutex.depth > 0; queue->mutex.depth--) {
            hirtos_mutex_unclaim(queue->mutex.lock.mutex);
        }
    }
    set_free(queue);
    return HIRTOS_OK;
}

static bool is_held_by_caller(SemaphoreHandle_t mutex)
{
    REQUIRE(mutex != NULL && mutex->mark == QUEUE_MARK && is_mutex(mutex), "the handle must be that of a mutex that exists");
    return __freertos_mutex_object(mutex)->level == 0 && mutex->mutex.depth != 0 && mutex->mutex.holder == caller();
}

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks)
{
    HIRTOS_CRITICAL_SECTION();
    if (!is_held_by_caller(mutex)) {
        return xSemaphoreTake(mutex, ticks);
    }
    mutex->mutex.depth++;
    hirtos_mutex_claim(mutex->mutex.lock.mutex, true, 0);
    return pdPASS;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex)
{
    HIRTOS_CRITICAL_SECTION();
    if (!is_held_by_caller(mutex)) {
        return pdFAIL;
    } else if (mutex->mutex.depth == 1) {
        return xSemaphoreGive(mutex);
    }
    mutex->mutex.depth--;
    hirtos_mutex_unclaim(mutex->mutex.lock.mutex);
    return pdPASS;
}

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t mutex)
{
    HIRTOS_CRITICAL_SECTION();
    bool held = uxSemaphoreGetCount(mutex) == 0 && is_mutex(mutex) && mutex->mutex.holder != HIRTOS_NO_THREAD;
    return held ? __freertos_handle(__freertos_task(hirtos_task_of(mutex->mutex.holder))) : NULL;
}
