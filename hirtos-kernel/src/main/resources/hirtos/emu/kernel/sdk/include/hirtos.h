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
 * Calls marked "Threads only" may block, so neither main nor a timer callback may make them.
 */
#ifndef HIRTOS_H
#define HIRTOS_H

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

hirtos_thread_t hirtos_thread_current(void);

/* With any boost from the mutexes that the thread owns. */
unsigned hirtos_thread_priority(hirtos_thread_t thread);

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

/* ---- Mutexes: recursive, and released in the reverse order of their acquisition ---- */

/* The owner runs at the ceiling or above. No thread whose own priority is above the ceiling may acquire the mutex. */
hirtos_mutex_t hirtos_mutex_create(unsigned ceiling);

/* Threads only. */
void hirtos_mutex_acquire(hirtos_mutex_t mutex);

/* Threads only. False: timed out. A time-out of 0 never blocks. */
bool hirtos_mutex_try_acquire(hirtos_mutex_t mutex, uint64_t timeout_us);

/* Threads only. The last release hands the mutex straight to its most urgent waiter. */
void hirtos_mutex_release(hirtos_mutex_t mutex);

/* ---- Condition variables: no spurious wake-ups, and signals are not remembered ---- */

hirtos_condvar_t hirtos_condvar_create(void);

/* Threads only. The caller holds the mutex exactly once, acquired it last, and owns it again on return. */
void hirtos_condvar_wait(hirtos_condvar_t condvar, hirtos_mutex_t mutex);

/* Threads only. False: timed out. The time-out does not cover getting the mutex back. */
bool hirtos_condvar_wait_for(hirtos_condvar_t condvar, hirtos_mutex_t mutex, uint64_t timeout_us);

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

#ifdef __cplusplus
}
#endif

#endif
