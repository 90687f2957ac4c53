/*
 * The synchronisation library. Objects live in memory that the caller provides, and belong to the core that made them.
 * Waiters wake in order of priority. Whatever does not wait also works in main, handlers and timer callbacks; there, a
 * call that would have to wait gives HIRTOS_CANNOT_BLOCK.
 *
 * An init gives HIRTOS_OK, HIRTOS_INVALID or HIRTOS_NO_MEMORY. Its name is copied, and may be NULL. A destroy ends
 * every wait with HIRTOS_CLOSED. The members of the structures are private unless a comment says otherwise.
 */
#ifndef HIRTOS_SYNC_H
#define HIRTOS_SYNC_H

#include <hirtos_extensions.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Time-outs ---- */

/* One value serves a chain of calls: each adds the ticks that it spent blocked. NULL in its place never waits. */
typedef struct {
    uint64_t remaining; /* ticks that may still be spent blocked, or HIRTOS_FOREVER */
    uint64_t elapsed;   /* ticks that have been */
} hirtos_timeout_t;

static inline hirtos_timeout_t hirtos_timeout(uint64_t ticks)
{
    hirtos_timeout_t timeout = {ticks, 0};
    return timeout;
}

/* Rounded up to whole ticks. */
hirtos_timeout_t hirtos_timeout_us(uint64_t us);

/* A time-out for one call. */
#ifdef __cplusplus
#define HIRTOS_TICKS(ticks) \
    (&const_cast<hirtos_timeout_t &>(static_cast<const hirtos_timeout_t &>(hirtos_timeout(ticks))))
#else
#define HIRTOS_TICKS(ticks) (&(hirtos_timeout_t){(ticks), 0})
#endif

/* Sleeps for all that remains. HIRTOS_OK, or whatever ended the sleep before that. */
hirtos_status_t hirtos_sleep(hirtos_timeout_t *timeout);

/*
 * Lets other threads run for up to that long. It ends early once none can run, and none is due before the time is up.
 */
hirtos_status_t hirtos_sleep_or_wake_early(hirtos_timeout_t *timeout);

/* ---- What semaphores, queues and event groups start with ---- */

typedef struct {
    volatile uint32_t level; /* may be read: the count, the number of items, or the bits */
    uint32_t limit;          /* may be read: the most that a count or a queue can hold */
    hirtos_condvar_t condvar;
    uint8_t awaited;         /* the keys that may have waiters */
    bool hands_over;
} hirtos_object_t;

/* ---- Semaphores: a binary one has a limit of 1 ---- */

typedef struct {
    hirtos_object_t object;
} hirtos_semaphore_t;

hirtos_status_t hirtos_semaphore_init(hirtos_semaphore_t *semaphore, const char *name, uint32_t count, uint32_t limit);
void hirtos_semaphore_destroy(hirtos_semaphore_t *semaphore);
hirtos_status_t hirtos_semaphore_take(hirtos_timeout_t *timeout, hirtos_semaphore_t *semaphore);

/* Straight to the most urgent waiter, if there is one. HIRTOS_FULL at the limit. */
hirtos_status_t hirtos_semaphore_give(hirtos_semaphore_t *semaphore);

/* ---- Queues of fixed-size items, which are copied ---- */

typedef struct {
    hirtos_object_t object;
    unsigned char *items;
    uint8_t *ranks;
    uint32_t item_bytes;
    uint32_t head;
    bool owns_items;
} hirtos_queue_t;

/* The storage has item_bytes * capacity bytes. With NULL it is taken from the heap. */
hirtos_status_t hirtos_queue_init(hirtos_queue_t *queue, const char *name, size_t item_bytes, uint32_t capacity,
                                  void *storage);
void hirtos_queue_destroy(hirtos_queue_t *queue);
hirtos_status_t hirtos_queue_send(hirtos_timeout_t *timeout, hirtos_queue_t *queue, const void *item);
hirtos_status_t hirtos_queue_receive(hirtos_timeout_t *timeout, hirtos_queue_t *queue, void *item);

