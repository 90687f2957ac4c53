/* Queues, semaphores and queue sets. */
#include "queues.h"

FITS(struct QueueDefinition, StaticQueue_t);
_Static_assert(queueSEND_TO_FRONT == HIRTOS_TO_FRONT && queueOVERWRITE == HIRTOS_OVERWRITE, "the places are the same");

static hirtos_object_t *object_of(QueueHandle_t queue)
{
    REQUIRE_LIVE(queue, QUEUE_MARK, "a queue, a semaphore or a mutex");
    return is_mutex(queue) ? __freertos_mutex_object(queue) : &queue->queue.object;
}

static QueueHandle_t open_in(QueueHandle_t queue, UBaseType_t length, UBaseType_t item_bytes, uint8_t *storage,
                             uint8_t type, bool is_static)
{
    *queue = (struct QueueDefinition){.type = type, .is_static = is_static};
    hirtos_status_t status;
    if (is_mutex(queue)) {
        queue->mutex.object = (hirtos_object_t){.level = 1, .limit = 1, .condvar = HIRTOS_NO_HANDLE};
        queue->mutex.holder = HIRTOS_NO_THREAD;
        status = hirtos_lock_open(&queue->mutex.lock, kind_of(queue), NULL, HIRTOS_INHERIT, false);
    } else {
        /* A semaphore may count higher than a queue could. */
        status = hirtos_queue_open(&queue->queue, (hirtos_style_t){kind_of(queue), NULL, false}, item_bytes,
                                   item_bytes == 0 ? 1 : length, storage, NULL);
        queue->queue.object.limit = length;
    }
    queue->mark = status == HIRTOS_OK ? QUEUE_MARK : 0;
    return status == HIRTOS_OK ? queue : NULL;
}

QueueHandle_t xQueueGenericCreate(UBaseType_t length, UBaseType_t item_bytes, uint8_t type)
{
    bool possible = length > 0 && type <= queueQUEUE_TYPE_SET &&
                    item_bytes <= (SIZE_MAX - sizeof(struct QueueDefinition)) / length;
    EXPECT(possible);
    QueueHandle_t queue = possible ? pvPortMalloc(sizeof *queue + length * item_bytes) : NULL;
    if (queue != NULL && open_in(queue, length, item_bytes, (uint8_t *)(queue + 1), type, false) == NULL) {
        vPortFree(queue);
        return NULL;
    }
    return queue;
}

QueueHandle_t xQueueGenericCreateStatic(UBaseType_t length, UBaseType_t item_bytes, uint8_t *storage,
                                        StaticQueue_t *buffer, uint8_t type)
{
    bool possible = length > 0 && type <= queueQUEUE_TYPE_SET && buffer != NULL && (storage == NULL) == (item_bytes == 0);
    EXPECT(possible);
    return possible ? open_in((QueueHandle_t)buffer, length, item_bytes, storage, type, true) : NULL;
}

static SemaphoreHandle_t counting(UBaseType_t limit, UBaseType_t count, StaticSemaphore_t *buffer, bool is_static)
{
    EXPECT(count <= limit);
    uint8_t type = queueQUEUE_TYPE_COUNTING_SEMAPHORE;
    SemaphoreHandle_t semaphore = count > limit ? NULL
                                  : is_static   ? xQueueGenericCreateStatic(limit, 0, NULL, buffer, type)
                                                : xQueueGenericCreate(limit, 0, type);
    if (semaphore != NULL) {
        semaphore->queue.object.level = count;
    }
    return semaphore;
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t limit, UBaseType_t count)
{
    return counting(limit, count, NULL, false);
}

SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t limit, UBaseType_t count, StaticSemaphore_t *buffer)
{
    return counting(limit, count, buffer, true);
}

BaseType_t xQueueGetStaticBuffers(QueueHandle_t queue, uint8_t **storage, StaticQueue_t **buffer)
{
    if (queue->is_static) {
        *buffer = (StaticQueue_t *)queue;
        if (storage != NULL) {
            *storage = is_mutex(queue) ? NULL : queue->queue.items;
        }
    }
    return queue->is_static;
}

BaseType_t xSemaphoreGetStaticBuffer(SemaphoreHandle_t semaphore, StaticSemaphore_t **buffer)
{
    return xQueueGetStaticBuffers(semaphore, NULL, buffer);
}

void vQueueDelete(QueueHandle_t queue)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_object_close(object_of(queue));
    if (is_mutex(queue)) {
        hirtos_lock_close(&queue->mutex.lock);
    }
    queue->mark = 0;
    if (!queue->is_static) {
        vPortFree(queue);
    }
}

/* It lets one sender in, however much room there is. */
BaseType_t xQueueReset(QueueHandle_t queue)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_object_t *object = object_of(queue);
    object->level = 0;
    hirtos_object_wake(object, HIRTOS_GIVERS, HIRTOS_RETRY);
    return pdPASS;
}

static void note_woken(hirtos_object_t *object, uint32_t key, BaseType_t *woken)
{
    if (woken != NULL && hirtos_object_has_urgent_waiter(object, key)) {
        *woken = pdTRUE;
    }
}

