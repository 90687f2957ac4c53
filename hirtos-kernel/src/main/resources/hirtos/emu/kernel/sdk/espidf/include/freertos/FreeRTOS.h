/* FreeRTOS by ESP-IDF's paths, with the additions of ESP-IDF's that mean something on one core. */
#ifndef HIRTOS_ESPIDF_FREERTOS_H
#define HIRTOS_ESPIDF_FREERTOS_H

/* ESP-IDF's FreeRTOS.h brings all of these in, and its applications count on that. */
#include "../../../freertos/include/event_groups.h"
#include "../../../freertos/include/message_buffer.h"
#include "../../../freertos/include/semphr.h"

#define portNUM_PROCESSORS 1
#define xPortGetCoreID() ((BaseType_t)0)
#define xPortInIsrContext xPortIsInsideInterrupt

typedef struct {
    uint32_t unused;
} portMUX_TYPE;

/* Here the critical sections may be given a spinlock, which one core has no use for, and the yield needs no argument. */
#undef portENTER_CRITICAL
#undef portEXIT_CRITICAL
#undef portYIELD_FROM_ISR
#define portENTER_CRITICAL(...) ((void)(__VA_ARGS__ + 0), vPortEnterCritical())
#define portEXIT_CRITICAL(...) vPortExitCritical()
#define portYIELD_FROM_ISR(...) ((void)(__VA_ARGS__ + 0))

#define portMUX_INITIALIZER_UNLOCKED {0}
#define portMUX_INITIALIZE(lock) ((void)(lock))
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define portENTER_CRITICAL_SAFE portENTER_CRITICAL
#define portEXIT_CRITICAL_SAFE portEXIT_CRITICAL
#define taskENTER_CRITICAL_ISR portENTER_CRITICAL
#define taskEXIT_CRITICAL_ISR portEXIT_CRITICAL

#define xTaskCreatePinnedToCore(code, name, depth, parameters, priority, created, core)                                \
    ((void)(core), xTaskCreate(code, name, depth, parameters, priority, created))
#define xTaskCreateStaticPinnedToCore(code, name, depth, parameters, priority, stack, buffer, core)                    \
    ((void)(core), xTaskCreateStatic(code, name, depth, parameters, priority, stack, buffer))

#endif
