/*
 * A controller keeps a checkpoint in a window, and crashes. The kernel starts its backup, which is this file built with
 * BACKUP set to 1, and which goes on from the checkpoint.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

/* As in failover.toml. */
#define CHECKPOINT ((volatile struct checkpoint *)0x50000000u)

#define COUNTS_PER_US 100
#define PERIOD_US 1000
#define SET_POINT 1024
#define FATAL_STEP 3
#define STEPS 6

struct checkpoint {
    uint64_t time;
    unsigned step;
    unsigned position;
} HIRTOS_WINDOW_ALIGNED;

HIRTOS_STACK(stack, 2048);
static unsigned *volatile forgotten;

/* Unlike the virtual counter, the physical one is the same for all partitions. */
static uint64_t now(void)
{
    uint64_t count;
    __asm__ volatile("mrrc p15, 0, %Q0, %R0, c14" : "=r"(count));
    return count;
}

static void control(void *arg)
{
    (void)arg;
    hirtos_data_window_begin(CHECKPOINT, sizeof *CHECKPOINT, HIRTOS_READ_WRITE);
    if (BACKUP) {
        unsigned gap = (unsigned)(now() - CHECKPOINT->time);
        printf("Took over after step %u; failover time %u.%02u us\n", CHECKPOINT->step, gap / COUNTS_PER_US,
               gap % COUNTS_PER_US);
    }
    while (CHECKPOINT->step < STEPS) {
        hirtos_thread_delay(PERIOD_US);
        CHECKPOINT->position += (SET_POINT - CHECKPOINT->position) / 2;
        CHECKPOINT->step++;
        printf("Step %u: position %u\n", CHECKPOINT->step, CHECKPOINT->position);
        CHECKPOINT->time = now();
        if (!BACKUP && CHECKPOINT->step == FATAL_STEP) {
            *forgotten = 0;
        }
    }
    exit(EXIT_SUCCESS);
}

int main(void)
{
    hirtos_initialize();
    hirtos_thread_create("control", control, NULL, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
