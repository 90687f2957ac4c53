/* RTX5's names for static memory, limits and hooks, for applications that were written for it. */
#ifndef RTX_OS_H_
#define RTX_OS_H_

#include <cmsis_os2.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Room for a control block, whose members are private. */
typedef struct { uint64_t room_[18]; } osRtxThread_t;
typedef struct { uint64_t room_[14]; } osRtxTimer_t;
typedef struct { uint32_t room_[13]; } osRtxEventFlags_t;
typedef struct { uint32_t room_[15]; } osRtxMutex_t;
typedef struct { uint32_t room_[13]; } osRtxSemaphore_t;
typedef struct { uint32_t room_[16]; } osRtxMemoryPool_t;
typedef struct { uint32_t room_[13]; } osRtxMessageQueue_t;

#define osRtxThreadCbSize sizeof(osRtxThread_t)
#define osRtxTimerCbSize sizeof(osRtxTimer_t)
#define osRtxEventFlagsCbSize sizeof(osRtxEventFlags_t)
#define osRtxMutexCbSize sizeof(osRtxMutex_t)
#define osRtxSemaphoreCbSize sizeof(osRtxSemaphore_t)
#define osRtxMemoryPoolCbSize sizeof(osRtxMemoryPool_t)
#define osRtxMessageQueueCbSize sizeof(osRtxMessageQueue_t)

#define osRtxMemoryPoolMemSize(count, bytes) ((count) * (((bytes) + 3U) & ~3U))
#define osRtxMessageQueueMemSize(count, bytes) osRtxMemoryPoolMemSize(count, (bytes) + 12U)

#define osRtxThreadFlagsLimit 31U
#define osRtxEventFlagsLimit 31U
#define osRtxMutexLockLimit 255U
#define osRtxSemaphoreTokenLimit 65535U

/* If the application defines this, it runs as a thread at osPriorityIdle. */
void osRtxIdleThread(void *argument);

/* Never called: a stack overflow ends the run with a report, and the other errors cannot happen. */
uint32_t osRtxErrorNotify(uint32_t code, void *object_id);
#define osRtxErrorStackOverflow 1U
#define osRtxErrorStackUnderflow osRtxErrorStackOverflow
#define osRtxErrorISRQueueOverflow 2U
#define osRtxErrorTimerQueueOverflow 3U
#define osRtxErrorClibSpace 4U
#define osRtxErrorClibMutex 5U
#define osRtxErrorSVC 6U

#define HIRTOS_OS_NO_INTERNALS_ _Pragma("GCC error \"not supported on HiRTOS: the internal data of RTX5\"")
#define osRtxInfo HIRTOS_OS_NO_INTERNALS_ osRtxInfo
#define osRtxConfig HIRTOS_OS_NO_INTERNALS_ osRtxConfig

#ifdef __cplusplus
}
#endif

#endif
