/* Event groups of 24 bits; of 8 with 16-bit ticks, and of 32 with 64-bit ticks. */
#ifndef EVENT_GROUPS_H
#define EVENT_GROUPS_H

#include "timers.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct EventGroupDef_t *EventGroupHandle_t;
typedef TickType_t EventBits_t;

EventGroupHandle_t xEventGroupCreate(void);
EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *buffer);
BaseType_t xEventGroupGetStaticBuffer(EventGroupHandle_t group, StaticEventGroup_t **buffer);
void vEventGroupDelete(EventGroupHandle_t group);

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clear_on_exit,
                                BaseType_t wait_for_all, TickType_t ticks);
EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t set, EventBits_t awaited, TickType_t ticks);
EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits);
#define xEventGroupGetBits(group) xEventGroupClearBits(group, 0)
#define xEventGroupGetBitsFromISR xEventGroupGetBits

/* The timer task makes the change. */
HIRTOS_FREERTOS_TIMERS BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits,
                                                            BaseType_t *woken);
HIRTOS_FREERTOS_TIMERS BaseType_t xEventGroupClearBitsFromISR(EventGroupHandle_t group, EventBits_t bits);

void vEventGroupSetNumber(void *group, UBaseType_t number);
UBaseType_t uxEventGroupGetNumber(void *group);

#ifdef __cplusplus
}
#endif

#endif
