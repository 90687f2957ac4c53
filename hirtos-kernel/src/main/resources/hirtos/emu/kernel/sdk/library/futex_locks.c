/* Locks that are words in memory. Only a thread that has to wait, or to wake another, enters the kernel. */
#include "library.h"

#define AWAITED 0x10000u

static bool exchange(volatile uint32_t *word, uint32_t *expected, uint32_t desired)
{
    return __atomic_compare_exchange_n(word, expected, desired, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}

static hirtos_status_t acquire(hirtos_timeout_t *timeout, volatile uint32_t *word, unsigned flags, const char *kind)
{
    hirtos_status_t status = HIRTOS_OK;
    uint32_t found = 0;
    while (status == HIRTOS_OK && !exchange(word, &found, __hirtos_owner_bits())) {
        if (timeout == NULL || timeout->remaining == 0) {
            return HIRTOS_TIMED_OUT;
        }
        if ((found & AWAITED) != 0 || exchange(word, &found, found | AWAITED)) {
            status = __hirtos_futex_wait(timeout, word, found | AWAITED, flags, kind);
        }
        found = 0;
    }
    return status;
}

static bool is_mine(const hirtos_flag_lock_t *lock)
{
    return (lock->word & OWNER_BITS) == __hirtos_owner_bits();
}

hirtos_status_t hirtos_flag_lock_acquire(hirtos_timeout_t *timeout, hirtos_flag_lock_t *lock)
{
    return acquire(timeout, &lock->word, lock->flags, "flag lock");
}

/* Every waiter wakes, so the most urgent goes first, and the rest boost the new owner. */
hirtos_status_t hirtos_flag_lock_release(hirtos_flag_lock_t *lock)
{
    uint32_t found = __hirtos_owner_bits();
    if (exchange(&lock->word, &found, 0)) {
        return HIRTOS_OK;
    } else if (!is_mine(lock)) {
        return HIRTOS_NOT_OWNER;
    }
    HIRTOS_CRITICAL_SECTION();
    lock->word = 0;
    hirtos_futex_wake(&lock->word, HIRTOS_FUTEX_ALL);
    return HIRTOS_OK;
}

hirtos_status_t hirtos_recursive_lock_acquire(hirtos_timeout_t *timeout, hirtos_recursive_lock_t *lock)
{
    if (is_mine(&lock->flag)) {
        lock->again++;
        return HIRTOS_OK;
    }
    return acquire(timeout, &lock->flag.word, HIRTOS_FUTEX_INHERIT, "recursive lock");
}

hirtos_status_t hirtos_recursive_lock_release(hirtos_recursive_lock_t *lock)
{
    if (is_mine(&lock->flag) && lock->again > 0) {
        lock->again--;
        return HIRTOS_OK;
    }
    return hirtos_flag_lock_release(&lock->flag);
}

void hirtos_ticket_lock_acquire(hirtos_ticket_lock_t *lock)
{
    uint32_t ticket = __atomic_fetch_add(&lock->next, 1, __ATOMIC_SEQ_CST);
    for (uint32_t serving; (serving = __atomic_load_n(&lock->serving, __ATOMIC_SEQ_CST)) != ticket;) {
        if (hirtos_futex_wait(HIRTOS_TICKS(HIRTOS_FOREVER), &lock->serving, serving, 0) == HIRTOS_CANNOT_BLOCK) {
            /* A ticket cannot be given back. This call has the kernel report the caller for blocking. */
            hirtos_thread_yield();
        }
    }
}

void hirtos_ticket_lock_release(hirtos_ticket_lock_t *lock)
{
    uint32_t serving = lock->serving + 1;
    __atomic_store_n(&lock->serving, serving, __ATOMIC_SEQ_CST);
    if (__atomic_load_n(&lock->next, __ATOMIC_SEQ_CST) != serving) {
        hirtos_futex_wake(&lock->serving, HIRTOS_FUTEX_ALL);
    }
}
