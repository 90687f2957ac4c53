/* What the library's sources share. */
#ifndef HIRTOS_LIBRARY_H
#define HIRTOS_LIBRARY_H

#include "../runtime/runtime.h"

#include <hirtos_skin.h>

/* In an object's `awaited`: a multiwaiter may be watching it. */
#define WATCHERS 0x80u

/* The part of a futex that names its owner. */
#define OWNER_BITS 0xffffu

/* What those bits hold while the caller owns it. Main and handlers have all ones. */
static inline uint32_t __hirtos_owner_bits(void)
{
    return __hirtos_thread_number != 0 ? __hirtos_thread_number : OWNER_BITS;
}

/* `kind` is what reports call a word whose waiters lend their priority. */
hirtos_status_t __hirtos_futex_wait(hirtos_timeout_t *timeout, const volatile uint32_t *word, uint32_t expected,
                                    unsigned flags, const char *kind);

/* Charges the time-out with the ticks that have passed since then. */
void __hirtos_charge(hirtos_timeout_t *timeout, uint64_t since);

/* Claims a flexible mutex, and charges the time-out. */
hirtos_status_t __hirtos_claim(hirtos_timeout_t *timeout, hirtos_mutex_t mutex, bool recursive);

static inline void __hirtos_wake_all(hirtos_object_t *object, uint32_t key, hirtos_status_t status)
{
    while (hirtos_object_wake(object, key, status)) {
    }
}

/* The most urgent waiter that has the key, and its datum. */
hirtos_thread_t __hirtos_first_waiter(const hirtos_object_t *object, uint32_t key, uint32_t *datum);

/* Whether an event group's bits end a wait. */
bool __hirtos_satisfies(uint32_t level, uint32_t bits, unsigned mode);

/* Wakes the multiwaiters that watch an object or a futex and are satisfied. False: none is left that watches it. */
bool __hirtos_tell_multiwaiters(const volatile void *source);

#endif
