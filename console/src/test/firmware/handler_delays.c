/* An interrupt handler breaks the kernel's contract while a thread is running. */
#include <hirtos.h>

#define IRQ HIRTOS_IRQ_SOFTWARE(0)

HIRTOS_STACK(stack, 1024);

static void blocking_handler(hirtos_irq_t irq, void *unused)
{
    hirtos_thread_delay(1000);
    hirtos_irq_disable(irq);
}

static void trigger(void *unused)
{
    for (;;) {
        hirtos_irq_trigger(IRQ, 0);
    }
}

int main(void)
{
    hirtos_initialize();
    hirtos_irq_register(IRQ, 1, blocking_handler, NULL);
    hirtos_irq_enable(IRQ);
    hirtos_thread_create("trigger", trigger, NULL, 1, stack, sizeof stack);
    hirtos_start_scheduler();
}
