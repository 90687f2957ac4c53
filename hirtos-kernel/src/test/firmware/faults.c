/* Cases that the kernel must stop. A comment in brackets marks each line that a report must point at. */
#include "cases.h"

#include <limits.h>
#include <string.h>

PER_CORE(hirtos_mutex_t, first);
PER_CORE(hirtos_mutex_t, second);
PER_CORE(volatile int *volatile, exposed);

static volatile int *volatile nowhere;
static volatile unsigned bottomless = UINT_MAX;

static void not_owner(void)
{
    hirtos_mutex_release(hirtos_mutex_create(HIRTOS_INHERIT)); /* [not-owner] */
}

static void bad_handle(void)
{
    hirtos_condvar_signal(77); /* [bad-handle] */
}

static int delay_in_main(void)
{
    hirtos_initialize();
    hirtos_thread_delay(MS); /* [delay-in-main] */
    return 0;
}

static void doze(hirtos_timer_t timer, void *unused)
{
    (void)timer;
    (void)unused;
    hirtos_thread_delay(MS); /* [delay-in-callback] */
}

static void delay_in_callback(void)
{
    hirtos_timer_start(hirtos_timer_create(), MS, false, doze, NULL);
    hirtos_thread_delay(5 * MS);
}

static void keep_mutex(void)
{
    hirtos_mutex_acquire(hirtos_mutex_create(HIRTOS_INHERIT));
}

static void ends_owning(void)
{
    spawn("keeper", keep_mutex, 11);
}

static void cross(void)
{
    hirtos_mutex_acquire(MY(second));
    hirtos_mutex_acquire(MY(first)); /* [deadlock-rival] */
}

static void deadlock(void)
{
    MY(first) = hirtos_mutex_create(HIRTOS_INHERIT);
    MY(second) = hirtos_mutex_create(HIRTOS_INHERIT);
    hirtos_mutex_acquire(MY(first));
    spawn("rival", cross, 11);
    hirtos_mutex_acquire(MY(second)); /* [deadlock] */
}

static void hold_both(void)
{
    hirtos_mutex_acquire(MY(first));
    hirtos_mutex_acquire(MY(second));
    hirtos_condvar_wait_for(hirtos_condvar_create(), MY(second), MS); /* [deadlock-by-timeout] */
}

static void deadlock_by_timeout(void)
{
    MY(first) = hirtos_mutex_create(HIRTOS_INHERIT);
    MY(second) = hirtos_mutex_create(HIRTOS_INHERIT);
    spawn("waiter", hold_both, 11);
    cross();
}

static void stall(void)
{
    hirtos_mutex_t mutex = hirtos_mutex_create(HIRTOS_INHERIT);
    hirtos_thread_suspend(spawn("sleeper", keep_mutex, 1));
    hirtos_mutex_acquire(mutex);
    hirtos_condvar_wait(hirtos_condvar_create(), mutex); /* [stall] */
}

static void sleep_long(void *unused)
{
    (void)unused;
    hirtos_thread_delay(5 * MS);
}

static void shared_stack(void)
{
    HIRTOS_STACK(stack, STACK_BYTES);
    hirtos_thread_create("twin", sleep_long, NULL, 11, stack, sizeof stack); /* [shared-stack] */
    hirtos_thread_delay(2 * MS);
}

static __attribute__((noinline)) unsigned descend(unsigned depth)
{
    volatile unsigned frame[8];
    frame[0] = depth;
    return depth == bottomless ? 0 : descend(depth + 1) + frame[0];
}

static void overflow(void)
{
    descend(0);
}

static int main_overflow(void)
{
    return (int)descend(0);
}

static void large_frame(void)
{
    volatile char frame[6000];
    frame[0] = 1; /* [large-frame] */
    (void)frame;
}

static void overrun(void)
{
    char text[8];
    for (volatile char *at = text; bottomless; at++) {
        *at = 0; /* [overrun] */
    }
}

