#include "skin.h"

static KIND(semaphores, struct record, osRtxSemaphore_t, 16, __os_close);

osSemaphoreId_t osSemaphoreNew(uint32_t max_count, uint32_t initial_count, const osSemaphoreAttr_t *attr)
{
    if (max_count == 0 || max_count > osRtxSemaphoreTokenLimit || initial_count > max_count) {
        return NULL;
    }
    HIRTOS_CRITICAL_SECTION();
    struct record *record = __os_new(&semaphores, ATTRIBUTES(attr));
    return record != NULL ? __os_open(record, "semaphore", initial_count, max_count) : NULL;
}

const char *osSemaphoreGetName(osSemaphoreId_t semaphore_id)
{
    return __os_name(semaphore_id, &semaphores);
}

osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore_id, uint32_t timeout)
{
    struct record *record = semaphore_id;
    HIRTOS_CRITICAL_SECTION();
    struct wait wait = {.on = record, .ticks = timeout, .status = __os_admit_isr(record, &semaphores, timeout)};
    if (wait.status == osOK) {
        while (__os_again(&wait, hirtos_semaphore_take(&wait.timeout, &record->semaphore))) {
        }
    }
    return wait.status;
}

osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore_id)
{
    struct record *record = semaphore_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit_isr(record, &semaphores, 0);
    if (status != osOK) {
        return status;
    }
    return hirtos_semaphore_give(&record->semaphore) == HIRTOS_OK ? osOK : osErrorResource;
}

uint32_t osSemaphoreGetCount(osSemaphoreId_t semaphore_id)
{
    const struct record *record = semaphore_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &semaphores) ? record->object.level : 0;
}

osStatus_t osSemaphoreDelete(osSemaphoreId_t semaphore_id)
{
    return __os_delete(semaphore_id, &semaphores);
}
