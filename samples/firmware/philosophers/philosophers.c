/*
 * Five philosophers each take the left fork and then the right, which invites deadlock. Ceilings prevent it: whoever
 * holds a fork runs above everyone who might want one, and does not block until both are back on the table.
 */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>

#define SEATS 5u
#define MEALS 3u
#define FIRST_PRIORITY 10u
#define CEILING (FIRST_PRIORITY + SEATS)
#define REACH_US 1500u
#define THINK_US 1000u

static hirtos_mutex_t forks[SEATS];
static unsigned fed;

HIRTOS_STACK(stacks[SEATS], 2048);

/* Long enough for a neighbour to wake up hungry. */
static void reach(void)
{
    for (uint64_t until = hirtos_timestamp_us() + REACH_US; hirtos_timestamp_us() < until;) {
    }
}

static void philosopher(void *arg)
{
    unsigned seat = (uintptr_t)arg;
    hirtos_mutex_t left = forks[seat];
    hirtos_mutex_t right = forks[(seat + 1) % SEATS];
    for (unsigned meal = 1; meal <= MEALS; meal++) {
        hirtos_thread_delay((seat + 1) * THINK_US);
        hirtos_mutex_acquire(left);
        reach();
        hirtos_mutex_acquire(right);
        printf("Philosopher %u eats meal %u at priority %u\n", seat, meal,
               hirtos_thread_priority(hirtos_thread_current()));
        if (meal == MEALS && ++fed == SEATS) {
            puts("Everyone has eaten");
            exit(EXIT_SUCCESS);
        }
        hirtos_mutex_release(right);
        hirtos_mutex_release(left);
    }
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    for (unsigned seat = 0; seat < SEATS; seat++) {
        char name[] = "philosopher 0";
        name[sizeof name - 2] += seat;
        forks[seat] = hirtos_mutex_create(CEILING);
        hirtos_thread_create(name, philosopher, (void *)(uintptr_t)seat, FIRST_PRIORITY + seat, stacks[seat],
                             sizeof stacks[seat]);
    }
    hirtos_start_scheduler();
}
