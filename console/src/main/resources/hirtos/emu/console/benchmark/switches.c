/* The guest of "hirtos-emu benchmark --switches": a million thread switches, then ten idle minutes. Or, if EMPTY, nothing. */
#include <hirtos.h>
#include <stdlib.h>

#define SWITCHES 1000000
#define IDLE_US 600000000

HIRTOS_STACK(stacks[2], 1024);

static void take_turns(void *unused)
{
    (void)unused;
    for (unsigned i = 0; i < SWITCHES / 2; i++) {
        hirtos_thread_yield();
    }
    hirtos_thread_delay(IDLE_US);
    exit(EXIT_SUCCESS);
}

int main(void)
{
#ifdef EMPTY
    exit(EXIT_SUCCESS);
#endif
    hirtos_initialize();
    hirtos_thread_create("ping", take_turns, NULL, 10, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("pong", take_turns, NULL, 10, stacks[1], sizeof stacks[1]);
    hirtos_start_scheduler();
}
