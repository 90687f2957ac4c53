/* Message queues. The storage holds the messages, and after them a byte for the priority of each. */
#include "skin.h"

static KIND(queues, struct record, osRtxMessageQueue_t, 52, __os_close);

static hirtos_status_t open_queue(struct record *record, uint32_t count, uint32_t size, void *given, uint32_t given_bytes)
{
    uint32_t bytes = count * size;
    /* The interface asks the application only for room for the messages. */
    bool ranks_apart = given != NULL && given_bytes < bytes + count;
    uint8_t *storage = __os_storage(record, given, given_bytes, ranks_apart ? bytes : bytes + count);
    if (storage == NULL || (ranks_apart && (record->owned = hirtos_allocate(count)) == NULL)) {
        return HIRTOS_NO_MEMORY;
    }
    return hirtos_queue_open(&record->queue, (hirtos_style_t){"message queue", record->name, true}, size, count, storage,
                             ranks_apart ? record->owned : storage + bytes);
}

osMessageQueueId_t osMessageQueueNew(uint32_t msg_count, uint32_t msg_size, const osMessageQueueAttr_t *attr)
{
    if (msg_count == 0 || msg_size == 0 || msg_count * (msg_size + 1ull) > INT32_MAX) {
        return NULL;
    }
    HIRTOS_CRITICAL_SECTION();
    struct record *record = __os_new(&queues, ATTRIBUTES(attr));
    if (record == NULL) {
        return NULL;
    }
    void *given = attr != NULL ? attr->mq_mem : NULL;
    return __os_opened(record, open_queue(record, msg_count, msg_size, given, attr != NULL ? attr->mq_size : 0));
}

const char *osMessageQueueGetName(osMessageQueueId_t mq_id)
{
    return __os_name(mq_id, &queues);
}

static struct wait admit(osMessageQueueId_t id, const void *message, uint32_t timeout)
{
    osStatus_t status = message == NULL ? osErrorParameter : __os_admit_isr(id, &queues, timeout);
    return (struct wait){.on = id, .ticks = timeout, .status = status};
}

osStatus_t osMessageQueuePut(osMessageQueueId_t mq_id, const void *msg_ptr, uint8_t msg_prio, uint32_t timeout)
{
    struct record *record = mq_id;
    HIRTOS_CRITICAL_SECTION();
    struct wait wait = admit(record, msg_ptr, timeout);
    if (wait.status == osOK) {
        while (__os_again(&wait, hirtos_queue_put(&wait.timeout, &record->queue, msg_ptr, HIRTOS_TO_BACK, msg_prio))) {
        }
    }
    return wait.status;
}

osStatus_t osMessageQueueGet(osMessageQueueId_t mq_id, void *msg_ptr, uint8_t *msg_prio, uint32_t timeout)
{
    struct record *record = mq_id;
    HIRTOS_CRITICAL_SECTION();
    struct wait wait = admit(record, msg_ptr, timeout);
    if (wait.status == osOK) {
        while (__os_again(&wait, hirtos_queue_get(&wait.timeout, &record->queue, msg_ptr, false, msg_prio))) {
        }
    }
    return wait.status;
}

uint32_t osMessageQueueGetCapacity(osMessageQueueId_t mq_id)
{
    const struct record *record = mq_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &queues) ? record->object.limit : 0;
}

uint32_t osMessageQueueGetMsgSize(osMessageQueueId_t mq_id)
{
    const struct record *record = mq_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &queues) ? record->queue.item_bytes : 0;
}

uint32_t osMessageQueueGetCount(osMessageQueueId_t mq_id)
{
    const struct record *record = mq_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &queues) ? record->object.level : 0;
}

uint32_t osMessageQueueGetSpace(osMessageQueueId_t mq_id)
{
    HIRTOS_CRITICAL_SECTION();
    return osMessageQueueGetCapacity(mq_id) - osMessageQueueGetCount(mq_id);
}

osStatus_t osMessageQueueReset(osMessageQueueId_t mq_id)
{
    struct record *record = mq_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(record, &queues);
    if (status == osOK) {
        hirtos_queue_reset(&record->queue);
    }
    return status;
}

osStatus_t osMessageQueueDelete(osMessageQueueId_t mq_id)
{
    return __os_delete(mq_id, &queues);
}
