/*
 * What the kernel offers to libraries and skins, beyond <hirtos.h>. None of it changes a rule for a program that does
 * not call it. Applications normally want <hirtos_sync.h>, which is built on this.
 *
 * Times here are ticks. A wait of n ticks ends on the n-th tick from now.
 */
#ifndef HIRTOS_EXTENSIONS_H
#define HIRTOS_EXTENSIONS_H

#include <hirtos.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    HIRTOS_OK,
    HIRTOS_TIMED_OUT,    /* also when a time-out of 0 would have had to wait */
    HIRTOS_CLOSED,       /* the object was destroyed during the wait, and must not be touched again */
    HIRTOS_CANNOT_BLOCK, /* the caller is main, a handler or a timer callback */
    HIRTOS_NOT_OWNER,
    /* The kernel gives only those above. */
    HIRTOS_ABORTED,      /* another thread ended the wait */
    HIRTOS_RETRY,        /* the same, and the waiter should look again and wait for the time that is left */
    HIRTOS_FULL,
    HIRTOS_NO_MEMORY,
    HIRTOS_INVALID,
    HIRTOS_STATUS_IS_A_WORD_ = 0x7fffffff
} hirtos_status_t;

/* How a wait ended: a status in the low word, and in the high word whatever the waker wants to pass. */
typedef uint64_t hirtos_result_t;
#define HIRTOS_RESULT(status, value) ((hirtos_result_t)(uint32_t)(value) << 32 | (uint32_t)(status))
#define HIRTOS_STATUS_OF(result) ((hirtos_status_t)(uint32_t)(result))
#define HIRTOS_VALUE_OF(result) ((uint32_t)((result) >> 32))

#define HIRTOS_NO_HANDLE (~0u)

/* ---- Switches for this core ---- */

/* hirtos_thread_delete works, and there may be 1024 threads at a time. */
#define HIRTOS_DELETABLE_THREADS 1u

/*
 * Threads reach each other's stacks and main's, and a stack may be any buffer in global data or the heap. The low
 * eighth of a stack, from 64 to 512 bytes, is closed to its own thread to catch an overflow.
 */
#define HIRTOS_SHARED_STACKS 2u

/* Priorities run to 63, and the tick thread moves there. */
#define HIRTOS_WIDE_PRIORITIES 4u
#define HIRTOS_HIGHEST_WIDE_PRIORITY 63u

/* A more urgent thread waits until the running one blocks, yields or uses its slice up. */
#define HIRTOS_COOPERATIVE 8u

/*
 * Threads of equal priority take turns as in FreeRTOS: one that is preempted loses its turn, and of the most urgent
 * threads the newest is the first to run. Switch it on before creating any.
 */
#define HIRTOS_ROTATING 16u

/* The fault handler gets stack overflows alone. Other faults stop the run, as they do without a handler. */
#define HIRTOS_CONTAIN_ONLY_OVERFLOWS 32u

/* As in RTX5, a slice that runs out with no equal ready is not renewed: the next equal to wake runs by the next tick. */
#define HIRTOS_SLICES_STAY_SPENT 64u

/* Switches these on for good. It initializes the core if need be, and hirtos_initialize then does nothing. */
void hirtos_extend(unsigned extensions);

/* Before the scheduler starts. From 10 to 1000000. */
void hirtos_set_tick_us(uint32_t us);

/* ---- Where and when ---- */

/* Since the scheduler started. */
uint64_t hirtos_ticks(void);

typedef enum { HIRTOS_IN_MAIN, HIRTOS_IN_THREAD, HIRTOS_IN_CALLBACK, HIRTOS_IN_HANDLER } hirtos_context_t;
hirtos_context_t hirtos_context(void);

/* The hook runs after every tick, as a handler of priority 7. Ticks that pass while that is masked count as one. */
void hirtos_tick_hook_set(void (*hook)(void));

/*
 * ---- Sections: from any context, without privilege. They nest ----
 *
 * A section belongs to its thread. The thread may block in it: others then run, and it has its section again when it
 * wakes. A yield or a suspension of itself takes effect at the section's end.
 */

/* Keeps other threads, handlers and the tick out. Time catches up at the section's end. */
void hirtos_critical_enter(void);
void hirtos_critical_exit(void);

/* Keeps other threads out. Time goes on. The enable says whether another thread ran before it returned. */
void hirtos_preemption_disable(void);
bool hirtos_preemption_enable(void);

/* ---- Threads ---- */

