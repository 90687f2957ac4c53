/*
 * The HiRTOS kernel.
 *
 * main runs on every core, privileged. It calls hirtos_initialize, creates threads and other objects, and calls
 * hirtos_start_scheduler. Each core has its own kernel: a handle means something only on the core that made it.
 *
 * Times are microseconds, rounded up to whole ticks. A wait of n ticks ends on the n-th tick from now, so its first
 * tick is a partial one.
 *
 * No call returns an error. A broken precondition stops the run with a report that names the call and the rule.
 * Calls marked "Threads only" may block, so neither main, a handler nor a timer callback may make them, nor (unless
 * it says so) a thread at a raised atomic level.
 */
#ifndef HIRTOS_H
#define HIRTOS_H

#include <hirtos_board.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned hirtos_thread_t;
typedef unsigned hirtos_mutex_t;
typedef unsigned hirtos_condvar_t;
typedef unsigned hirtos_timer_t;
typedef unsigned hirtos_irq_t;

/* Larger priorities are more urgent. */
#define HIRTOS_LOWEST_PRIORITY 0u
#define HIRTOS_HIGHEST_PRIORITY 31u

/* In place of a ceiling: the mutex uses priority inheritance. */
#define HIRTOS_INHERIT 32u

/* A time-out that never expires. */
#define HIRTOS_FOREVER (~(uint64_t)0)

/* What hirtos_thread_current returns in main. */
#define HIRTOS_NO_THREAD (~0u)

/* The most cores that any board has, for sizing arrays that hirtos_cpu_id indexes. */
#define HIRTOS_MAX_CPUS 4u

#define HIRTOS_MIN_STACK_BYTES 1024u
#define HIRTOS_STACK_ALIGNMENT 64u

/*
 * Defines a static array that only the thread which is given it can reach. HIRTOS_STACK(stacks[8], 2048) defines
 * eight, stacks[0] to stacks[7]. Cores share memory, so threads on different cores need different stacks.
 */
#define HIRTOS_STACK(name, bytes)                                                                                      \
    static unsigned char name[((bytes) + HIRTOS_STACK_ALIGNMENT - 1) / HIRTOS_STACK_ALIGNMENT * HIRTOS_STACK_ALIGNMENT] \
        __attribute__((__section__(HIRTOS_SECTION_(__COUNTER__)), __aligned__(HIRTOS_STACK_ALIGNMENT)))

/* Each stack has a section of its own, since GCC lets one in a C++ inline function share with no other. */
#define HIRTOS_SECTION_(number) ".bss.hirtos.stacks." HIRTOS_TEXT_(number)
#define HIRTOS_TEXT_(number) #number

/* ---- Start-up and time ---- */

/* Once on each core, from main, before any object is created. */
void hirtos_initialize(void);

/* Once on each core, from main. Starts the tick and runs the most urgent thread. */
__attribute__((__noreturn__)) void hirtos_start_scheduler(void);

bool hirtos_scheduler_started(void);

unsigned hirtos_cpu_id(void);

/* How many cores this run has. */
unsigned hirtos_cpu_count(void);

uint32_t hirtos_tick_us(void);

/* Ticks since the scheduler started, times the tick. */
uint64_t hirtos_time_us(void);

/* The free-running hardware counter: time since reset, not rounded to ticks. */
uint64_t hirtos_timestamp_us(void);

/* ---- Threads ---- */

/*
 * The thread runs entry(arg), unprivileged, and ends when that returns. The name is copied. The stack is all or part
 * of a HIRTOS_STACK that no live thread uses. A thread more urgent than its creator runs at once.
 */
hirtos_thread_t hirtos_thread_create(const char *name, void (*entry)(void *), void *arg, unsigned priority, void *stack,
                                     size_t stack_bytes);

/* In a handler: the thread that was interrupted. */
hirtos_thread_t hirtos_thread_current(void);

/* With any boost from the mutexes that the thread owns. */
unsigned hirtos_thread_priority(hirtos_thread_t thread);

unsigned hirtos_thread_base_priority(hirtos_thread_t thread);

/* Sets the base priority. It must not be above the ceiling of a mutex that the thread owns or waits for. */
void hirtos_thread_set_priority(hirtos_thread_t thread, unsigned priority);

/* Threads only. Goes behind the runnable threads of the same priority. */
void hirtos_thread_yield(void);

