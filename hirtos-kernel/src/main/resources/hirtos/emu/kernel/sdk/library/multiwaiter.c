/*
 * A multiwaiter copies its sources off the caller's stack, where no other thread could read them. Whoever changes a
 * source marks it there, so a state that comes and goes before the waiter runs is not missed. Its level is the number
 * of sources of the wait that is under way.
 */
#include "library.h"

#include <stdlib.h>
#include <string.h>

enum condition { DIFFERS, NOT_EMPTY, NOT_FULL, ANY_BIT, ALL_BITS };

LIBRARY_DATA static hirtos_multiwaiter_t *multiwaiters[HIRTOS_MAX_CPUS];

hirtos_source_t hirtos_source_futex(const volatile uint32_t *word, uint32_t expected)
{
    return (hirtos_source_t){.source = word, .value = expected, .condition = DIFFERS};
}

hirtos_source_t hirtos_source_semaphore(hirtos_semaphore_t *semaphore)
{
    return (hirtos_source_t){.source = &semaphore->object, .condition = NOT_EMPTY};
}

hirtos_source_t hirtos_source_queue_receive(hirtos_queue_t *queue)
{
    return (hirtos_source_t){.source = &queue->object, .condition = NOT_EMPTY};
}

hirtos_source_t hirtos_source_queue_send(hirtos_queue_t *queue)
{
    return (hirtos_source_t){.source = &queue->object, .condition = NOT_FULL};
}

hirtos_source_t hirtos_source_events(hirtos_events_t *events, uint32_t bits, unsigned mode)
{
    enum condition condition = (mode & HIRTOS_EVENTS_ALL) != 0 ? ALL_BITS : ANY_BIT;
    return (hirtos_source_t){.source = &events->object, .value = bits, .condition = condition};
}

static bool object_is_ready(const hirtos_source_t *source)
{
    const hirtos_object_t *object = (const hirtos_object_t *)source->source;
    if (object->condvar == HIRTOS_NO_HANDLE) {
        return true;
    }
    switch (source->condition) {
    case NOT_EMPTY:
        return object->level != 0;
    case NOT_FULL:
        return object->level != object->limit;
    default:
        return __hirtos_satisfies(object->level, source->value, source->condition == ALL_BITS ? HIRTOS_EVENTS_ALL : 0);
    }
}

bool __hirtos_tell_multiwaiters(const volatile void *changed)
{
    bool watched = false;
    for (hirtos_multiwaiter_t *each = multiwaiters[__hirtos_cpu]; each != NULL; each = each->next) {
        for (hirtos_source_t *source = each->sources; source < each->sources + each->object.level; source++) {
            if (source->source != changed) {
                continue;
            }
            watched = true;
            if (source->condition == DIFFERS || object_is_ready(source)) {
                source->ready = true;
                hirtos_object_wake(&each->object, HIRTOS_TAKERS, HIRTOS_OK);
            }
        }
    }
    return watched;
}

hirtos_status_t hirtos_multiwaiter_init(hirtos_multiwaiter_t *multiwaiter, const char *name, uint32_t most_sources)
{
    if (most_sources == 0) {
        return HIRTOS_INVALID;
    }
    multiwaiter->sources = calloc(most_sources, sizeof(hirtos_source_t));
    hirtos_style_t style = {"multiwaiter", name, true};
    if (multiwaiter->sources == NULL || hirtos_object_open(&multiwaiter->object, style, 0, most_sources) != HIRTOS_OK) {
        free(multiwaiter->sources);
        return HIRTOS_NO_MEMORY;
    }
    return HIRTOS_OK;
}

static void unlist(hirtos_multiwaiter_t *multiwaiter)
{
    for (hirtos_multiwaiter_t **link = &multiwaiters[__hirtos_cpu]; *link != NULL; link = &(*link)->next) {
        if (*link == multiwaiter) {
            *link = multiwaiter->next;
            break;
        }
    }
    multiwaiter->object.level = 0;
}

void hirtos_multiwaiter_destroy(hirtos_multiwaiter_t *multiwaiter)
{
    HIRTOS_CRITICAL_SECTION();
    unlist(multiwaiter);
    hirtos_object_close(&multiwaiter->object);
    free(multiwaiter->sources);
    multiwaiter->sources = NULL;
}

static bool poll(hirtos_source_t *sources, uint32_t count)
{
    bool any = false;
    for (hirtos_source_t *source = sources; source < sources + count; source++) {
        if (source->condition == DIFFERS) {
            source->ready = *(const volatile uint32_t *)source->source != source->value;
        } else {
            source->ready = object_is_ready(source);
            ((hirtos_object_t *)source->source)->awaited |= WATCHERS;
        }
        any |= source->ready;
    }
    return any;
}

hirtos_status_t hirtos_multiwaiter_wait(hirtos_timeout_t *timeout, hirtos_multiwaiter_t *multiwaiter,
                                        hirtos_source_t *sources, uint32_t count)
{
    hirtos_object_t *object = &multiwaiter->object;
    HIRTOS_CRITICAL_SECTION();
    if (object->condvar == HIRTOS_NO_HANDLE) {
        return HIRTOS_CLOSED;
    } else if (count == 0 || count > object->limit || object->level != 0) {
        return HIRTOS_INVALID;
    }
    hirtos_status_t status = HIRTOS_RETRY;
    while (status == HIRTOS_RETRY && !poll(sources, count)) {
        memcpy(multiwaiter->sources, sources, count * sizeof *sources);
        object->level = count;
        multiwaiter->next = multiwaiters[__hirtos_cpu];
        multiwaiters[__hirtos_cpu] = multiwaiter;
        status = HIRTOS_STATUS_OF(hirtos_object_wait(timeout, object, HIRTOS_TAKERS, 0));
        if (status == HIRTOS_CLOSED) {
            return status;
        }
        for (uint32_t i = 0; i < object->level; i++) {
            sources[i].ready = multiwaiter->sources[i].ready;
            status = sources[i].ready ? HIRTOS_OK : status;
        }
        unlist(multiwaiter);
    }
    return status == HIRTOS_RETRY ? HIRTOS_OK : status;
}
