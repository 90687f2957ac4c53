/*
 * Threads, callbacks and handlers make random kernel calls with random arguments, and the fault handler replaces each
 * thread that is ended. The rest of the input is the seed. The run goes on until a fault that ends it.
 */
#include "cases.h"

#define THREADS 4
#define MOST_THREADS 48
#define OBJECTS 3

/* The test reads this. */
volatile unsigned random_calls_made;

static uint32_t seed;
static unsigned created;
static hirtos_thread_t threads[THREADS];

HIRTOS_STACK(stacks[THREADS], STACK_BYTES);

static unsigned below(unsigned limit)
{
    seed = seed * 1664525u + 1013904223u;
    return (seed >> 8) % limit;
}

static void callback(unsigned handle, void *unused)
{
    (void)unused;
    random_calls_made++;
    if (below(4) == 0) {
        trigger(HIRTOS_IRQ_SOFTWARE(below(4)));
    }
    hirtos_condvar_broadcast(handle % OBJECTS);
}

static uintptr_t wild(void)
{
    const uintptr_t likely[] = {~0u, 0x80000000u, 64, 1024, HIRTOS_UART_BASE, HIRTOS_IRQ_UART, (uintptr_t)callback,
                                (uintptr_t)stacks, (uintptr_t)&likely, (uintptr_t)"text"};
    unsigned choice = below(24);
    return choice < 10 ? likely[choice] : choice < 22 ? below(choice - 8) : seed;
}

/* Any number with any arguments, but for those that would end the run at once: exit, and a new fault handler. */
static void wild_call(void)
{
    unsigned number = below(0x80);
    uintptr_t arguments[7];
    for (unsigned i = 0; i < 7; i++) {
        arguments[i] = wild();
    }
    if (number == 0x50 || number == 0x64) {
        return;
    }
#ifdef __arm__
    __asm__ volatile("mov r12, %1; ldm %0, {r0-r6}; push {r4-r7}; svc #0x48; add sp, #16"
                     :
                     : "r"(arguments), "r"(number)
                     : "r0", "r1", "r2", "r3", "r4", "r5", "r6", "r12", "memory");
#else
    __asm__ volatile("mv a7, %1; lw a0, 0(%0); lw a1, 4(%0); lw a2, 8(%0); lw a3, 12(%0); lw a4, 16(%0)\n"
                     "lw a5, 20(%0); ecall"
                     :
                     : "r"(arguments), "r"(number)
                     : "a0", "a1", "a2", "a3", "a4", "a5", "a7", "memory");
#endif
}

/* Wild calls alone would seldom get a thread as far as a wait, so most calls have arguments that may well be right. */
static void act(unsigned depth)
{
    unsigned object = below(OBJECTS);
    unsigned us = below(3) * MS;
    random_calls_made++;
    switch (below(depth < 3 ? 12 : 9)) {
    case 0:
        wild_call();
        break;
    case 1:
    case 2:
        hirtos_condvar_signal(object);
        break;
    case 3:
    case 4:
        trigger(HIRTOS_IRQ_SOFTWARE(below(4)));
        break;
    case 5:
        hirtos_thread_set_priority(hirtos_thread_current(), below(5));
        break;
    case 6:
        hirtos_thread_delay(us);
        break;
    case 7:
        hirtos_thread_yield();
        break;
    case 8:
        hirtos_timer_stop(object);
        hirtos_timer_start(object, us + 1, below(2), callback, NULL);
        random_calls_made++;
        break;
    case 9:
        hirtos_privileged_enter();
        hirtos_atomic_level_t level = hirtos_atomic_raise(1 + below(9));
        hirtos_condvar_wait_atomic(object, us);
        hirtos_atomic_restore(level);
        hirtos_privileged_exit();
        random_calls_made += 4;
        break;
    default:
        if (hirtos_mutex_try_acquire(object, us)) {
            act(depth + 1);
            if (below(4) == 0) {
                hirtos_condvar_wait_for(below(OBJECTS), object, us);
                random_calls_made++;
            }
            hirtos_mutex_release(object);
            random_calls_made++;
        }
    }
}

static void caller(void *unused)
{
    (void)unused;
    for (;;) {
        act(0);
    }
}

static void start_caller(unsigned slot)
{
    if (++created > MOST_THREADS) {
        _Exit(0);
    }
    threads[slot] = hirtos_thread_create("caller", caller, NULL, below(5), stacks[slot], STACK_BYTES);
}

static void replace(hirtos_thread_t ended, hirtos_fault_t fault)
{
    (void)fault;
    for (unsigned slot = 0; slot < THREADS; slot++) {
        if (threads[slot] == ended) {
            start_caller(slot);
        }
    }
}

int random_calls(void)
{
    scanf("%lu", &seed);
    hirtos_initialize();
    hirtos_fault_handler_set(replace);
    for (unsigned i = 0; i < OBJECTS; i++) {
        hirtos_mutex_create(i == 0 ? 4 : HIRTOS_INHERIT);
        hirtos_condvar_create();
        hirtos_timer_create();
    }
    for (unsigned i = 0; i < THREADS; i++) {
        on_software(HIRTOS_IRQ_SOFTWARE(i), 1 + 2 * i, callback);
        start_caller(i);
    }
    hirtos_start_scheduler();
}