/* Threads only. At most an hour. Owned mutexes stay owned. */
void hirtos_thread_delay(uint64_t us);

/* Threads only. Waits until hirtos_time_us() reaches us, at most an hour ahead. Returns at once if it already has. */
void hirtos_thread_delay_until(uint64_t us);

/*
 * Keeps a thread from running until it is resumed. A blocked thread goes on waiting, and stops when its wait ends.
 * A thread that suspends itself must own no mutex.
 */
void hirtos_thread_suspend(hirtos_thread_t thread);

/* The thread must be suspended: an early resume is not remembered. */
void hirtos_thread_resume(hirtos_thread_t thread);

/* Threads only. The same as returning from the entry function. The thread must own no mutex. */
__attribute__((__noreturn__)) void hirtos_thread_exit(void);

typedef struct {
    uint64_t cpu_ns;           /* time on the core, without the handlers that interrupted it */
    uint32_t switched_in;      /* times that it took the core over from another thread */
    uint32_t slices_used_up;
    uint32_t preempted;        /* times that it lost the core to another thread without blocking or yielding */
    uint32_t interrupted;      /* interrupts that came while it ran, ticks included */
    uint32_t late_delays;      /* calls of hirtos_thread_delay_until with a time that was past */
    uint32_t stack_bytes;
    uint32_t stack_high_water; /* the most bytes of its stack that it has used */
} hirtos_thread_stats_t;

/* Also for a thread that has ended, and for the idle thread, whose handle is 0. */
void hirtos_thread_stats(hirtos_thread_t thread, hirtos_thread_stats_t *stats);

/* ---- Mutexes: recursive, and released in the reverse order of their acquisition ---- */

/* The owner runs at the ceiling or above. No thread whose own priority is above the ceiling may acquire the mutex. */
hirtos_mutex_t hirtos_mutex_create(unsigned ceiling);

/* Threads only. */
void hirtos_mutex_acquire(hirtos_mutex_t mutex);

/* Threads only. False: timed out. A time-out of 0 never blocks. */
bool hirtos_mutex_try_acquire(hirtos_mutex_t mutex, uint64_t timeout_us);

/* Threads only, at any level. The last release hands the mutex straight to its most urgent waiter. */
void hirtos_mutex_release(hirtos_mutex_t mutex);

/* True from when a fault ends the mutex's owner until its next owner releases it. */
bool hirtos_mutex_abandoned(hirtos_mutex_t mutex);

/* ---- Condition variables: no spurious wake-ups, and signals are not remembered ---- */

hirtos_condvar_t hirtos_condvar_create(void);

/* Threads only. The caller holds the mutex exactly once, acquired it last, and owns it again on return. */
void hirtos_condvar_wait(hirtos_condvar_t condvar, hirtos_mutex_t mutex);

/* Threads only. False: timed out. The time-out does not cover getting the mutex back. */
bool hirtos_condvar_wait_for(hirtos_condvar_t condvar, hirtos_mutex_t mutex, uint64_t timeout_us);

/*
 * Threads only, at a raised atomic level, and with no mutex. Others run at their own levels meanwhile, and the caller
 * has its own again on return. So a driver can mask its interrupt, test a flag and wait, and miss no signal.
 * False: timed out.
 */
bool hirtos_condvar_wait_atomic(hirtos_condvar_t condvar, uint64_t timeout_us);

/* Wakes the most urgent waiter, if there is one. */
void hirtos_condvar_signal(hirtos_condvar_t condvar);

void hirtos_condvar_broadcast(hirtos_condvar_t condvar);

/* ---- Timers ---- */

hirtos_timer_t hirtos_timer_create(void);

/*
 * The timer must be stopped, and us must not be 0. Callbacks run on the tick thread, at priority 31; those due on the
 * same tick run in the order in which their timers were started. A one-shot timer has stopped by then.
 */
void hirtos_timer_start(hirtos_timer_t timer, uint64_t us, bool periodic, void (*callback)(hirtos_timer_t, void *),
                        void *arg);

/* Also cancels a callback that is due and has not begun. Harmless on a stopped timer. */
void hirtos_timer_stop(hirtos_timer_t timer);

bool hirtos_timer_running(hirtos_timer_t timer);

/* ---- Interrupts ---- */

/* Each core has its own four, 0 to 3. */
#define HIRTOS_IRQ_SOFTWARE(n) (0u + (n))

