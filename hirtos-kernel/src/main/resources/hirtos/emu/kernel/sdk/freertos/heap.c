/* The heap: memory.c's, with configTOTAL_HEAP_SIZE as a budget that each block is charged to as heap_4 would. */
#include "skin.h"

#include "../runtime/runtime.h"

/* It is also in the header of a block that is in use, by which a second free is caught. */
#define BLOCK_MARK 0x48454150u

struct header {
    _Alignas(portBYTE_ALIGNMENT) size_t bytes;
    uint32_t mark;
};

static size_t regions_bytes;
static size_t used;
static size_t most_used;
static size_t allocations;
static size_t frees;

static size_t budget(void)
{
    return regions_bytes != 0 ? regions_bytes : (size_t)(configTOTAL_HEAP_SIZE);
}

static size_t cost_of(size_t bytes)
{
    return (bytes + sizeof(struct header) + portBYTE_ALIGNMENT_MASK) & ~(size_t)portBYTE_ALIGNMENT_MASK;
}

static bool charge(size_t bytes)
{
    HIRTOS_CRITICAL_SECTION();
    if (bytes > budget() || used + cost_of(bytes) > budget()) {
        return false;
    }
    used += cost_of(bytes);
    most_used = configMAX(most_used, used);
    allocations++;
    return true;
}

static void refund(size_t bytes)
{
    HIRTOS_CRITICAL_SECTION();
    used -= cost_of(bytes);
    frees++;
}

/* With no configuration the hook is on, and an application's heap_n.c calls it even if the application has none. */
REPLACEABLE void vApplicationMallocFailedHook(void)
{
}

void __freertos_out_of_memory(void)
{
    if (configUSE_MALLOC_FAILED_HOOK) {
        vApplicationMallocFailedHook();
    }
}

static void *allocate(size_t bytes)
{
    struct header *header = NULL;
    if (bytes != 0 && charge(bytes) && (header = hirtos_allocate(sizeof *header + bytes)) == NULL) {
        refund(bytes);
    }
    void *memory = header == NULL ? NULL : header + 1;
    traceMALLOC(memory, bytes);
    if (header == NULL) {
        __freertos_out_of_memory();
    } else {
        *header = (struct header){bytes, BLOCK_MARK};
    }
    return memory;
}

REPLACEABLE void *pvPortMalloc(size_t bytes) __attribute__((alias("allocate")));

REPLACEABLE void vPortFree(void *memory)
{
    if (memory == NULL) {
        return;
    }
    struct header *header = (struct header *)memory - 1;
    REQUIRE(header->mark == BLOCK_MARK, "vPortFree needs a block from pvPortMalloc that has not been freed");
    *(volatile uint32_t *)&header->mark = 0;
    traceFREE(memory, header->bytes);
    if (configHEAP_CLEAR_MEMORY_ON_FREE) {
        explicit_bzero(memory, header->bytes);
    }
    refund(header->bytes);
    hirtos_free(header);
}

REPLACEABLE void *pvPortCalloc(size_t count, size_t bytes)
{
    void *memory = __builtin_mul_overflow(count, bytes, &bytes) ? NULL : pvPortMalloc(bytes);
    return memory == NULL ? NULL : memset(memory, 0, bytes);
}

/* An application's own heap has no budget that a stack could be charged to. */
static bool is_in_use(void)
{
    void *(*volatile linked)(size_t) = pvPortMalloc;
    return linked == allocate;
}

bool __freertos_charge_heap(size_t bytes)
{
    bool fits = !is_in_use() || charge(bytes);
    if (!fits) {
        __freertos_out_of_memory();
    }
    return fits;
}

void __freertos_refund_heap(size_t bytes)
{
    if (is_in_use()) {
        refund(bytes);
    }
}

REPLACEABLE size_t xPortGetFreeHeapSize(void)
{
    return budget() - used;
}

REPLACEABLE size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return budget() - most_used;
}

REPLACEABLE void xPortResetHeapMinimumEverFreeHeapSize(void)
{
    most_used = used;
}

REPLACEABLE void vPortGetHeapStats(HeapStats_t *stats)
{
    HIRTOS_CRITICAL_SECTION();
    size_t left = budget() - used;
    *stats = (HeapStats_t){left, left, left, left != 0, budget() - most_used, allocations, frees};
}

REPLACEABLE void vPortInitialiseBlocks(void)
{
}

REPLACEABLE void vPortDefineHeapRegions(const HeapRegion_t *const regions)
{
    for (const HeapRegion_t *region = regions; region->xSizeInBytes != 0; region++) {
        regions_bytes += region->xSizeInBytes;
    }
}
