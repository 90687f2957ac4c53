/* Event groups. */
#include "skin.h"

#include "include/event_groups.h"

/* FreeRTOS keeps the top byte for itself. */
#define USABLE_BITS ((EventBits_t)(portMAX_DELAY >> 8 & UINT32_MAX))

struct EventGroupDef_t {
    hirtos_events_t events;
    uint32_t mark;
    unsigned number : 31;
    bool is_static : 1;
};

FITS(struct EventGroupDef_t, StaticEventGroup_t);

static hirtos_events_t *events_of(EventGroupHandle_t group, EventBits_t bits)
{
    REQUIRE_LIVE(group, GROUP_MARK, "an event group");
    EXPECT((bits & ~USABLE_BITS) == 0);
    REQUIRE(bits == (uint32_t)bits, "an event group has at most 32 bits");
    return &group->events;
}

static bool open_in(EventGroupHandle_t group, bool is_static)
{
    *group = (struct EventGroupDef_t){.mark = GROUP_MARK, .is_static = is_static};
    return hirtos_events_init(&group->events, NULL) == HIRTOS_OK;
}

EventGroupHandle_t xEventGroupCreate(void)
{
    EventGroupHandle_t group = pvPortMalloc(sizeof *group);
    if (group != NULL && !open_in(group, false)) {
        vEventGroupDelete(group);
        return NULL;
    }
    return group;
}

EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *buffer)
{
    EXPECT(buffer != NULL);
    return buffer != NULL && open_in((EventGroupHandle_t)buffer, true) ? (EventGroupHandle_t)buffer : NULL;
}

BaseType_t xEventGroupGetStaticBuffer(EventGroupHandle_t group, StaticEventGroup_t **buffer)
{
    *buffer = group->is_static ? (StaticEventGroup_t *)group : *buffer;
    return group->is_static;
}

void vEventGroupDelete(EventGroupHandle_t group)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_events_destroy(events_of(group, 0));
    group->mark = 0;
    if (!group->is_static) {
        vPortFree(group);
    }
}

/* A wait that is cut short, even by a suspension, ends with one more look at the bits. */
static EventBits_t await(hirtos_events_t *events, EventBits_t bits, unsigned mode, TickType_t ticks)
{
    EXPECT(bits != 0);
    uint32_t seen;
    hirtos_timeout_t timeout = __freertos_strict_timeout(ticks);
    hirtos_status_t status = hirtos_events_wait(&timeout, events, bits, mode, &seen);
    if (status != HIRTOS_OK && status != HIRTOS_CLOSED) {
        hirtos_events_wait(NULL, events, bits, mode, &seen);
    }
    return seen;
}

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clear_on_exit,
                                BaseType_t wait_for_all, TickType_t ticks)
{
    unsigned mode = (wait_for_all ? HIRTOS_EVENTS_ALL : HIRTOS_EVENTS_ANY) | (clear_on_exit ? HIRTOS_EVENTS_CLEAR : 0);
    HIRTOS_CRITICAL_SECTION();
    return await(events_of(group, bits), bits, mode, ticks);
}

/* The last to arrive must see the bits as they were before the others' waits cleared them. */
EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t set, EventBits_t awaited, TickType_t ticks)
{
    HIRTOS_CRITICAL_SECTION();
    hirtos_events_t *events = events_of(group, set | awaited);
    uint32_t bits = hirtos_events_get(events) | set;
    hirtos_events_set(events, set);
    if ((bits & awaited) != awaited) {
        return await(events, awaited, HIRTOS_EVENTS_ALL | HIRTOS_EVENTS_CLEAR, ticks);
    }
    hirtos_events_clear(events, awaited);
    return bits;
}

EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits)
{
    return hirtos_events_set(events_of(group, bits), bits);
}

EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits)
{
    return hirtos_events_clear(events_of(group, bits), bits);
}

#if configUSE_TIMERS
static void set_later(void *group, uint32_t bits)
{
    xEventGroupSetBits(group, bits);
}

static void clear_later(void *group, uint32_t bits)
{
    xEventGroupClearBits(group, bits);
}

BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken)
{
    return xTimerPendFunctionCallFromISR(set_later, events_of(group, bits), bits, woken);
}

BaseType_t xEventGroupClearBitsFromISR(EventGroupHandle_t group, EventBits_t bits)
{
    return xTimerPendFunctionCallFromISR(clear_later, events_of(group, bits), bits, NULL);
}
#endif

void vEventGroupSetNumber(void *group, UBaseType_t number)
{
    ((EventGroupHandle_t)group)->number = number;
}

UBaseType_t uxEventGroupGetNumber(void *group)
{
    return group == NULL ? 0 : ((EventGroupHandle_t)group)->number;
}
