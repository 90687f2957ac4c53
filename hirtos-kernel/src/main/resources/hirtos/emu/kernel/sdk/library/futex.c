/*
 * Futexes. Plain waiters share one condvar, with the word's address as their key. A word whose waiters lend their
 * priority has a kernel mutex for as long as it has such waiters, which is assigned to the thread that the word names.
 */
#include "library.h"

#include <stdlib.h>

struct loan {
    struct loan *next;
    const volatile uint32_t *word;
    hirtos_mutex_t mutex;
    uint32_t serial;
    uint32_t waiters;
};

LIBRARY_DATA static struct core {
    bool is_open;
    hirtos_condvar_t condvar;
    struct loan *loans;
    uint32_t serial;
} cores[HIRTOS_MAX_CPUS];

static struct loan **link_to(const volatile uint32_t *word)
{
    struct loan **link = &cores[__hirtos_cpu].loans;
    while (*link != NULL && (*link)->word != word) {
        link = &(*link)->next;
    }
    return link;
}

/* Wakes all of its waiters, and says how many they were. */
static unsigned end_loan(struct loan **link)
{
    struct loan *loan = *link;
    unsigned waiters = loan->waiters;
    *link = loan->next;
    hirtos_mutex_close(loan->mutex);
    free(loan);
    return waiters;
}

static struct loan *begin_loan(const volatile uint32_t *word, const char *kind)
{
    struct core *core = &cores[__hirtos_cpu];
    struct loan *loan = malloc(sizeof *loan);
    if (loan == NULL || (loan->mutex = hirtos_mutex_open(kind, NULL, word, HIRTOS_INHERIT)) == HIRTOS_NO_HANDLE) {
        free(loan);
        return NULL;
    }
    *loan = (struct loan){core->loans, word, loan->mutex, ++core->serial, 0};
    return core->loans = loan;
}

static hirtos_status_t wait_plainly(hirtos_timeout_t *timeout, const volatile uint32_t *word)
{
    struct core *core = &cores[__hirtos_cpu];
    if (!core->is_open) {
        core->condvar = hirtos_condvar_open("futex", NULL, NULL);
        core->is_open = core->condvar != HIRTOS_NO_HANDLE;
    }
    return core->is_open ? HIRTOS_STATUS_OF(hirtos_park(timeout, core->condvar, (uint32_t)word, 0)) : HIRTOS_NO_MEMORY;
}

static hirtos_status_t wait_and_lend(hirtos_timeout_t *timeout, const volatile uint32_t *word, hirtos_thread_t owner,
                                     const char *kind)
{
    struct loan **link = link_to(word);
    if (*link != NULL && (hirtos_thread_t)hirtos_mutex_owner((*link)->mutex) != owner) {
        end_loan(link);
    }
    struct loan *loan = *link_to(word);
    if (loan == NULL) {
        if ((loan = begin_loan(word, kind)) == NULL) {
            return HIRTOS_NO_MEMORY;
        } else if (!hirtos_mutex_assign(loan->mutex, owner)) {
            end_loan(link_to(word));
            return wait_plainly(timeout, word);
        }
    }
    uint32_t serial = loan->serial;
    loan->waiters++;
    hirtos_status_t status = __hirtos_claim(timeout, loan->mutex, false);
    /* A waiter gets the mutex itself only if its owner has ended. */
    link = link_to(word);
    if (*link != NULL && (*link)->serial == serial && (--(*link)->waiters == 0 || status == HIRTOS_OK)) {
        end_loan(link);
    }
    return status == HIRTOS_CLOSED ? HIRTOS_OK : status;
}

hirtos_status_t __hirtos_futex_wait(hirtos_timeout_t *timeout, const volatile uint32_t *word, uint32_t expected,
                                    unsigned flags, const char *kind)
{
    hirtos_thread_t owner = (expected & OWNER_BITS) - 1;
    HIRTOS_CRITICAL_SECTION();
    if (*word != expected) {
        return HIRTOS_OK;
    } else if (timeout == NULL || timeout->remaining == 0) {
        return HIRTOS_TIMED_OUT;
    }
    bool lends = (flags & HIRTOS_FUTEX_INHERIT) != 0 && owner < OWNER_BITS - 1;
    hirtos_status_t status = lends ? wait_and_lend(timeout, word, owner, kind) : wait_plainly(timeout, word);
    return status == HIRTOS_RETRY ? HIRTOS_OK : status;
}

hirtos_status_t hirtos_futex_wait(hirtos_timeout_t *timeout, const volatile uint32_t *word, uint32_t expected,
                                  unsigned flags)
{
    return __hirtos_futex_wait(timeout, word, expected, flags, "futex");
}

unsigned hirtos_futex_wake(const volatile uint32_t *word, unsigned count)
{
    struct core *core = &cores[__hirtos_cpu];
    if (count == 0) {
        return 0;
    }
    HIRTOS_CRITICAL_SECTION();
    struct loan **link = link_to(word);
    unsigned woken = *link == NULL ? 0 : end_loan(link);
    while (core->is_open && woken < count
           && hirtos_condvar_wake(core->condvar, (uint32_t)word, HIRTOS_OK) != HIRTOS_NO_THREAD) {
        woken++;
    }
    __hirtos_tell_multiwaiters(word);
    return woken;
}

uint32_t hirtos_futex_owner_bits(void)
{
    return __hirtos_owner_bits();
}

/* A line stays high until its device has been served, which is the thread's job. */
static void count_interrupt(hirtos_irq_t irq, void *word)
{
    if (irq >= HIRTOS_IRQ_LINE(0)) {
        hirtos_irq_disable(irq);
    }
    ++*(volatile uint32_t *)word;
    hirtos_futex_wake(word, HIRTOS_FUTEX_ALL);
}

void hirtos_irq_futex(hirtos_irq_t irq, unsigned priority, volatile uint32_t *word)
{
    hirtos_irq_register(irq, priority, count_interrupt, (void *)word);
    hirtos_irq_enable(irq);
}

void hirtos_irq_complete(hirtos_irq_t irq)
{
    hirtos_irq_enable(irq);
}