/* The same, but the item stays. */
hirtos_status_t hirtos_queue_peek(hirtos_timeout_t *timeout, hirtos_queue_t *queue, void *item);

uint32_t hirtos_queue_count(const hirtos_queue_t *queue);

/* Empties it, and lets waiting senders in. */
void hirtos_queue_reset(hirtos_queue_t *queue);

/* Handles for code that is to use only one end. The compiler refuses them for anything else. */
typedef struct {
    struct hirtos_send_end *end;
} hirtos_sender_t;

typedef struct {
    struct hirtos_receive_end *end;
} hirtos_receiver_t;

hirtos_sender_t hirtos_queue_sender(hirtos_queue_t *queue);
hirtos_receiver_t hirtos_queue_receiver(hirtos_queue_t *queue);
hirtos_status_t hirtos_send(hirtos_timeout_t *timeout, hirtos_sender_t sender, const void *item);
hirtos_status_t hirtos_receive(hirtos_timeout_t *timeout, hirtos_receiver_t receiver, void *item);

/* ---- Event groups of 32 bits ---- */

typedef struct {
    hirtos_object_t object;
} hirtos_events_t;

#define HIRTOS_EVENTS_ANY 0u
#define HIRTOS_EVENTS_ALL 1u
/* With either of those: a wait that succeeds clears the bits that it asked for. */
#define HIRTOS_EVENTS_CLEAR 2u
/* With that: they are cleared at once, so the waiters behind this one do not see them. */
#define HIRTOS_EVENTS_AT_ONCE 4u

hirtos_status_t hirtos_events_init(hirtos_events_t *events, const char *name);
void hirtos_events_destroy(hirtos_events_t *events);

/* `seen`, unless NULL, gets all the bits as they were when the wait ended, before any clearing. */
hirtos_status_t hirtos_events_wait(hirtos_timeout_t *timeout, hirtos_events_t *events, uint32_t bits, unsigned mode,
                                   uint32_t *seen);

/* Every waiter that the new bits satisfy wakes, and only then are any cleared. Gives the bits that are left. */
uint32_t hirtos_events_set(hirtos_events_t *events, uint32_t bits);

/* Gives the bits from before. */
uint32_t hirtos_events_clear(hirtos_events_t *events, uint32_t bits);

uint32_t hirtos_events_get(const hirtos_events_t *events);

/* ---- Futexes: any aligned word that the caller can read ---- */

/*
 * The word's low 16 bits are the hirtos_futex_owner_bits of the thread that owns it, which the waiter boosts for as
 * long as it waits. A wake ends all such waits, whatever its count, so that those who wait again boost the next owner.
 */
#define HIRTOS_FUTEX_INHERIT 1u

/* The caller's handle plus one. It makes no kernel call. */
uint32_t hirtos_futex_owner_bits(void);

#define HIRTOS_FUTEX_ALL (~0u)

/* Waits for a wake, but only if the word still has the expected value. If not, it gives HIRTOS_OK at once. */
hirtos_status_t hirtos_futex_wait(hirtos_timeout_t *timeout, const volatile uint32_t *word, uint32_t expected,
                                  unsigned flags);

/* Wakes up to that many waiters, and says how many there were. */
unsigned hirtos_futex_wake(const volatile uint32_t *word, unsigned count);

/*
 * Registers and enables a handler that adds one to a global word and wakes its waiters. A device's line then stays
 * disabled until a thread has served the device and completes the interrupt. A software interrupt needs no completion.
 */
void hirtos_irq_futex(hirtos_irq_t irq, unsigned priority, volatile uint32_t *word);
void hirtos_irq_complete(hirtos_irq_t irq);

/* ---- Locks on futexes. All zeros is a free lock, and none needs destroying. Only contention enters the kernel ---- */

/* The most urgent waiter gets it next. */
typedef struct {
    volatile uint32_t word;
    unsigned flags;
} hirtos_flag_lock_t;

#define HIRTOS_FLAG_LOCK {0, 0}
#define HIRTOS_INHERITING_FLAG_LOCK {0, HIRTOS_FUTEX_INHERIT}

