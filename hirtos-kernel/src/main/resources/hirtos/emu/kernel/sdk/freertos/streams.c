/*
 * Stream and message buffers: a ring with one writer and one reader, who copy outside any critical section. As in
 * FreeRTOS, each waits for a notification, which applications can see.
 */
#include "skin.h"

#include "include/message_buffer.h"

typedef configMESSAGE_BUFFER_LENGTH_TYPE length_t;

enum side { READER, WRITER };

struct StreamBufferDef_t {
    hirtos_object_t object; /* the bytes that it holds, and that it can hold */
    uint32_t mark;
    uint8_t *storage;
    size_t oldest;
    size_t trigger;
    TaskHandle_t waiting[2];
    StreamBufferCallbackFunction_t completed[2];
    UBaseType_t number;
    uint16_t index;
    uint8_t type;
    bool is_static;
};

FITS(struct StreamBufferDef_t, StaticStreamBuffer_t);

static StreamBufferHandle_t live(StreamBufferHandle_t stream)
{
    REQUIRE_LIVE(stream, STREAM_MARK, "a stream or message buffer");
    return stream;
}

static size_t header_bytes(BaseType_t type)
{
    return type == sbTYPE_MESSAGE_BUFFER ? sizeof(length_t) : 0;
}

static bool open_in(StreamBufferHandle_t stream, struct StreamBufferDef_t settings, size_t capacity)
{
    *stream = settings;
    stream->mark = STREAM_MARK;
    stream->trigger = configMAX(stream->trigger, 1);
    const char *kind = stream->type == sbTYPE_MESSAGE_BUFFER ? "message buffer" : "stream buffer";
    return hirtos_object_open(&stream->object, (hirtos_style_t){kind, NULL, false}, 0, capacity) == HIRTOS_OK;
}

StreamBufferHandle_t xStreamBufferGenericCreate(size_t bytes, size_t trigger, BaseType_t type,
                                                StreamBufferCallbackFunction_t sent,
                                                StreamBufferCallbackFunction_t received)
{
    EXPECT(bytes > header_bytes(type) && trigger <= bytes);
    StreamBufferHandle_t stream = bytes > SIZE_MAX - sizeof *stream ? NULL : pvPortMalloc(sizeof *stream + bytes);
    if (stream == NULL) {
        return NULL;
    }
    struct StreamBufferDef_t settings = {
        .storage = (uint8_t *)(stream + 1), .trigger = trigger, .completed = {received, sent}, .type = type};
    if (!open_in(stream, settings, bytes)) {
        vStreamBufferDelete(stream);
        return NULL;
    }
    return stream;
}

StreamBufferHandle_t xStreamBufferGenericCreateStatic(size_t bytes, size_t trigger, BaseType_t type, uint8_t *storage,
                                                      StaticStreamBuffer_t *buffer, StreamBufferCallbackFunction_t sent,
                                                      StreamBufferCallbackFunction_t received)
{
    EXPECT(storage != NULL && buffer != NULL && bytes > header_bytes(type) && trigger <= bytes);
    StreamBufferHandle_t stream = (StreamBufferHandle_t)buffer;
    struct StreamBufferDef_t settings = {
        .storage = storage, .trigger = trigger, .completed = {received, sent}, .type = type, .is_static = true};
    return storage != NULL && stream != NULL && bytes != 0 && open_in(stream, settings, bytes - 1) ? stream : NULL;
}

BaseType_t xStreamBufferGetStaticBuffers(StreamBufferHandle_t stream, uint8_t **storage, StaticStreamBuffer_t **buffer)
{
    if (live(stream)->is_static) {
        *storage = stream->storage;
        *buffer = (StaticStreamBuffer_t *)stream;
    }
    return stream->is_static;
}

void vStreamBufferDelete(StreamBufferHandle_t stream)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_object_close(&live(stream)->object);
    stream->mark = 0;
    if (!stream->is_static) {
        vPortFree(stream);
    }
}

BaseType_t xStreamBufferReset(StreamBufferHandle_t stream)
{
    HIRTOS_CRITICAL_SECTION();
    if (live(stream)->waiting[READER] != NULL || stream->waiting[WRITER] != NULL) {
        return pdFAIL;
    }
    stream->object.level = stream->oldest = 0;
    return pdPASS;
}

/* The place at an offset that may have gone round once, and how many of the bytes lie before the ring's end. */
static uint8_t *place(StreamBufferHandle_t stream, size_t offset, size_t bytes, size_t *in_a_row)
{
    size_t at = offset < stream->object.limit ? offset : offset - stream->object.limit;
    *in_a_row = configMIN(bytes, stream->object.limit - at);
    return stream->storage + at;
}

static void copy_in(StreamBufferHandle_t stream, size_t offset, const void *data, size_t bytes)
{
    size_t first;
    uint8_t *start = place(stream, offset, bytes, &first);
    memcpy(start, data, first);
    memcpy(stream->storage, (const uint8_t *)data + first, bytes - first);
}

