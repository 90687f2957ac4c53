/* The guest of "hirtos-emu benchmark --idle": one thread under the kernel's tick, which sleeps or, if BUSY, computes. */
#include <hirtos.h>

HIRTOS_STACK(stack, 1024);

static volatile uint32_t table[256];

static void work(void *unused)
{
    (void)unused;
    for (uint32_t value = 1;; value = value * 1664525 + 1013904223) {
        table[value >> 24] += value;
#ifndef BUSY
        hirtos_thread_delay(1000000);
#endif
    }
}

int main(void)
{
    hirtos_initialize();
    hirtos_thread_create("work", work, NULL, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