hirtos_status_t hirtos_flag_lock_acquire(hirtos_timeout_t *timeout, hirtos_flag_lock_t *lock);
hirtos_status_t hirtos_flag_lock_release(hirtos_flag_lock_t *lock);

/* An inheriting flag lock that its owner may take again. */
typedef struct {
    hirtos_flag_lock_t flag;
    uint32_t again;
} hirtos_recursive_lock_t;

hirtos_status_t hirtos_recursive_lock_acquire(hirtos_timeout_t *timeout, hirtos_recursive_lock_t *lock);
hirtos_status_t hirtos_recursive_lock_release(hirtos_recursive_lock_t *lock);

/* Threads only. They get it in the order in which they came, whatever their priorities, and cannot give up. */
typedef struct {
    volatile uint32_t serving;
    volatile uint32_t next;
} hirtos_ticket_lock_t;

void hirtos_ticket_lock_acquire(hirtos_ticket_lock_t *lock);
void hirtos_ticket_lock_release(hirtos_ticket_lock_t *lock);

/* ---- Thread pools ---- */

typedef struct {
    hirtos_object_t object;
    hirtos_queue_t jobs;
    unsigned workers;
} hirtos_pool_t;

/*
 * The workers are native threads, on HIRTOS_STACK(stacks[workers], bytes); pass sizeof stacks[0]. `backlog` jobs can
 * wait.
 */
hirtos_status_t hirtos_pool_init(hirtos_pool_t *pool, const char *name, unsigned priority, void *stacks,
                                 size_t stack_bytes, unsigned workers, uint32_t backlog);

/* Jobs start in the order in which they were submitted. The time-out is for room in the backlog. */
hirtos_status_t hirtos_pool_submit(hirtos_timeout_t *timeout, hirtos_pool_t *pool, void (*function)(void *), void *arg);

/* Waits until no job is waiting or running. */
hirtos_status_t hirtos_pool_drain(hirtos_timeout_t *timeout, hirtos_pool_t *pool);

/* Threads only. Drains the pool, and waits for its workers to end. */
hirtos_status_t hirtos_pool_destroy(hirtos_pool_t *pool);

/* ---- Multiwaiters: a wait for any of several sources ---- */

typedef struct {
    const volatile void *source;
    uint32_t value;
    uint8_t condition;
    bool ready; /* may be read after a wait */
} hirtos_source_t;

/* Each is ready when: the word has another value, or is woken; the count is not 0; the queue has an item, or room. */
hirtos_source_t hirtos_source_futex(const volatile uint32_t *word, uint32_t expected);
hirtos_source_t hirtos_source_semaphore(hirtos_semaphore_t *semaphore);
hirtos_source_t hirtos_source_queue_receive(hirtos_queue_t *queue);
hirtos_source_t hirtos_source_queue_send(hirtos_queue_t *queue);

/* The mode is HIRTOS_EVENTS_ANY or HIRTOS_EVENTS_ALL. */
hirtos_source_t hirtos_source_events(hirtos_events_t *events, uint32_t bits, unsigned mode);

typedef struct hirtos_multiwaiter {
    hirtos_object_t object;
    struct hirtos_multiwaiter *next;
    hirtos_source_t *sources;
} hirtos_multiwaiter_t;

/* Takes room for that many sources from the heap. A wait allocates nothing. */
hirtos_status_t hirtos_multiwaiter_init(hirtos_multiwaiter_t *multiwaiter, const char *name, uint32_t most_sources);
void hirtos_multiwaiter_destroy(hirtos_multiwaiter_t *multiwaiter);

/*
 * One thread at a time. Waits until a source is ready or destroyed, and marks each that is. It takes nothing, so
 * another thread may get to an item first.
 */
hirtos_status_t hirtos_multiwaiter_wait(hirtos_timeout_t *timeout, hirtos_multiwaiter_t *multiwaiter,
                                        hirtos_source_t *sources, uint32_t count);

#ifdef __cplusplus
}
#endif

#endif