/*
 * Ends a thread in any state, the caller included, and frees its handle and its stack for another. Its mutexes pass on,
 * abandoned. A handler cannot delete the thread that it interrupted.
 */
void hirtos_thread_delete(hirtos_thread_t thread);

typedef enum {
    HIRTOS_RUNNING,
    HIRTOS_READY,
    HIRTOS_WAITING_A_TIME,
    HIRTOS_WAITING_FOR_EVER,
    HIRTOS_SUSPENDED, /* whatever else it is doing */
    HIRTOS_ENDED
} hirtos_thread_state_t;
hirtos_thread_state_t hirtos_thread_state(hirtos_thread_t thread);

/* As in hirtos_thread_stats, but without the search of the stack, so it can be polled. */
uint64_t hirtos_thread_cpu_ns(hirtos_thread_t thread);

/* With 0, the thread never gives way to its equals unasked. */
void hirtos_thread_set_slice(hirtos_thread_t thread, unsigned ticks);

/* In place of a name, here and for the objects below: the name of this function, as the image's symbols have it. */
#define HIRTOS_NAME_OF(function) ((const char *)(uintptr_t)(function))

void hirtos_thread_set_name(hirtos_thread_t thread, const char *name);

/* Ends the thread's park or claim, which returns the result. False: it was in neither. */
bool hirtos_thread_wake(hirtos_thread_t thread, hirtos_result_t result);

/*
 * ---- Flexible condvars and mutexes ----
 *
 * They stand for a library's own objects, whose kind and name reports and the console show. Both strings are copied.
 * With no name, an object goes by the global variable that holds it or points to it. They do not count against
 * HIRTOS_MAX_CONDVARS and HIRTOS_MAX_MUTEXES, and an open gives HIRTOS_NO_HANDLE after 16384. An open closes any unused
 * one that stands for the same object. A close ends every wait with HIRTOS_CLOSED.
 */

/*
 * `object` starts with two words, which the console shows: a level, and its limit or 0. If it is NULL, the key of each
 * waiter is the address of a word that it waits on.
 */
hirtos_condvar_t hirtos_condvar_open(const char *kind, const char *name, const volatile void *object);
void hirtos_condvar_close(hirtos_condvar_t condvar);
void hirtos_condvar_set_name(hirtos_condvar_t condvar, const char *name);

/* The key of a sleep that also ends once the core has nothing else to do, and nothing else is due before its end. */
#define HIRTOS_WAKE_EARLY (~0u)

/* Waits, with no mutex: call it in a critical section. With HIRTOS_NO_HANDLE it sleeps. The key and datum are the caller's. */
hirtos_result_t hirtos_condvar_park(hirtos_condvar_t condvar, uint32_t key, uint32_t datum, uint64_t ticks);

/* Wakes the most urgent waiter that has this key. Gives that thread, or HIRTOS_NO_THREAD. */
hirtos_thread_t hirtos_condvar_wake(hirtos_condvar_t condvar, uint32_t key, hirtos_result_t result);

typedef struct {
    uint32_t key;
    uint32_t datum;
} hirtos_tag_t;

/* Goes through the waiters, the most urgent first, from and to HIRTOS_NO_THREAD. */
hirtos_thread_t hirtos_condvar_waiter(hirtos_condvar_t condvar, hirtos_thread_t previous, hirtos_tag_t *tag);

/* In place of a ceiling or HIRTOS_INHERIT: owning the mutex changes no priority. */
#define HIRTOS_NO_PROTOCOL 33u

/* It may be released in any order and claimed from above its ceiling. Its owner may suspend itself, or end. */
hirtos_mutex_t hirtos_mutex_open(const char *kind, const char *name, const volatile void *object, unsigned protocol);
void hirtos_mutex_close(hirtos_mutex_t mutex);
void hirtos_mutex_set_name(hirtos_mutex_t mutex, const char *name);

/* An owner that claims it again, not recursively, waits for itself: without a time-out that is a deadlock. */
hirtos_status_t hirtos_mutex_claim(hirtos_mutex_t mutex, bool recursive, uint64_t ticks);
hirtos_status_t hirtos_mutex_unclaim(hirtos_mutex_t mutex);

/* The owner or HIRTOS_NO_THREAD in the low word, and how often it holds the mutex in the high word. */
uint64_t hirtos_mutex_owner(hirtos_mutex_t mutex);

/* Makes a thread the owner of a free mutex, or the caller the owner of any. False: the thread has ended. */
bool hirtos_mutex_assign(hirtos_mutex_t mutex, hirtos_thread_t thread);

#ifdef __cplusplus
}
#endif

#endif
