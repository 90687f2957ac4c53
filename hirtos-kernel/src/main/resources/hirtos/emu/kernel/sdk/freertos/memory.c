/*
 * Where blocks and stacks come from. Not from malloc: an application for FreeRTOS often replaces that with a call of
 * pvPortMalloc, or with a trap. This takes RAM from sbrk as malloc does, and reuses the first free chunk that fits.
 */
#include "skin.h"

#include <unistd.h>

struct chunk {
    _Alignas(portBYTE_ALIGNMENT) size_t bytes; /* with this header */
    struct chunk *next;                        /* while it is free */
};

/* By address. None touches another. */
static struct chunk *free_chunks;

static struct chunk *end_of(struct chunk *chunk)
{
    return (struct chunk *)((char *)chunk + chunk->bytes);
}

static struct chunk *reuse(size_t bytes)
{
    struct chunk **link = &free_chunks;
    while (*link != NULL && (*link)->bytes < bytes) {
        link = &(*link)->next;
    }
    struct chunk *chunk = *link;
    if (chunk != NULL && chunk->bytes > bytes) {
        struct chunk rest = {chunk->bytes - bytes, chunk->next};
        chunk->bytes = bytes;
        *link = end_of(chunk);
        **link = rest;
    } else if (chunk != NULL) {
        *link = chunk->next;
    }
    return chunk;
}

static struct chunk *grow(size_t bytes)
{
    size_t padding = -(uintptr_t)sbrk(0) & portBYTE_ALIGNMENT_MASK;
    char *start = sbrk(padding + bytes);
    if (start == (char *)-1) {
        return NULL;
    }
    struct chunk *chunk = (struct chunk *)(start + padding);
    chunk->bytes = bytes;
    return chunk;
}

void *hirtos_allocate(size_t bytes)
{
    if (bytes > PTRDIFF_MAX / 2) {
        return NULL;
    }
    bytes = (bytes + sizeof(struct chunk) + portBYTE_ALIGNMENT_MASK) & ~(size_t)portBYTE_ALIGNMENT_MASK;
    HIRTOS_CRITICAL_SECTION();
    struct chunk *chunk = reuse(bytes);
    chunk = chunk != NULL ? chunk : grow(bytes);
    return chunk != NULL ? chunk + 1 : NULL;
}

/* What comes free at the top goes back to sbrk, so that malloc can have it. */
void hirtos_free(void *memory)
{
    if (memory == NULL) {
        return;
    }
    struct chunk *chunk = (struct chunk *)memory - 1;
    HIRTOS_CRITICAL_SECTION();
    struct chunk **link = &free_chunks;
    while (*link != NULL && end_of(*link) < chunk) {
        link = &(*link)->next;
    }
    struct chunk *next = *link;
    if (next != NULL && end_of(next) == chunk) {
        next->bytes += chunk->bytes;
        chunk = next;
        next = next->next;
    }
    if (next == end_of(chunk)) {
        chunk->bytes += next->bytes;
        next = next->next;
    }
    if (end_of(chunk) == sbrk(0)) {
        *link = next;
        sbrk(-(ptrdiff_t)chunk->bytes);
    } else {
        *link = chunk;
        chunk->next = next;
    }
}
