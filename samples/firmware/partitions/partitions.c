/*
 * A pipeline of four HiRTOS partitions, two on each core. This file is built once for each STAGE. A stage can only read
 * the window before it, writes the one after it, and rings the next stage's doorbell.
 */
#include <hirtos.h>
#include <hirtos_partition.h>
#include <stdio.h>
#include <stdlib.h>

/* As in partitions.toml. */
#define WINDOW(n) ((volatile struct mailbox *)(0x50000000u + 0x1000u * (n)))
#define DOORBELL 1
#define LAST_STAGE 3

#define DOORBELL_PRIORITY 3
#define PERIOD_US 20000
#define READINGS 4

struct mailbox {
    unsigned sequence;
    unsigned value;
} HIRTOS_WINDOW_ALIGNED;

HIRTOS_STACK(stack, 2048);
static hirtos_condvar_t rung;

static void on_doorbell(hirtos_irq_t irq, void *arg)
{
    (void)irq;
    (void)arg;
    hirtos_condvar_signal(rung);
}

/* With the doorbell masked, it cannot ring between the test and the wait. */
static unsigned receive(unsigned sequence)
{
    hirtos_privileged_enter();
    hirtos_atomic_level_t level = hirtos_atomic_raise(HIRTOS_ATOMIC_MASK(DOORBELL_PRIORITY));
    while (WINDOW(STAGE - 1)->sequence < sequence) {
        hirtos_condvar_wait_atomic(rung, HIRTOS_FOREVER);
    }
    unsigned value = WINDOW(STAGE - 1)->value;
    hirtos_atomic_restore(level);
    hirtos_privileged_exit();
    return value;
}

static void send(unsigned sequence, unsigned value)
{
    hirtos_privileged_enter();
    WINDOW(STAGE)->value = value;
    WINDOW(STAGE)->sequence = sequence;
    hirtos_partition_ring(DOORBELL);
    hirtos_privileged_exit();
}

static void work(void *arg)
{
    (void)arg;
    unsigned total = 0;
    for (unsigned n = 1; n <= READINGS; n++) {
        unsigned value;
        if (STAGE == 0) {
            hirtos_thread_delay_until(n * PERIOD_US);
            value = n;
            printf("Reading %u\n", value);
        } else if (STAGE == 1) {
            value = receive(n) * 10;
            printf("Scaled to %u\n", value);
        } else if (STAGE == 2) {
            value = total += receive(n);
            printf("Total %u\n", value);
        } else {
            value = receive(n);
            printf("Record %u is %u\n", n, value);
        }
        if (STAGE != LAST_STAGE) {
            send(n, value);
        }
    }
    exit(EXIT_SUCCESS);
}

int main(void)
{
    hirtos_initialize();
    rung = hirtos_condvar_create();
    hirtos_irq_register(HIRTOS_IRQ_SOFTWARE(DOORBELL), DOORBELL_PRIORITY, on_doorbell, NULL);
    hirtos_irq_enable(HIRTOS_IRQ_SOFTWARE(DOORBELL));
    hirtos_thread_create("stage", work, NULL, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
