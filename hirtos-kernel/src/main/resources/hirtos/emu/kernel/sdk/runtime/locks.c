/*
 * picolibc's locks, which guard the heap, open files, atexit and the environment.
 *
 * All of them are one recursive lock. No thread or handler can interrupt its holder, so only another core ever finds it
 * taken, and waits no longer than one library operation. It is not a kernel mutex: handlers and callbacks may take it,
 * it has no place in the order of a thread's mutexes, and no thread can be suspended while it holds it.
 */
#include "runtime.h"

#include <sys/lock.h>

enum { FREE = 0 };

struct __lock {
    char unused;
} __lock___libc_recursive_mutex;

/* FREE, or one more than the number of the core that holds the lock. */
LIBRARY_DATA static volatile unsigned holder;
LIBRARY_DATA static unsigned depth;

static bool try_lock(void)
{
    if (!__hirtos_concurrent) {
        return true;
    }
    unsigned self = __hirtos_cpu + 1;
    __hirtos_hold_interrupts();
    if (holder == self || __hirtos_compare_exchange(&holder, FREE, self)) {
        depth++;
        return true;
    }
    __hirtos_allow_interrupts();
    return false;
}

int __retarget_lock_try_acquire(_LOCK_T lock)
{
    (void)lock;
    return try_lock();
}

void __retarget_lock_acquire(_LOCK_T lock)
{
    (void)lock;
    while (!try_lock()) {
        while (holder != FREE) {
        }
    }
}

void __retarget_lock_release(_LOCK_T lock)
{
    (void)lock;
    if (!__hirtos_concurrent) {
        return;
    }
    unsigned remaining = --depth;
    /* The next holder must find depth already written. */
    __atomic_signal_fence(__ATOMIC_RELEASE);
    if (remaining == 0) {
        holder = FREE;
    }
    __hirtos_allow_interrupts();
}

void __retarget_lock_init(_LOCK_T *lock)
{
    *lock = &__lock___libc_recursive_mutex;
}

void __retarget_lock_close(_LOCK_T lock)
{
    (void)lock;
}

int __retarget_lock_try_acquire_recursive(_LOCK_T) __attribute__((alias("__retarget_lock_try_acquire")));
void __retarget_lock_acquire_recursive(_LOCK_T) __attribute__((alias("__retarget_lock_acquire")));
void __retarget_lock_release_recursive(_LOCK_T) __attribute__((alias("__retarget_lock_release")));
void __retarget_lock_init_recursive(_LOCK_T *) __attribute__((alias("__retarget_lock_init")));
void __retarget_lock_close_recursive(_LOCK_T) __attribute__((alias("__retarget_lock_close")));
