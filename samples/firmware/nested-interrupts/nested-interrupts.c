/*
 * Handlers nest by priority on the CLIC. The middle one triggers a more urgent interrupt, which preempts it at once,
 * and a less urgent one, which waits. Each line shows the hart's own threshold, mintthresh.
 * The ESP32-C3's own controller does the same.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

#define LOW HIRTOS_IRQ_SOFTWARE(0)
#define MIDDLE HIRTOS_IRQ_SOFTWARE(1)
#define HIGH HIRTOS_IRQ_SOFTWARE(2)

static int depth;

HIRTOS_STACK(stack, 2048);

static void say(const char *who, const char *what)
{
#ifdef HIRTOS_BOARD_ESP32C3
    /* CPU_INT_THRESH is the lowest priority that gets through. */
    unsigned threshold = *(volatile unsigned *)0x600C2194 - 1;
#else
    unsigned threshold;
    __asm__ volatile("csrr %0, 0x347" : "=r"(threshold));
#endif
    printf("threshold %u  %*s%s %s\n", threshold, 2 * depth, "", who, what);
}

static void handler(hirtos_irq_t irq, void *name)
{
    depth++;
    say(name, "begins");
    if (irq == MIDDLE) {
        hirtos_irq_trigger(LOW, 0);
        hirtos_irq_trigger(HIGH, 0);
    }
    say(name, "ends");
    depth--;
}

static void run(void *unused)
{
    (void)unused;
    hirtos_privileged_enter();
    say("thread", "triggers middle");
    hirtos_irq_trigger(MIDDLE, 0);

    hirtos_atomic_level_t level = hirtos_atomic_raise(HIRTOS_ATOMIC_MASK(4));
    say("thread", "has masked low and middle, and triggers low and high");
    hirtos_irq_trigger(LOW, 0);
    hirtos_irq_trigger(HIGH, 0);
    say("thread", "unmasks them");
    hirtos_atomic_restore(level);
    exit(EXIT_SUCCESS);
}

static void install(hirtos_irq_t irq, unsigned priority, char *name)
{
    hirtos_irq_register(irq, priority, handler, name);
    hirtos_irq_enable(irq);
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    install(LOW, 2, "low");
    install(MIDDLE, 4, "middle");
    install(HIGH, 6, "high");
    hirtos_thread_create("thread", run, NULL, 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