static void bad_return(void)
{
    RETURN_TO_NOWHERE();
}

static void intrude(void)
{
    *MY(exposed) = 1; /* [other-stack] */
}

static void other_stack(void)
{
    volatile int local = 0;
    MY(exposed) = &local;
    spawn("intruder", intrude, 11);
    MY(exposed) = NULL;
}

static void null_pointer(void)
{
    printf("%d\n", *nowhere); /* [null-pointer] */
}

static void null_in_library(void)
{
    printf("%zu\n", strlen((const char *)nowhere)); /* [null-in-library] */
}

static void null_call(void)
{
    ((void (*)(void))(uintptr_t)nowhere)(); /* [null-call] */
}

static void device(void)
{
    UART_DATA = '!'; /* [device] */
}

static void code_write(void)
{
    *(volatile char *)(uintptr_t)device = 0; /* [code-write] */
}

static void privileged(void)
{
    PRIVILEGED_INSTRUCTION(); /* [privileged] */
}

static void unknown_call(void)
{
    UNKNOWN_CALL(); /* [unknown-call] */
}

static void privileged_overflow(void)
{
    hirtos_privileged_enter();
    descend(0);
}

static void privileged_null(void)
{
    hirtos_privileged_enter();
    *nowhere = 1; /* [privileged-null] */
}



/* The frame is never touched, so only the stack pointer shows the overflow. */
static void untouched_frame(void)
{
    char frame[6000];
    __asm__ volatile("" : : "r"(frame));
    hirtos_thread_yield(); /* [untouched-frame] */
    __asm__ volatile("" : : "r"(frame));
}

static void deep_handler(hirtos_irq_t irq, void *unused)
{
    (void)unused;
    descend(irq);
}

static void handler_overflow(void)
{
    on_software(HIRTOS_IRQ_SOFTWARE(0), 1, deep_handler);
    trigger(HIRTOS_IRQ_SOFTWARE(0));
}

static void ignore(hirtos_thread_t thread, hirtos_fault_t fault)
{
    (void)thread;
    (void)fault;
}

static void blocking_handler(hirtos_irq_t irq, void *unused)
{
    (void)irq;
    (void)unused;
    hirtos_thread_delay(2 * MS); /* [delay-in-handler] */
}

static void delay_in_handler(void)
{
    hirtos_fault_handler_set(ignore);
    on_software(HIRTOS_IRQ_SOFTWARE(3), 1, blocking_handler);
    trigger(HIRTOS_IRQ_SOFTWARE(3));
}

const struct test_case fault_cases[] = {
    {"not-owner", not_owner, NULL},
    {"bad-handle", bad_handle, NULL},
    {"delay-in-main", NULL, delay_in_main},
    {"delay-in-callback", delay_in_callback, NULL},
    {"ends-owning", ends_owning, NULL},
    {"deadlock", deadlock, NULL},
    {"deadlock-by-timeout", deadlock_by_timeout, NULL},
    {"stall", stall, NULL},
    {"shared-stack", shared_stack, NULL},
    {"overflow", overflow, NULL},
    {"main-overflow", NULL, main_overflow},
    {"large-frame", large_frame, NULL},
    {"overrun", overrun, NULL},
    {"bad-return", bad_return, NULL},
    {"other-stack", other_stack, NULL},
    {"null-pointer", null_pointer, NULL},
    {"null-in-library", null_in_library, NULL},
    {"null-call", null_call, NULL},
    {"device", device, NULL},
    {"code-write", code_write, NULL},
    {"privileged", privileged, NULL},
    {"unknown-call", unknown_call, NULL},
    {"privileged-overflow", privileged_overflow, NULL},
    {"privileged-null", privileged_null, NULL},
    {"untouched-frame", untouched_frame, NULL},
    {"handler-overflow", handler_overflow, NULL},
    {"delay-in-handler", delay_in_handler, NULL},
    {NULL, NULL, NULL},
};
