/* A ring of items. Each thread copies its own item, so stacks can stay private, unless the queue hands over. */
#include "library.h"

#include <stdlib.h>
#include <string.h>

/* What a waiter wants done, on its own stack. The datum of its wait points here. */
struct request {
    void *item;
    hirtos_place_t place;
    bool peek;
    uint8_t rank;
};

hirtos_status_t hirtos_queue_open(hirtos_queue_t *queue, hirtos_style_t style, size_t item_bytes, uint32_t capacity,
                                  void *storage, uint8_t *ranks)
{
    size_t bytes;
    if (capacity == 0 || capacity > INT32_MAX || __builtin_mul_overflow(item_bytes, capacity, &bytes)) {
        return HIRTOS_INVALID;
    }
    *queue = (hirtos_queue_t){.items = storage, .ranks = ranks, .item_bytes = item_bytes};
    if (storage == NULL && bytes != 0) {
        queue->owns_items = true;
        if ((queue->items = malloc(bytes)) == NULL) {
            return HIRTOS_NO_MEMORY;
        }
    }
    hirtos_status_t status = hirtos_object_open(&queue->object, style, 0, capacity);
    if (status != HIRTOS_OK) {
        hirtos_queue_destroy(queue);
    }
    return status;
}

hirtos_status_t hirtos_queue_init(hirtos_queue_t *queue, const char *name, size_t item_bytes, uint32_t capacity,
                                  void *storage)
{
    return hirtos_queue_open(queue, (hirtos_style_t){"queue", name, false}, item_bytes, capacity, storage, NULL);
}

void hirtos_queue_destroy(hirtos_queue_t *queue)
{
    void *owned = queue->owns_items ? queue->items : NULL;
    queue->owns_items = false;
    hirtos_object_close(&queue->object);
    free(owned);
}

static uint32_t slot(const hirtos_queue_t *queue, uint32_t position)
{
    uint32_t index = queue->head + position;
    return index < queue->object.limit ? index : index - queue->object.limit;
}

static unsigned char *item_in(const hirtos_queue_t *queue, uint32_t index)
{
    return queue->items + index * queue->item_bytes;
}

static void store(hirtos_queue_t *queue, uint32_t index, const void *item, uint8_t rank)
{
    memcpy(item_in(queue, index), item, queue->item_bytes);
    if (queue->ranks != NULL) {
        queue->ranks[index] = rank;
    }
}

/* The queue has room. */
static void insert(hirtos_queue_t *queue, const struct request *request)
{
    uint32_t position = queue->object.level++;
    if (request->place == HIRTOS_TO_FRONT) {
        queue->head = slot(queue, queue->object.limit - 1);
        position = 0;
    }
    for (; queue->ranks != NULL && position > 0; position--) {
        uint32_t ahead = slot(queue, position - 1);
        if (queue->ranks[ahead] >= request->rank) {
            break;
        }
        store(queue, slot(queue, position), item_in(queue, ahead), queue->ranks[ahead]);
    }
    store(queue, slot(queue, position), request->item, request->rank);
}

/* The queue has an item. */
static void extract(hirtos_queue_t *queue, struct request *request)
{
    memcpy(request->item, item_in(queue, queue->head), queue->item_bytes);
    request->rank = queue->ranks != NULL ? queue->ranks[queue->head] : 0;
    if (!request->peek) {
        queue->head = slot(queue, 1);
        queue->object.level--;
    }
}

/* Lets the most urgent waiter of a side have the item or the room that there is. False: there is no such waiter. */
static bool serve(hirtos_queue_t *queue, uint32_t side)
{
    if (!queue->object.hands_over) {
        return hirtos_object_wake(&queue->object, side, HIRTOS_RETRY);
    }
    struct request *request;
    do {
        uint32_t datum;
        hirtos_thread_t waiter = __hirtos_first_waiter(&queue->object, side, &datum);
        if (waiter == HIRTOS_NO_THREAD) {
            queue->object.awaited &= ~side;
            return false;
        }
        request = (struct request *)datum;
        if (side == HIRTOS_GIVERS) {
            insert(queue, request);
        } else {
            extract(queue, request);
        }
        hirtos_thread_wake(waiter, HIRTOS_OK);
    } while (request->peek);
    return true;
}

