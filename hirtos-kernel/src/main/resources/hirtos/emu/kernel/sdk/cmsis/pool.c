/* Memory pools. A free block holds the address of the next, and the object's level counts the blocks in use. */
#include "skin.h"

struct pool {
    struct record record;
    char *blocks;
    uint32_t block_size;
    void *first_free;
};

static KIND(pools, struct pool, osRtxMemoryPool_t, 36, __os_close);

static void push(struct pool *pool, void *block)
{
    *(void **)block = pool->first_free;
    pool->first_free = block;
}

osMemoryPoolId_t osMemoryPoolNew(uint32_t block_count, uint32_t block_size, const osMemoryPoolAttr_t *attr)
{
    uint32_t stride = osRtxMemoryPoolMemSize(1, block_size);
    uint32_t bytes;
    if (__builtin_mul_overflow(block_count, stride, &bytes) || bytes == 0) {
        return NULL;
    }
    HIRTOS_CRITICAL_SECTION();
    struct pool *pool = __os_new(&pools, ATTRIBUTES(attr));
    if (pool == NULL) {
        return NULL;
    }
    pool->block_size = stride;
    pool->blocks = __os_storage(&pool->record, attr != NULL ? attr->mp_mem : NULL, attr != NULL ? attr->mp_size : 0, bytes);
    if (pool->blocks == NULL) {
        return __os_opened(&pool->record, HIRTOS_NO_MEMORY);
    }
    for (uint32_t end = bytes; end != 0; end -= stride) {
        push(pool, pool->blocks + end - stride);
    }
    return __os_open(&pool->record, "memory pool", 0, block_count);
}

const char *osMemoryPoolGetName(osMemoryPoolId_t mp_id)
{
    return __os_name(mp_id, &pools);
}

/* The result's value is the block, which a free may have handed straight over. */
static hirtos_result_t take(hirtos_timeout_t *timeout, struct pool *pool)
{
    void **block = pool->first_free;
    if (block == NULL) {
        return hirtos_object_wait(timeout, &pool->record.object, HIRTOS_TAKERS, 0);
    }
    pool->first_free = *block;
    pool->record.object.level++;
    return HIRTOS_RESULT(HIRTOS_OK, block);
}

void *osMemoryPoolAlloc(osMemoryPoolId_t mp_id, uint32_t timeout)
{
    HIRTOS_CRITICAL_SECTION();
    if (__os_admit_isr(mp_id, &pools, timeout) != osOK) {
        return NULL;
    }
    struct wait wait = {.on = mp_id, .ticks = timeout};
    hirtos_result_t result;
    do {
        result = take(&wait.timeout, mp_id);
    } while (__os_again(&wait, HIRTOS_STATUS_OF(result)));
    return wait.status == osOK ? (void *)HIRTOS_VALUE_OF(result) : NULL;
}

osStatus_t osMemoryPoolFree(osMemoryPoolId_t mp_id, void *block)
{
    struct pool *pool = mp_id;
    HIRTOS_CRITICAL_SECTION();
    osStatus_t status = __os_admit_isr(pool, &pools, 0);
    if (status != osOK) {
        return status;
    }
    hirtos_object_t *object = &pool->record.object;
    uintptr_t offset = (uintptr_t)block - (uintptr_t)pool->blocks;
    if (offset / pool->block_size >= object->limit || offset % pool->block_size != 0) {
        return osErrorParameter;
    }
    if (object->level == 0) {
        return osErrorResource;
    }
    if (!hirtos_object_wake(object, HIRTOS_TAKERS, HIRTOS_RESULT(HIRTOS_OK, block))) {
        push(pool, block);
        object->level--;
    }
    return osOK;
}

uint32_t osMemoryPoolGetCapacity(osMemoryPoolId_t mp_id)
{
    const struct record *record = mp_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &pools) ? record->object.limit : 0;
}

uint32_t osMemoryPoolGetBlockSize(osMemoryPoolId_t mp_id)
{
    const struct pool *pool = mp_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(pool, &pools) ? pool->block_size : 0;
}

uint32_t osMemoryPoolGetCount(osMemoryPoolId_t mp_id)
{
    const struct record *record = mp_id;
    HIRTOS_CRITICAL_SECTION();
    return __os_is(record, &pools) ? record->object.level : 0;
}

uint32_t osMemoryPoolGetSpace(osMemoryPoolId_t mp_id)
{
    HIRTOS_CRITICAL_SECTION();
    return osMemoryPoolGetCapacity(mp_id) - osMemoryPoolGetCount(mp_id);
}

osStatus_t osMemoryPoolDelete(osMemoryPoolId_t mp_id)
{
    return __os_delete(mp_id, &pools);
}