static void copy_out(StreamBufferHandle_t stream, size_t offset, void *data, size_t bytes)
{
    size_t first;
    const uint8_t *start = place(stream, stream->oldest + offset, bytes, &first);
    memcpy(data, start, first);
    memcpy((uint8_t *)data + first, stream->storage, bytes - first);
}

static BaseType_t wake(StreamBufferHandle_t stream, enum side side, BaseType_t *woken)
{
    HIRTOS_CRITICAL_SECTION();
    TaskHandle_t task = live(stream)->waiting[side];
    stream->waiting[side] = NULL;
    return task != NULL && eTaskGetState(task) != eDeleted &&
           xTaskNotifyIndexedFromISR(task, stream->index, 0, eNoAction, woken);
}

BaseType_t xStreamBufferSendCompletedFromISR(StreamBufferHandle_t stream, BaseType_t *woken)
{
    return wake(stream, READER, woken);
}

BaseType_t xStreamBufferReceiveCompletedFromISR(StreamBufferHandle_t stream, BaseType_t *woken)
{
    return wake(stream, WRITER, woken);
}

/* A configuration may put its own signals in place of these. */
#ifndef sbSEND_COMPLETED
#define sbSEND_COMPLETED(stream) wake(stream, READER, NULL)
#endif
#ifndef sbSEND_COMPLETE_FROM_ISR
#define sbSEND_COMPLETE_FROM_ISR(stream, woken) wake(stream, READER, woken)
#endif
#ifndef sbRECEIVE_COMPLETED
#define sbRECEIVE_COMPLETED(stream) wake(stream, WRITER, NULL)
#endif
#ifndef sbRECEIVE_COMPLETED_FROM_ISR
#define sbRECEIVE_COMPLETED_FROM_ISR(stream, woken) wake(stream, WRITER, woken)
#endif

static void complete(StreamBufferHandle_t stream, enum side side, bool from_handler, BaseType_t *woken)
{
    if (stream->completed[side] != NULL) {
        stream->completed[side](stream, from_handler, woken);
    } else if (side == WRITER && from_handler) {
        sbSEND_COMPLETE_FROM_ISR(stream, woken);
    } else if (side == WRITER) {
        sbSEND_COMPLETED(stream);
    } else if (from_handler) {
        sbRECEIVE_COMPLETED_FROM_ISR(stream, woken);
    } else {
        sbRECEIVE_COMPLETED(stream);
    }
}

static hirtos_status_t await(StreamBufferHandle_t stream, enum side side, hirtos_timeout_t *timeout)
{
    if (timeout->remaining == 0 || hirtos_context() != HIRTOS_IN_THREAD) {
        return HIRTOS_CANNOT_BLOCK;
    }
    TaskHandle_t self = __freertos_meant(NULL);
    EXPECT(stream->waiting[side] == NULL);
    UBaseType_t index = stream->index;
    stream->waiting[side] = self;
    hirtos_status_t status =
        __freertos_await(self, index, &stream->object, side == READER ? HIRTOS_TAKERS : HIRTOS_GIVERS, timeout);
    self->notification_state[index] = NOT_WAITING;
    if (status != HIRTOS_CLOSED) {
        stream->waiting[side] = NULL;
    }
    return status;
}

static size_t send(StreamBufferHandle_t stream, const void *data, size_t bytes, bool from_handler, BaseType_t *woken)
{
    hirtos_critical_enter();
    size_t room = xStreamBufferSpacesAvailable(stream);
    size_t end = stream->oldest + stream->object.level;
    hirtos_critical_exit();

    size_t header = header_bytes(stream->type);
    length_t length = bytes;
    if (header != 0 && (room < header || bytes > room - header || length != bytes)) {
        return 0;
    }
    bytes = configMIN(bytes, room);
    if (bytes == 0) {
        return 0;
    }
    copy_in(stream, end, &length, header);
    copy_in(stream, end + header, data, bytes);

    hirtos_critical_enter();
    size_t level = stream->object.level += header + bytes;
    hirtos_critical_exit();
    if (level >= stream->trigger + (stream->type == sbTYPE_STREAM_BATCHING_BUFFER)) {
        complete(stream, WRITER, from_handler, woken);
    }
    return bytes;
}