hirtos_status_t hirtos_queue_put(hirtos_timeout_t *timeout, hirtos_queue_t *queue, const void *item,
                                 hirtos_place_t place, uint8_t rank)
{
    struct request request = {.item = (void *)item, .place = place, .rank = rank};
    hirtos_object_t *object = &queue->object;
    HIRTOS_CRITICAL_SECTION();
    if (place == HIRTOS_OVERWRITE && object->level == object->limit && object->level != 0) {
        object->level--;
    }
    while (object->level == object->limit) {
        hirtos_result_t result = hirtos_object_wait(timeout, object, HIRTOS_GIVERS, (uint32_t)&request);
        if (HIRTOS_STATUS_OF(result) != HIRTOS_RETRY) {
            return HIRTOS_STATUS_OF(result);
        }
    }
    insert(queue, &request);
    serve(queue, HIRTOS_TAKERS);
    hirtos_object_changed(object);
    return HIRTOS_OK;
}

hirtos_status_t hirtos_queue_get(hirtos_timeout_t *timeout, hirtos_queue_t *queue, void *item, bool peek, uint8_t *rank)
{
    struct request request = {.item = item, .peek = peek};
    hirtos_object_t *object = &queue->object;
    hirtos_status_t status = HIRTOS_RETRY;
    HIRTOS_CRITICAL_SECTION();
    while (status == HIRTOS_RETRY && object->level == 0) {
        status = HIRTOS_STATUS_OF(hirtos_object_wait(timeout, object, HIRTOS_TAKERS, (uint32_t)&request));
    }
    if (status == HIRTOS_RETRY) {
        status = HIRTOS_OK;
        extract(queue, &request);
        serve(queue, peek ? HIRTOS_TAKERS : HIRTOS_GIVERS);
        hirtos_object_changed(object);
    }
    if (status == HIRTOS_OK && rank != NULL) {
        *rank = request.rank;
    }
    return status;
}

hirtos_status_t hirtos_queue_send(hirtos_timeout_t *timeout, hirtos_queue_t *queue, const void *item)
{
    return hirtos_queue_put(timeout, queue, item, HIRTOS_TO_BACK, 0);
}

hirtos_status_t hirtos_queue_receive(hirtos_timeout_t *timeout, hirtos_queue_t *queue, void *item)
{
    return hirtos_queue_get(timeout, queue, item, false, NULL);
}

hirtos_status_t hirtos_queue_peek(hirtos_timeout_t *timeout, hirtos_queue_t *queue, void *item)
{
    return hirtos_queue_get(timeout, queue, item, true, NULL);
}

hirtos_sender_t hirtos_queue_sender(hirtos_queue_t *queue)
{
    return (hirtos_sender_t){(struct hirtos_send_end *)queue};
}

hirtos_receiver_t hirtos_queue_receiver(hirtos_queue_t *queue)
{
    return (hirtos_receiver_t){(struct hirtos_receive_end *)queue};
}

hirtos_status_t hirtos_send(hirtos_timeout_t *timeout, hirtos_sender_t sender, const void *item)
{
    return hirtos_queue_send(timeout, (hirtos_queue_t *)sender.end, item);
}

hirtos_status_t hirtos_receive(hirtos_timeout_t *timeout, hirtos_receiver_t receiver, void *item)
{
    return hirtos_queue_receive(timeout, (hirtos_queue_t *)receiver.end, item);
}

uint32_t hirtos_queue_count(const hirtos_queue_t *queue)
{
    return queue->object.level;
}

void hirtos_queue_reset(hirtos_queue_t *queue)
{
    HIRTOS_CRITICAL_SECTION();
    queue->object.level = 0;
    for (uint32_t room = queue->object.limit; room > 0 && serve(queue, HIRTOS_GIVERS); room--) {
    }
    hirtos_object_changed(&queue->object);
}