static BaseType_t send(QueueHandle_t queue, const void *item, TickType_t ticks, BaseType_t place, BaseType_t *woken)
{
    hirtos_timeout_t timeout = __freertos_strict_timeout(ticks);
    HIRTOS_CRITICAL_SECTION();
    hirtos_object_t *object = object_of(queue);
    bool replaces = place == queueOVERWRITE && object->level == object->limit;
    EXPECT(place != queueOVERWRITE || object->limit == 1);
    if (replaces || object->level < object->limit) {
        note_woken(object, HIRTOS_TAKERS, woken);
    }
    hirtos_status_t status;
    if (is_mutex(queue)) {
        status = __freertos_mutex_give(queue);
    } else {
        REQUIRE(item != NULL || queue->queue.item_bytes == 0, "the item must not be NULL");
        do {
            status = hirtos_queue_put(&timeout, &queue->queue, item, (hirtos_place_t)place, 0);
        } while (status != HIRTOS_OK && __freertos_tries_again(status, &timeout));
    }
    if (status == HIRTOS_OK && queue->set != NULL && !replaces && !send(queue->set, &queue, 0, queueSEND_TO_BACK, woken)) {
        EXPECT(!"a queue set must have room for all of its members' items");
    }
    return status == HIRTOS_OK;
}

BaseType_t xQueueGenericSend(QueueHandle_t queue, const void *item, TickType_t ticks, BaseType_t place)
{
    return send(queue, item, ticks, place, NULL);
}

BaseType_t xQueueGenericSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken, BaseType_t place)
{
    return send(queue, item, 0, place, woken);
}

static BaseType_t receive(QueueHandle_t queue, void *item, TickType_t ticks, bool peek, BaseType_t *woken)
{
    hirtos_timeout_t timeout = __freertos_strict_timeout(ticks);
    HIRTOS_CRITICAL_SECTION();
    hirtos_object_t *object = object_of(queue);
    REQUIRE(item != NULL || is_mutex(queue) || queue->queue.item_bytes == 0, "the buffer for the item must not be NULL");
    if (object->level != 0) {
        note_woken(object, HIRTOS_GIVERS, woken);
    }
    hirtos_status_t status;
    do {
        status = is_mutex(queue) ? __freertos_mutex_take(queue, &timeout, peek)
                                 : hirtos_queue_get(&timeout, &queue->queue, item, peek, NULL);
    } while (status != HIRTOS_OK && __freertos_tries_again(status, &timeout));
    return status == HIRTOS_OK;
}

BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return receive(queue, item, ticks, false, NULL);
}

BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t ticks)
{
    return receive(queue, item, ticks, true, NULL);
}

BaseType_t xQueueReceiveFromISR(QueueHandle_t queue, void *item, BaseType_t *woken)
{
    return receive(queue, item, 0, false, woken);
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
{
    return object_of(queue)->level;
}

UBaseType_t uxQueueGetQueueLength(QueueHandle_t queue)
{
    return object_of(queue)->limit;
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue)
{
    return uxQueueGetQueueLength(queue) - uxQueueMessagesWaiting(queue);
}

UBaseType_t uxQueueGetQueueItemSize(QueueHandle_t queue)
{
    return is_mutex(queue) ? 0 : queue->queue.item_bytes;
}

BaseType_t xQueueIsQueueEmptyFromISR(QueueHandle_t queue)
{
    return uxQueueMessagesWaiting(queue) == 0;
}

BaseType_t xQueueIsQueueFullFromISR(QueueHandle_t queue)
{
    return uxQueueSpacesAvailable(queue) == 0;
}

static void rename_to(QueueHandle_t queue, const char *name)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_condvar_t condvar = object_of(queue)->condvar;
    queue->name = name;
    if (condvar != HIRTOS_NO_HANDLE) {
        hirtos_condvar_set_name(condvar, name);
    }
    if (is_mutex(queue)) {
        hirtos_mutex_set_name(queue->mutex.lock.mutex, name);
    }
}

void vQueueAddToRegistry(QueueHandle_t queue, const char *name)
{
    if (name != NULL) {
        rename_to(queue, name);
    }
}

void vQueueUnregisterQueue(QueueHandle_t queue)
{
    rename_to(queue, NULL);
}

const char *pcQueueGetName(QueueHandle_t queue)
{
    return queue->mark == QUEUE_MARK ? queue->name : NULL;
}

uint8_t ucQueueGetQueueType(QueueHandle_t queue)
{
    return queue->type;
}

void vQueueSetQueueNumber(QueueHandle_t queue, UBaseType_t number)
{
    queue->number = number;
}

UBaseType_t uxQueueGetQueueNumber(QueueHandle_t queue)
{
    return queue->number;
}

/* A set is a queue of its members' handles, one for each item, so only an empty member can come or go. */
static BaseType_t move(QueueSetMemberHandle_t member, QueueSetHandle_t from, QueueSetHandle_t to)
{
    HIRTOS_CRITICAL_SECTION();
    bool possible = object_of(member)->level == 0 && member->set == from;
    member->set = possible ? to : member->set;
    return possible;
}

BaseType_t xQueueAddToSet(QueueSetMemberHandle_t member, QueueSetHandle_t set)
{
    return uxQueueGetQueueItemSize(set) == sizeof member && move(member, NULL, set);
}

BaseType_t xQueueRemoveFromSet(QueueSetMemberHandle_t member, QueueSetHandle_t set)
{
    return move(member, set, NULL);
}

QueueSetMemberHandle_t xQueueSelectFromSet(QueueSetHandle_t set, TickType_t ticks)
{
    QueueSetMemberHandle_t member = NULL;
    REQUIRE(set == NULL || uxQueueGetQueueItemSize(set) == sizeof member, "the handle must be that of a queue set");
    xQueueReceive(set, &member, ticks);
    return member;
}
