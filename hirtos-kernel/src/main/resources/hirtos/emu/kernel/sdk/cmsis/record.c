/* Control blocks: their memory, the list of them, and the checks that every call makes on an id. */
#include "skin.h"

#include <string.h>

#define FIRST_SLOTS 16u

/* Not a linked list: an application may overwrite or abandon a control block of its own without deleting the object. */
static struct slot {
    struct record *record;
    const struct kind *kind;
} *slots;
static unsigned slot_count;

static struct slot *slot_of(const struct record *record)
{
    for (unsigned i = 0; i < slot_count; i++) {
        if (slots[i].record == record) {
            return &slots[i];
        }
    }
    return NULL;
}

static struct slot *free_slot(void)
{
    struct slot *slot = slot_of(NULL);
    if (slot != NULL) {
        return slot;
    }
    unsigned count = slot_count == 0 ? FIRST_SLOTS : 2 * slot_count;
    struct slot *grown = hirtos_allocate(count * sizeof *slots);
    if (grown == NULL) {
        return NULL;
    }
    slot = memset(grown + slot_count, 0, (count - slot_count) * sizeof *slots);
    for (unsigned i = 0; i < slot_count; i++) {
        grown[i] = slots[i];
    }
    hirtos_free(slots);
    slots = grown;
    slot_count = count;
    return slot;
}

static bool allows(const struct kind *kind, struct attributes attributes)
{
    return attributes.cb_mem == NULL
               ? attributes.cb_size == 0
               : (uintptr_t)attributes.cb_mem % sizeof(uint32_t) == 0 && attributes.cb_size >= kind->least_cb_size;
}

void *__os_new(const struct kind *kind, struct attributes attributes)
{
    if (__os_state == osKernelInactive && __os_over_freertos()) {
        osKernelInitialize();
    }
    const struct thread *self = __os_self();
    uint8_t own_class = self != NULL ? self->record.safety_class : 0;
    uint8_t safety_class = (attributes.attr_bits & osSafetyClass_Valid) != 0
                               ? (attributes.attr_bits & osSafetyClass_Msk) >> osSafetyClass_Pos
                               : own_class;
    if (__os_in_isr() || __os_state == osKernelInactive || !allows(kind, attributes) ||
        (self != NULL && safety_class > own_class)) {
        return NULL;
    }
    bool on_heap = attributes.cb_size < kind->bytes || (uintptr_t)attributes.cb_mem % kind->alignment != 0;
    struct slot *slot = on_heap ? NULL : slot_of(attributes.cb_mem);
    if (slot == NULL && (slot = free_slot()) == NULL) {
        return NULL;
    }
    struct record *record = on_heap ? hirtos_allocate(kind->bytes) : attributes.cb_mem;
    if (record != NULL) {
        memset(record, 0, kind->bytes);
        record->kind = kind;
        record->name = attributes.name;
        record->safety_class = safety_class;
        record->on_heap = on_heap;
        *slot = (struct slot){record, kind};
    }
    return record;
}

void *__os_opened(struct record *record, hirtos_status_t status)
{
    if (status != HIRTOS_OK) {
        __os_free(record);
        return NULL;
    }
    return record;
}

void *__os_open(struct record *record, const char *kind, uint32_t level, uint32_t limit)
{
    return __os_opened(record, hirtos_object_open(&record->object, (hirtos_style_t){kind, record->name, true}, level, limit));
}

void __os_close(struct record *record)
{
    hirtos_object_close(&record->object);
}

void *__os_storage(struct record *record, void *given, uint32_t given_bytes, uint32_t bytes)
{
    if (given != NULL) {
        return (uintptr_t)given % sizeof(uint32_t) == 0 && given_bytes >= bytes ? given : NULL;
    }
    return given_bytes == 0 && (record->owned = hirtos_allocate(bytes)) != NULL ? memset(record->owned, 0, bytes) : NULL;
}

void __os_free(struct record *record)
{
    slot_of(record)->record = NULL;
    /* Volatile, or the compiler drops a store to memory that is about to be freed, and a stale id stays valid. */
    *(const struct kind *volatile *)&record->kind = NULL;
    hirtos_free(record->owned);
    if (record->on_heap) {
        hirtos_free(record);
    }
}

void *__os_next(const struct kind *kind, unsigned *cursor)
{
    while (*cursor < slot_count) {
        const struct slot *slot = &slots[(*cursor)++];
        if ((kind == NULL || kind == slot->kind) && __os_is(slot->record, slot->kind)) {
            return slot->record;
        }
    }
    return NULL;
}

static osStatus_t check(const struct record *record, const struct kind *kind)
{
    if (!__os_is(record, kind)) {
        return osErrorParameter;
    }
    const struct thread *self = __os_self();
    return self != NULL && self->record.safety_class < record->safety_class ? osErrorSafetyClass : osOK;
}

osStatus_t __os_admit(const void *id, const struct kind *kind)
{
    return __os_in_isr() ? osErrorISR : check(id, kind);
}

osStatus_t __os_admit_isr(const void *id, const struct kind *kind, uint32_t timeout)
{
    return timeout != 0 && __os_in_isr() ? osErrorParameter : check(id, kind);
}

const char *__os_name(const void *id, const struct kind *kind)
{
    HIRTOS_CRITICAL_SECTION();
    return __os_is(id, kind) ? ((const struct record *)id)->name : NULL;
}

osStatus_t __os_delete(void *id, const struct kind *kind)
{
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit(id, kind);
    if (status == osOK) {
        kind->close(id);
        __os_free(id);
    }
    return status;
}
