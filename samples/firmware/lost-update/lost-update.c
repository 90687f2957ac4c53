/* Passes every plain run, and has a race two instructions wide. Try: hirtos-emu explore lost-update */
#include <hirtos.h>
#include <stdlib.h>

enum { ROUNDS = 10, PERIOD_US = 1000 };

static volatile unsigned events;

HIRTOS_STACK(stacks[2], 1024);

static void sensor(void *unused)
{
    (void)unused;
    for (int round = 0; round < ROUNDS; round++) {
        events++;
        hirtos_thread_delay(PERIOD_US);
    }
}

/* It wakes on the same tick as the sensor and runs after it, so it has a whole period before it can be preempted. */
static void logger(void *unused)
{
    (void)unused;
    for (int round = 0; round < ROUNDS; round++) {
        events++;
        hirtos_thread_delay(PERIOD_US);
    }
    hirtos_debug_print("Events counted: ", false);
    hirtos_debug_print_decimal(events, true);
    exit(events == 2 * ROUNDS ? EXIT_SUCCESS : EXIT_FAILURE);
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    hirtos_thread_create("sensor", sensor, NULL, 11, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("logger", logger, NULL, 10, stacks[1], sizeof stacks[1]);
    hirtos_start_scheduler();
}
