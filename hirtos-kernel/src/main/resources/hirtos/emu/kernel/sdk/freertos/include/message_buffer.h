/* Stream buffers that keep messages whole. Each message takes the bytes of its length as well. */
#ifndef FREERTOS_MESSAGE_BUFFER_H
#define FREERTOS_MESSAGE_BUFFER_H

#include "stream_buffer.h"

typedef StreamBufferHandle_t MessageBufferHandle_t;

#define xMessageBufferCreateWithCallback(bytes, sent, received)                                                        \
    xStreamBufferGenericCreate(bytes, 0, sbTYPE_MESSAGE_BUFFER, sent, received)
#define xMessageBufferCreateStaticWithCallback(bytes, storage, buffer, sent, received)                                 \
    xStreamBufferGenericCreateStatic(bytes, 0, sbTYPE_MESSAGE_BUFFER, storage, buffer, sent, received)
#define xMessageBufferCreate(bytes) xMessageBufferCreateWithCallback(bytes, NULL, NULL)
#define xMessageBufferCreateStatic(bytes, storage, buffer)                                                             \
    xMessageBufferCreateStaticWithCallback(bytes, storage, buffer, NULL, NULL)

#define xMessageBufferGetStaticBuffers xStreamBufferGetStaticBuffers
#define vMessageBufferDelete vStreamBufferDelete
#define xMessageBufferReset xStreamBufferReset
#define xMessageBufferResetFromISR xStreamBufferResetFromISR
#define xMessageBufferSend xStreamBufferSend
#define xMessageBufferSendFromISR xStreamBufferSendFromISR
#define xMessageBufferReceive xStreamBufferReceive
#define xMessageBufferReceiveFromISR xStreamBufferReceiveFromISR
#define xMessageBufferSendCompletedFromISR xStreamBufferSendCompletedFromISR
#define xMessageBufferReceiveCompletedFromISR xStreamBufferReceiveCompletedFromISR
#define xMessageBufferIsEmpty xStreamBufferIsEmpty
#define xMessageBufferIsFull xStreamBufferIsFull
#define xMessageBufferSpaceAvailable xStreamBufferSpacesAvailable
#define xMessageBufferSpacesAvailable xStreamBufferSpacesAvailable
#define xMessageBufferNextLengthBytes xStreamBufferNextMessageLengthBytes

#endif
