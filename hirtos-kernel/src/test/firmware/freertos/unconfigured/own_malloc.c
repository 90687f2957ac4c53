/* An application that replaces malloc, as FreeRTOS's demos do: with a trap and no free, or under WRAPS with its heap. */
#include "FreeRTOS.h"
#include "cmsis_os2.h"
#include "queue.h"

#include "check.h"

#if WRAPS

void *malloc(size_t bytes)
{
    return pvPortMalloc(bytes);
}

void free(void *memory)
{
    vPortFree(memory);
}

CASE(the_c_library_takes_from_the_heap)
{
    size_t before = xPortGetFreeHeapSize();
    char *volatile copy = strdup("copy");
    CHECK(xPortGetFreeHeapSize() < before);
    free(copy);
    CHECK_EQUAL(xPortGetFreeHeapSize(), before);
}

#else

void *malloc(size_t bytes)
{
    printf("malloc of %u bytes\n", (unsigned)bytes);
    exit(1);
}

#endif

CASE(objects_of_both_interfaces_come_and_go)
{
    char table[256];
    vQueueDelete(xQueueCreate(4, 4));
    CHECK_EQUAL(osMessageQueueDelete(osMessageQueueNew(4, 4, NULL)), osOK);
    vTaskList(table);
    CHECK(strstr(table, "IDLE") != NULL);
}

static void run(void *body)
{
    ((void (*)(void))body)();
    exit(0);
}

int main(void)
{
    osKernelInitialize();
    CHECK(xTaskCreate(run, "test", 256, (void *)chosen_case(), 1, NULL));
    return osKernelStart();
}
