/*
 * Two partitions share a pair of words under a sequence count. The reader looks at the count only before it reads,
 * unless it is mended as those of races.c are.
 */
#include <hirtos.h>
#include <stdlib.h>

char choice[32] = "<the choice goes here>";

struct state {
    unsigned sequence, value, inverse;
};

static void write_pair(volatile struct state *state, unsigned value)
{
    state->sequence++;
    state->value = value;
    state->inverse = -value;
    state->sequence++;
}

static void read_pair(volatile struct state *state)
{
    unsigned sequence, sum;
    do {
        sequence = state->sequence;
        sum = state->value;
        sum += state->inverse; /* [second half] */
    } while (sequence % 2 == 1 || (choice[0] == '+' && sequence != state->sequence));
    if (sum != 0) exit(3);
}

static void work(void *window)
{
    hirtos_privileged_enter();
    for (unsigned round = 1; round <= 10; round++) {
        hirtos_thread_delay(3000);
        WRITES ? write_pair(window, round) : read_pair(window);
    }
    exit(0);
}

int main(void)
{
    HIRTOS_STACK(stack, 2048);
    hirtos_initialize();
    hirtos_thread_create("work", work, (void *)0x50000000, 5, stack, sizeof stack);
    hirtos_start_scheduler();
}
