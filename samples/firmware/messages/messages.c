/*
 * Cores pass a message round a ring, through mailboxes in shared memory. The sender rings a doorbell, which is a
 * software interrupt on the receiver's core: an SGI on Arm. Its handler wakes that core's thread.
 */
#include <hirtos.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#define DOORBELL HIRTOS_IRQ_SOFTWARE(0)
#define DOORBELL_PRIORITY 3
#define ROUNDS 3

static struct mailbox {
    atomic_bool full;
    unsigned sender;
    unsigned hops;
    hirtos_condvar_t arrived; /* a handle, which means something only on the owner's core */
} mailboxes[HIRTOS_MAX_CPUS];

HIRTOS_STACK(stacks[HIRTOS_MAX_CPUS], 2048);

static void on_doorbell(hirtos_irq_t irq, void *arg)
{
    (void)irq;
    struct mailbox *own = arg;
    hirtos_condvar_signal(own->arrived);
}

static void send(unsigned cpu, unsigned hops)
{
    mailboxes[cpu].sender = hirtos_cpu_id();
    mailboxes[cpu].hops = hops;
    mailboxes[cpu].full = true;
    hirtos_irq_trigger(DOORBELL, cpu);
}

/* With the doorbell masked, it cannot ring between the test and the wait. */
static void await_message(struct mailbox *own)
{
    hirtos_privileged_enter();
    hirtos_atomic_level_t level = hirtos_atomic_raise(HIRTOS_ATOMIC_MASK(DOORBELL_PRIORITY));
    while (!own->full) {
        hirtos_condvar_wait_atomic(own->arrived, HIRTOS_FOREVER);
    }
    hirtos_atomic_restore(level);
    hirtos_privileged_exit();
}

static void relay(void *arg)
{
    struct mailbox *own = arg;
    unsigned next = (hirtos_cpu_id() + 1) % hirtos_cpu_count();
    if (hirtos_cpu_id() == 0) {
        send(next, 1);
    }
    for (;;) {
        await_message(own);
        unsigned hops = own->hops;
        printf("Hop %u came from core %u\n", hops, own->sender);
        own->full = false;
        if (hops == ROUNDS * hirtos_cpu_count()) {
            exit(EXIT_SUCCESS);
        }
        send(next, hops + 1);
    }
}

int main(void)
{
    unsigned cpu = hirtos_cpu_id();
    hirtos_initialize();
    mailboxes[cpu].arrived = hirtos_condvar_create();
    hirtos_irq_register(DOORBELL, DOORBELL_PRIORITY, on_doorbell, &mailboxes[cpu]);
    hirtos_irq_enable(DOORBELL);
    hirtos_thread_create("relay", relay, &mailboxes[cpu], 10, stacks[cpu], sizeof stacks[cpu]);
    hirtos_start_scheduler();
}
