/* A HiRTOS partition that asks its kernel to do what its partition may not. The word in the window chooses what. */
#include <hirtos.h>
#include <hirtos_partition.h>
#include <stdio.h>
#include <stdlib.h>

#define WINDOW ((volatile unsigned *)0x50000000u)
#define NEIGHBOUR ((const char *)0x20000000u)

HIRTOS_STACK(stack, 2048);

static void test(void *arg)
{
    if (arg == (void *)1) {
        hirtos_data_window_begin(NEIGHBOUR, 64, HIRTOS_READ_WRITE);
    } else if (arg == (void *)2) {
        hirtos_data_window_begin(WINDOW, 4096, HIRTOS_READ_WRITE);
        hirtos_thread_stats(hirtos_thread_current(), (void *)WINDOW);
    }
    hirtos_thread_delay(3000);
    hirtos_privileged_enter();
    printf("boot %d, thread %u, at %u us, input %d\n", hirtos_partition_boot_count(), hirtos_thread_current(),
           (unsigned)hirtos_time_us(), getchar());
    if (hirtos_partition_boot_count() == 1) {
        hirtos_partition_reboot();
    }
    exit(EXIT_SUCCESS);
}

int main(void)
{
    hirtos_initialize();
    hirtos_thread_create("test", test, (void *)*WINDOW, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