size_t xStreamBufferSend(StreamBufferHandle_t stream, const void *data, size_t bytes, TickType_t ticks)
{
    size_t header = header_bytes(live(stream)->type);
    size_t capacity = stream->object.limit;
    if (ticks != 0 && (header == 0 || (bytes <= capacity && bytes + header <= capacity))) {
        size_t wanted = configMIN(bytes + header, capacity);
        hirtos_timeout_t timeout = __freertos_timeout(ticks);
        hirtos_status_t status;
        size_t room;
        HIRTOS_CRITICAL_SECTION();
        do {
            room = xStreamBufferSpacesAvailable(stream);
            status = room < wanted ? await(stream, WRITER, &timeout) : HIRTOS_OK;
        } while (room < wanted && timeout.remaining != 0 && status != HIRTOS_CLOSED && status != HIRTOS_CANNOT_BLOCK);
        /* A writer whose time is up goes by the room that it last saw, if it saw any. */
        if (status == HIRTOS_CLOSED || (header != 0 && room != 0 && room < wanted)) {
            return 0;
        }
        bytes = room != 0 ? configMIN(bytes, room) : bytes;
    }
    return send(stream, data, bytes, false, NULL);
}

size_t xStreamBufferSendFromISR(StreamBufferHandle_t stream, const void *data, size_t bytes, BaseType_t *woken)
{
    return send(stream, data, bytes, true, woken);
}

size_t xStreamBufferNextMessageLengthBytes(StreamBufferHandle_t stream)
{
    length_t length = 0;
    if (xStreamBufferBytesAvailable(stream) != 0) {
        copy_out(stream, 0, &length, header_bytes(stream->type));
    }
    return length;
}

/* A message that does not fit stays where it is. */
static size_t receive(StreamBufferHandle_t stream, void *data, size_t room, bool from_handler, BaseType_t *woken)
{
    size_t header = header_bytes(live(stream)->type);
    size_t held = stream->object.level;
    size_t bytes = header != 0 ? xStreamBufferNextMessageLengthBytes(stream) : configMIN(room, held);
    if (bytes == 0 || bytes > room) {
        return 0;
    }
    copy_out(stream, header, data, bytes);

    hirtos_critical_enter();
    stream->oldest = (stream->oldest + header + bytes) % stream->object.limit;
    stream->object.level -= header + bytes;
    hirtos_critical_exit();
    complete(stream, READER, from_handler, woken);
    return bytes;
}

/* The trigger level says when a waiting reader wakes. Only a batching buffer keeps fewer bytes from one. */
size_t xStreamBufferReceive(StreamBufferHandle_t stream, void *data, size_t room, TickType_t ticks)
{
    size_t too_few = live(stream)->type == sbTYPE_STREAM_BATCHING_BUFFER ? stream->trigger : 0;
    if (ticks != 0) {
        hirtos_timeout_t timeout = __freertos_timeout(ticks);
        HIRTOS_CRITICAL_SECTION();
        if (stream->object.level <= too_few && await(stream, READER, &timeout) == HIRTOS_CLOSED) {
            return 0;
        }
    }
    return stream->object.level > too_few ? receive(stream, data, room, false, NULL) : 0;
}

size_t xStreamBufferReceiveFromISR(StreamBufferHandle_t stream, void *data, size_t room, BaseType_t *woken)
{
    return receive(stream, data, room, true, woken);
}

size_t xStreamBufferBytesAvailable(StreamBufferHandle_t stream)
{
    return live(stream)->object.level;
}

size_t xStreamBufferSpacesAvailable(StreamBufferHandle_t stream)
{
    return live(stream)->object.limit - stream->object.level;
}

BaseType_t xStreamBufferIsEmpty(StreamBufferHandle_t stream)
{
    return xStreamBufferBytesAvailable(stream) == 0;
}

BaseType_t xStreamBufferIsFull(StreamBufferHandle_t stream)
{
    return xStreamBufferSpacesAvailable(stream) <= header_bytes(stream->type);
}

BaseType_t xStreamBufferSetTriggerLevel(StreamBufferHandle_t stream, size_t trigger)
{
    bool possible = trigger <= live(stream)->object.limit;
    stream->trigger = possible ? configMAX(trigger, 1) : stream->trigger;
    return possible;
}

UBaseType_t uxStreamBufferGetStreamBufferNotificationIndex(StreamBufferHandle_t stream)
{
    return live(stream)->index;
}

void vStreamBufferSetStreamBufferNotificationIndex(StreamBufferHandle_t stream, UBaseType_t index)
{
    REQUIRE(index < configTASK_NOTIFICATION_ARRAY_ENTRIES && live(stream)->waiting[READER] == NULL &&
                stream->waiting[WRITER] == NULL,
            "the index must be below configTASK_NOTIFICATION_ARRAY_ENTRIES, and no task may be waiting");
    stream->index = index;
}

UBaseType_t uxStreamBufferGetStreamBufferNumber(StreamBufferHandle_t stream)
{
    return live(stream)->number;
}

void vStreamBufferSetStreamBufferNumber(StreamBufferHandle_t stream, UBaseType_t number)
{
    live(stream)->number = number;
}

uint8_t ucStreamBufferGetStreamBufferType(StreamBufferHandle_t stream)
{
    return live(stream)->type == sbTYPE_MESSAGE_BUFFER;
}