/* A device's, by the board's own number for it. <hirtos_board.h> has HIRTOS_IRQ_UART. */
#define HIRTOS_IRQ_LINE(n) (0x100u + (n))

/* Larger is more urgent, on every board. The tick is above them all. */
#define HIRTOS_IRQ_LOWEST_PRIORITY 1u
#define HIRTOS_IRQ_HIGHEST_PRIORITY 7u

/*
 * Once for each interrupt, on the core that is to handle it. It starts disabled. Handlers run once the scheduler has
 * started: privileged, on what main has left of its stack, and inside any less urgent handler. They must not block.
 */
void hirtos_irq_register(hirtos_irq_t irq, unsigned priority, void (*handler)(hirtos_irq_t, void *), void *arg);

void hirtos_irq_enable(hirtos_irq_t irq);

/* A disabled interrupt stays pending. */
void hirtos_irq_disable(hirtos_irq_t irq);

/* Makes a software interrupt pending on a core. Triggers that come before its handler has begun count as one. */
void hirtos_irq_trigger(hirtos_irq_t irq, unsigned cpu);

/* True in a handler, and in main. */
bool hirtos_in_interrupt(void);

/* ---- Privilege and atomic levels: they belong to the thread, and follow it across switches ---- */

/* These nest, and do nothing in a handler or in main. A privileged thread reaches all memory but the other stacks. */
void hirtos_privileged_enter(void);
void hirtos_privileged_exit(void);

bool hirtos_is_privileged(void);

/* From the loosest to the tightest. Every level but the first stops preemption, and only the last stops the tick. */
typedef unsigned hirtos_atomic_level_t;
#define HIRTOS_ATOMIC_NONE 0u
#define HIRTOS_ATOMIC_NO_PREEMPTION 1u
#define HIRTOS_ATOMIC_MASK(priority) (1u + (priority)) /* masks interrupts at and below the priority */
#define HIRTOS_ATOMIC_NO_INTERRUPTS 9u

/* Privileged. The level is at least as tight as the present one, which is returned for hirtos_atomic_restore. */
hirtos_atomic_level_t hirtos_atomic_raise(hirtos_atomic_level_t level);

void hirtos_atomic_restore(hirtos_atomic_level_t level);

hirtos_atomic_level_t hirtos_atomic_level(void);

/* ---- Memory windows: a thread has one on data and one on devices. They add rights, and never take any away ---- */

typedef uint64_t hirtos_window_t;
typedef enum { HIRTOS_READ_ONLY, HIRTOS_READ_WRITE } hirtos_access_t;

/* A window's start and size are multiples of this. A struct whose type is HIRTOS_WINDOW_ALIGNED fits one exactly. */
#define HIRTOS_WINDOW_ALIGNMENT 64u
#define HIRTOS_WINDOW_ALIGNED __attribute__((__aligned__(HIRTOS_WINDOW_ALIGNMENT)))

/* On global data, or RAM outside the image. It replaces the caller's window, which is returned for the end to put back. */
hirtos_window_t hirtos_data_window_begin(const volatile void *start, size_t bytes, hirtos_access_t access);
void hirtos_data_window_end(hirtos_window_t previous);

hirtos_window_t hirtos_mmio_window_begin(uintptr_t start, size_t bytes, hirtos_access_t access);
void hirtos_mmio_window_end(hirtos_window_t previous);

/* ---- Faults ---- */

typedef enum {
    HIRTOS_FAULT_CONTRACT,
    HIRTOS_FAULT_MEMORY,
    HIRTOS_FAULT_STACK_OVERFLOW,
    HIRTOS_FAULT_INSTRUCTION
} hirtos_fault_t;

/*
 * From now on a thread's fault on this core ends only that thread, and its mutexes pass on, abandoned. The handler then
 * runs as that of a most urgent interrupt does. With NULL, faults stop the run again.
 */
void hirtos_fault_handler_set(void (*handler)(hirtos_thread_t ended, hirtos_fault_t fault));

/* ---- Debugging: from any context, without the C library ---- */

void hirtos_debug_print(const char *text, bool end_of_line);
void hirtos_debug_print_decimal(uint32_t number, bool end_of_line);
void hirtos_debug_print_hex(uint32_t number, bool end_of_line);

/* Core n has the board's LED n. */
void hirtos_debug_set_led(bool on);

#ifdef __cplusplus
}
#endif

#endif
