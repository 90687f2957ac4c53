/* A lost update whose window takes up about a third of each tick. */
#include <hirtos.h>
#include <stdlib.h>

enum { ROUNDS = 10 };

static volatile int counter;

static void count(void *delay)
{
    for (int round = 0; round < ROUNDS; round++) {
        int seen = counter;
        for (volatile int i = 0; i < (int)delay; i++) {}
        counter = seen + 1;
        hirtos_thread_delay(1000);
    }
    if (delay != NULL) exit(counter == 2 * ROUNDS ? 0 : 3);
}

int main(void)
{
    HIRTOS_STACK(stacks[2], 2048);
    hirtos_initialize();
    hirtos_thread_create("slow", count, (void *)6000, 5, stacks[0], sizeof stacks[0]);
    hirtos_thread_create("quick", count, NULL, 10, stacks[1], sizeof stacks[1]);
    hirtos_start_scheduler();
}
