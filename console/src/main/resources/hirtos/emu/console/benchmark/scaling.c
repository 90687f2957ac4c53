/*
 * The guest of "hirtos-emu benchmark --scaling". Threads on every core take turns at running some code, and each core
 * does its share of the whole. LONGER, CROWDED and LARGER each ask for ten times the work, in a way of their own.
 */
#ifdef LONGER
#define ROUNDS 40000
#else
#define ROUNDS 4000
#endif

#ifdef CROWDED
#define THREADS 240
#else
#define THREADS 24
#endif

#ifdef LARGER
#define BLOCKS "10000"
#else
#define BLOCKS "1000"
#endif

#include <hirtos.h>
#include <stdatomic.h>
#include <stdlib.h>

HIRTOS_STACK(stacks[THREADS], 1024);

static atomic_uint finished;

static void run_code(void)
{
    unsigned value = 1;
    unsigned word = 0;
#ifdef __riscv
    __asm__ volatile(".rept " BLOCKS "\n lw a4, %1\n add %0, %0, a4\n beqz %0, 1f\n xori %0, %0, 5\n1: sw %0, %1\n .endr"
                     : "+r"(value), "+m"(word) : : "a4");
#else
    __asm__ volatile(".rept " BLOCKS "\n ldr r4, %1\n adds %0, %0, r4\n beq 1f\n eor %0, %0, #5\n1: str %0, %1\n .endr"
                     : "+r"(value), "+m"(word) : : "r4", "cc");
#endif
}

static void work(void *unused)
{
    (void)unused;
    for (unsigned round = 0; round < ROUNDS; round++) {
        run_code();
    }
    if (atomic_fetch_add(&finished, 1) == THREADS - 1) {
        exit(EXIT_SUCCESS);
    }
}

int main(void)
{
    hirtos_initialize();
    for (unsigned i = hirtos_cpu_id(); i < THREADS; i += hirtos_cpu_count()) {
        hirtos_thread_create("work", work, NULL, 10, stacks[i], sizeof stacks[i]);
    }
    hirtos_start_scheduler();
}
