/* The library under the strict rules: native threads, whose stacks are private. Each case runs at priority 10. */
#include "../../../../../samples/firmware/uart-driver/registers.h"
#include "check.h"

#include <hirtos_sync.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <time.h>

#define FOREVER HIRTOS_TICKS(HIRTOS_FOREVER)
#define STACK_BYTES 1536

static hirtos_semaphore_t semaphore;
static hirtos_queue_t queue;
static hirtos_events_t events;
static volatile uint32_t word;

static hirtos_thread_t spawn(void (*entry)(void *), const void *arg, unsigned priority)
{
    HIRTOS_STACK(stacks[6], STACK_BYTES);
    static unsigned used;
    return hirtos_thread_create(arg, entry, (void *)arg, priority, stacks[used++], STACK_BYTES);
}

static void rest(unsigned ticks)
{
    hirtos_sleep(HIRTOS_TICKS(ticks));
}

static void spin_us(unsigned us)
{
    for (uint64_t end = hirtos_timestamp_us() + us; hirtos_timestamp_us() < end;) {
    }
}

static void take(void *name)
{
    hirtos_status_t status = hirtos_semaphore_take(FOREVER, &semaphore);
    NOTE(status == HIRTOS_OK ? name : status == HIRTOS_CLOSED ? "closed" : "?");
}

CASE(a_semaphore_counts_to_its_limit_and_wakes_in_order_of_priority)
{
    CHECK_EQUAL(hirtos_semaphore_init(&semaphore, NULL, 3, 2), HIRTOS_INVALID);
    hirtos_semaphore_init(&semaphore, NULL, 1, 2);
    CHECK_EQUAL(hirtos_semaphore_give(&semaphore), HIRTOS_OK);
    CHECK_EQUAL(hirtos_semaphore_give(&semaphore), HIRTOS_FULL);
    CHECK_EQUAL(hirtos_semaphore_take(NULL, &semaphore) | hirtos_semaphore_take(NULL, &semaphore), HIRTOS_OK);
    CHECK_EQUAL(hirtos_semaphore_take(NULL, &semaphore), HIRTOS_TIMED_OUT);
    spawn(take, "a", 11);
    spawn(take, "b", 13);
    spawn(take, "c", 11);
    spawn(take, "d", 11);
    for (int i = 0; i < 3; i++) {
        hirtos_semaphore_give(&semaphore);
    }
    hirtos_semaphore_destroy(&semaphore);
    CHECK_NOTES("bacclosed");
}

static void give_later(void *unused)
{
    (void)unused;
    rest(3);
    hirtos_semaphore_give(&semaphore);
}

CASE(one_time_out_serves_a_chain_of_calls_and_counts_only_blocked_ticks)
{
    hirtos_semaphore_init(&semaphore, NULL, 0, 1);
    hirtos_events_init(&events, NULL);
    rest(1);
    hirtos_timeout_t timeout = hirtos_timeout(10);
    spawn(give_later, NULL, 11);
    CHECK_EQUAL(hirtos_semaphore_take(&timeout, &semaphore), HIRTOS_OK);
    CHECK_EQUAL(timeout.elapsed, 3);
    spin_us(2100);
    CHECK_EQUAL(hirtos_events_wait(&timeout, &events, 1, HIRTOS_EVENTS_ANY, NULL), HIRTOS_TIMED_OUT);
    CHECK_EQUAL(timeout.elapsed, 10);
    CHECK_EQUAL(timeout.remaining, 0);
    CHECK_EQUAL(hirtos_ticks(), 13);
    CHECK_EQUAL(hirtos_timeout_us(1001).remaining, 2);
}

static void work_twice(void *unused)
{
    (void)unused;
    spin_us(2100);
    rest(3);
    rest(100);
}

CASE(a_sleep_that_may_end_early_lasts_while_another_thread_has_work_in_it)
{
    rest(1);
    hirtos_timeout_t timeout = hirtos_timeout(20);
    spawn(work_twice, NULL, 5);
    CHECK_EQUAL(hirtos_sleep_or_wake_early(&timeout), HIRTOS_OK);
    CHECK_EQUAL(timeout.elapsed, 5);
    hirtos_sleep(&timeout);
    CHECK_EQUAL(timeout.elapsed, 20);
}

_Static_assert(!__builtin_types_compatible_p(hirtos_sender_t, hirtos_receiver_t), "one end cannot pass for the other");

static void send_many(void *name)
{
    hirtos_sender_t sender = hirtos_queue_sender(&queue);
    for (char item[3] = {*(char *)name, 0, 0}; item[1] < 100; item[1]++) {
        CHECK_EQUAL(hirtos_send(FOREVER, sender, item), HIRTOS_OK);
    }
}

CASE(a_queue_keeps_each_senders_order_between_private_stacks)
{
    hirtos_queue_init(&queue, NULL, 3, 4, NULL);
    spawn(send_many, "a", 9);
    spawn(send_many, "b", 10);
    spawn(send_many, "c", 11);
    CHECK_EQUAL(hirtos_queue_count(&queue), 4);
    CHECK_EQUAL(hirtos_queue_send(HIRTOS_TICKS(2), &queue, "no"), HIRTOS_TIMED_OUT);
    char next[3] = {0}, item[3], seen[3];
    for (int i = 0; i < 300; i++) {
        hirtos_queue_peek(FOREVER, &queue, seen);
        CHECK_EQUAL(hirtos_receive(FOREVER, hirtos_queue_receiver(&queue), item), HIRTOS_OK);
        CHECK(memcmp(seen, item, 3) == 0 && item[1] == next[item[0] - 'a']++);
    }
    CHECK_EQUAL(hirtos_queue_receive(HIRTOS_TICKS(1), &queue, item), HIRTOS_TIMED_OUT);
}

/* The name is the bits to wait for, and then the mode. */
static void await_events(void *text)
{
    const char *name = text;
    uint32_t seen;
    hirtos_events_wait(FOREVER, &events, name[0] - '0', name[1] - '0', &seen);
    NOTE(((char[]){name[0], '=', '0' + seen, ' ', 0}));
}

CASE(every_satisfied_waiter_sees_the_bits_before_any_are_cleared)
{
    hirtos_events_init(&events, NULL);
    spawn(await_events, "33", 13);
    spawn(await_events, "60", 12);
    spawn(await_events, "51", 11);
    CHECK_EQUAL(hirtos_events_set(&events, 1), 1);
    CHECK_NOTES("");
    CHECK_EQUAL(hirtos_events_set(&events, 2), 0);
    CHECK_NOTES("3=3 6=3 ");
    hirtos_events_set(&events, 5);
    CHECK_NOTES("5=5 ");
    CHECK_EQUAL(hirtos_events_clear(&events, 4), 5);
    CHECK_EQUAL(hirtos_events_get(&events), 1);
    hirtos_events_destroy(&events);
    hirtos_events_set(&events, 1);
    CHECK_EQUAL(hirtos_events_wait(FOREVER, &events, 1, HIRTOS_EVENTS_ANY, NULL), HIRTOS_CLOSED);
}

static void from_handler(hirtos_irq_t irq, void *unused)
{
    (void)irq, (void)unused;
    CHECK_EQUAL(hirtos_semaphore_take(FOREVER, &semaphore), HIRTOS_CANNOT_BLOCK);
    hirtos_semaphore_give(&semaphore);
    hirtos_queue_send(NULL, &queue, "q");
    hirtos_events_set(&events, 1);
    NOTE("handler ");
}

static void receive(void *unused)
{
    (void)unused;
    char item[2];
    hirtos_queue_receive(FOREVER, &queue, item);
    NOTE(item);
}

CASE(a_handler_gives_sends_and_sets_but_cannot_wait)
{
    hirtos_semaphore_init(&semaphore, NULL, 0, 1);
    hirtos_queue_init(&queue, NULL, 2, 1, NULL);
    hirtos_events_init(&events, NULL);
    spawn(take, "s", 11);
    spawn(receive, NULL, 12);
    spawn(await_events, "10", 13);
    hirtos_irq_register(HIRTOS_IRQ_SOFTWARE(0), 3, from_handler, NULL);
    hirtos_irq_enable(HIRTOS_IRQ_SOFTWARE(0));
    hirtos_irq_trigger(HIRTOS_IRQ_SOFTWARE(0), 0);
    rest(1);
    CHECK_NOTES("handler 1=1 qs");
}

static void await_word(void *name)
{
    hirtos_futex_wait(FOREVER, &word, word, 0);
    NOTE(name);
}

CASE(a_futex_compares_and_wakes_as_many_as_asked)
{
    static uint32_t other;
    CHECK_EQUAL(hirtos_futex_wait(FOREVER, &word, 1, 0), HIRTOS_OK);
    CHECK_EQUAL(hirtos_futex_wait(HIRTOS_TICKS(2), &word, 0, 0), HIRTOS_TIMED_OUT);
    spawn(await_word, "a", 11);
    spawn(await_word, "b", 12);
    spawn(await_word, "c", 11);
    CHECK_EQUAL(hirtos_futex_wake(&other, HIRTOS_FUTEX_ALL), 0);
    CHECK_EQUAL(hirtos_futex_wake(&word, 2), 2);
    CHECK_NOTES("ba");
    hirtos_irq_futex(HIRTOS_IRQ_SOFTWARE(1), 2, &word);
    hirtos_irq_trigger(HIRTOS_IRQ_SOFTWARE(1), 0);
    rest(1);
    CHECK_NOTES("c");
    CHECK_EQUAL(word, 1);
}

static hirtos_flag_lock_t flag = HIRTOS_INHERITING_FLAG_LOCK, plain;
static hirtos_recursive_lock_t recursive;
static hirtos_ticket_lock_t ticket;

static unsigned my_priority(void)
{
    return hirtos_thread_priority(hirtos_thread_current());
}

/* The name starts with the ticks to wait. */
static void want_flag(void *name)
{
    if (hirtos_flag_lock_acquire(HIRTOS_TICKS(*(char *)name - '0'), &flag) == HIRTOS_OK) {
        NOTE(name);
        hirtos_flag_lock_release(&flag);
    }
}

static void want_plain(void *name)
{
    CHECK_EQUAL(hirtos_flag_lock_release(&plain), HIRTOS_NOT_OWNER);
    hirtos_flag_lock_acquire(FOREVER, &plain);
    NOTE(name);
}

CASE(an_inheriting_lock_boosts_its_owner_for_exactly_as_long_as_a_waiter_waits)
{
    rest(1);
    hirtos_flag_lock_acquire(NULL, &flag);
    hirtos_flag_lock_acquire(NULL, &plain);
    spawn(want_plain, "p", 30);
    CHECK_EQUAL(my_priority(), 10);
    spawn(want_flag, "8", 12);
    spawn(want_flag, "9", 14);
    spawn(want_flag, "2", 20);
    CHECK_EQUAL(my_priority(), 20);
    rest(3);
    CHECK_EQUAL(my_priority(), 14);
    hirtos_flag_lock_release(&flag);
    CHECK_EQUAL(my_priority(), 10);
    hirtos_flag_lock_release(&plain);
    CHECK_NOTES("98p");
}

/* The name starts with the ticks to wait. Nobody wakes it. */
static void lend(void *name)
{
    hirtos_status_t status = hirtos_futex_wait(HIRTOS_TICKS(*(char *)name - '0'), &word, word, HIRTOS_FUTEX_INHERIT);
    NOTE(status == HIRTOS_TIMED_OUT ? name : "?");
}

CASE(a_futex_boosts_the_thread_that_its_low_half_names_and_boosts_from_two_add_up)
{
    rest(1);
    word = 0x00050000 | hirtos_futex_owner_bits();
    hirtos_flag_lock_acquire(NULL, &flag);
    spawn(want_flag, "9", 15);
    spawn(lend, "2", 25);
    CHECK_EQUAL(my_priority(), 25);
    rest(3);
    CHECK_EQUAL(my_priority(), 15);
    spawn(lend, "1", 20);
    hirtos_flag_lock_release(&flag);
    CHECK_EQUAL(my_priority(), 20);
    rest(2);
    CHECK_EQUAL(my_priority(), 10);
    CHECK_NOTES("291");
}

static void want_ticket(void *name)
{
    hirtos_ticket_lock_acquire(&ticket);
    NOTE(name);
    hirtos_ticket_lock_release(&ticket);
}

CASE(a_ticket_lock_serves_in_order_of_arrival)
{
    hirtos_ticket_lock_acquire(&ticket);
    spawn(want_ticket, "a", 11);
    spawn(want_ticket, "b", 13);
    spawn(want_ticket, "c", 12);
    hirtos_ticket_lock_release(&ticket);
    CHECK_NOTES("abc");
}

static struct wide {
    unsigned a, b, c;
} zero;
static _Atomic struct wide wide;
static atomic_flag spin = ATOMIC_FLAG_INIT;
static volatile unsigned counts[5];

static void count_under(volatile unsigned *counter)
{
    unsigned was = *counter;
    spin_us(1);
    *counter = was + 1;
}

static void contend(void *unused)
{
    (void)unused;
    for (int i = 0; i < 300; i++) {
        hirtos_flag_lock_acquire(FOREVER, &flag);
        count_under(&counts[0]);
        hirtos_flag_lock_release(&flag);
        hirtos_recursive_lock_acquire(FOREVER, &recursive);
        hirtos_recursive_lock_acquire(FOREVER, &recursive);
        hirtos_recursive_lock_release(&recursive);
        count_under(&counts[1]);
        hirtos_recursive_lock_release(&recursive);
        hirtos_ticket_lock_acquire(&ticket);
        count_under(&counts[2]);
        hirtos_ticket_lock_release(&ticket);
        while (atomic_flag_test_and_set(&spin)) {
            hirtos_thread_yield();
        }
        count_under(&counts[3]);
        atomic_flag_clear(&spin);
        struct wide was = atomic_load(&wide);
        while (!atomic_compare_exchange_weak(&wide, &was, ((struct wide){was.a + 1, was.b + 2, was.c + 3}))) {
        }
    }
    hirtos_semaphore_give(&semaphore);
}

static void rotate(hirtos_timer_t timer, void *unused)
{
    (void)timer, (void)unused;
}

CASE(locks_and_atomics_exclude_under_preemption)
{
    hirtos_semaphore_init(&semaphore, NULL, 0, 3);
    hirtos_timer_start(hirtos_timer_create(), 1, true, rotate, NULL);
    for (int i = 0; i < 3; i++) {
        hirtos_thread_set_slice(spawn(contend, NULL, 5), 1);
    }
    for (int i = 0; i < 3; i++) {
        hirtos_semaphore_take(FOREVER, &semaphore);
    }
    for (int i = 0; i < 4; i++) {
        CHECK_EQUAL(counts[i], 900);
    }
    CHECK_EQUAL(atomic_exchange(&wide, zero).c, 2700);
}

CASE(an_atomic_float_takes_a_compound_assignment)
{
    static _Atomic double sum = 1;
    sum += 0.5;
    CHECK(sum == 1.5);
}

CASE(the_c_librarys_clocks_agree_with_a_sleep)
{
    struct timeval now;
    rest(1500);
    gettimeofday(&now, NULL);
    CHECK(now.tv_sec == 1 && now.tv_usec / 10000 == 50);
    CHECK_EQUAL(clock() / (CLOCKS_PER_SEC / 100), 150);
}

/* Its test counts the kernel calls between the two that switch the LED. */
SPECIAL_CASE(uncontended)
{
    hirtos_debug_set_led(true);
    hirtos_flag_lock_acquire(FOREVER, &flag);
    hirtos_recursive_lock_acquire(FOREVER, &recursive);
    hirtos_recursive_lock_acquire(FOREVER, &recursive);
    hirtos_ticket_lock_acquire(&ticket);
    hirtos_flag_lock_release(&flag);
    hirtos_recursive_lock_release(&recursive);
    hirtos_recursive_lock_release(&recursive);
    hirtos_ticket_lock_release(&ticket);
    hirtos_debug_set_led(false);
    atomic_flag_test_and_set(&spin);
    hirtos_debug_set_led(true);
}

static void job(void *name)
{
    NOTE(name);
    rest(2);
}

CASE(a_pool_runs_jobs_side_by_side_and_in_order)
{
    HIRTOS_STACK(stacks[2], STACK_BYTES);
    static hirtos_pool_t pool;
    for (int round = 0; round < 2; round++) {
        CHECK_EQUAL(hirtos_pool_init(&pool, "pool", 11, stacks, sizeof stacks[0], 2, 2), HIRTOS_OK);
        rest(1);
        for (const char *name = "a\0b\0c\0d\0"; *name != 0; name += 2) {
            CHECK_EQUAL(hirtos_pool_submit(NULL, &pool, job, (void *)name), HIRTOS_OK);
        }
        CHECK_EQUAL(hirtos_pool_submit(NULL, &pool, job, "e"), HIRTOS_TIMED_OUT);
        hirtos_timeout_t timeout = hirtos_timeout(100);
        CHECK_EQUAL(hirtos_pool_drain(&timeout, &pool), HIRTOS_OK);
        CHECK_EQUAL(timeout.elapsed, 4);
        hirtos_pool_submit(NULL, &pool, job, "f");
        CHECK_EQUAL(hirtos_pool_destroy(&pool), HIRTOS_OK);
        CHECK_NOTES("abcdf");
    }
}

static void stir(void *unused)
{
    (void)unused;
    hirtos_events_set(&events, 1);
    hirtos_queue_send(NULL, &queue, "q");
    hirtos_events_set(&events, 2);
    hirtos_futex_wake(&word, 1);
    hirtos_semaphore_give(&semaphore);
}

CASE(a_multiwaiter_tells_which_source_is_ready)
{
    static hirtos_multiwaiter_t waiter;
    hirtos_multiwaiter_init(&waiter, NULL, 4);
    hirtos_semaphore_init(&semaphore, NULL, 0, 1);
    hirtos_queue_init(&queue, NULL, 2, 1, NULL);
    hirtos_events_init(&events, NULL);
    hirtos_source_t sources[] = {hirtos_source_queue_receive(&queue), hirtos_source_events(&events, 3, HIRTOS_EVENTS_ALL),
                                 hirtos_source_futex(&word, 0), hirtos_source_semaphore(&semaphore)};
    CHECK_EQUAL(hirtos_multiwaiter_wait(HIRTOS_TICKS(2), &waiter, sources, 4), HIRTOS_TIMED_OUT);
    CHECK_EQUAL(hirtos_multiwaiter_wait(NULL, &waiter, sources, 5), HIRTOS_INVALID);
    spawn(stir, NULL, 5);
    for (unsigned turn = 0; turn < 4; turn++) {
        CHECK_EQUAL(hirtos_multiwaiter_wait(FOREVER, &waiter, sources, 4), HIRTOS_OK);
        for (unsigned i = 0; i < 4; i++) {
            CHECK_EQUAL(sources[i].ready, i == turn);
        }
        hirtos_queue_reset(&queue);
        hirtos_events_clear(&events, turn == 1 ? 3 : 0);
    }
    sources[0] = hirtos_source_queue_send(&queue);
    CHECK_EQUAL(hirtos_multiwaiter_wait(NULL, &waiter, sources, 1), HIRTOS_OK);
    hirtos_multiwaiter_destroy(&waiter);
    CHECK_EQUAL(hirtos_multiwaiter_wait(FOREVER, &waiter, sources, 1), HIRTOS_CLOSED);
}

static void poke(void *local)
{
    *(volatile char *)local = 0;
}

/* Copies a line from the UART. While the thread dawdles the device's line stays high, and must not interrupt again. */
SPECIAL_CASE(uart_futex)
{
    hirtos_mmio_window_begin(HIRTOS_UART_BASE, UART_BYTES, HIRTOS_READ_WRITE);
    uart_start();
    hirtos_irq_futex(HIRTOS_IRQ_UART, 3, &word);
    for (uint32_t seen = 0;; hirtos_irq_complete(HIRTOS_IRQ_UART)) {
        CHECK_EQUAL(hirtos_futex_wait(FOREVER, &word, seen++, 0), HIRTOS_OK);
        rest(2);
        CHECK_EQUAL(word, seen);
        while (uart_has_byte()) {
            uart_acknowledge();
            if (putchar(UART_DATA) == '\n') {
                return;
            }
        }
    }
}

SPECIAL_CASE(other_stack)
{
    char local[] = "thief";
    hirtos_semaphore_init(&semaphore, NULL, 0, 1);
    spawn(poke, local, 11);
}

static void want_both(void *unused)
{
    (void)unused;
    hirtos_recursive_lock_acquire(FOREVER, &recursive);
    hirtos_flag_lock_acquire(FOREVER, &flag);
}

SPECIAL_CASE(deadlock)
{
    hirtos_flag_lock_acquire(FOREVER, &flag);
    spawn(want_both, "other", 11);
    hirtos_recursive_lock_acquire(FOREVER, &recursive);
}

SPECIAL_CASE(stuck)
{
    hirtos_semaphore_init(&semaphore, "tokens", 0, 5);
    hirtos_queue_init(&queue, NULL, 2, 4, NULL);
    hirtos_queue_send(NULL, &queue, "q");
    hirtos_events_init(&events, "alarms");
    hirtos_events_set(&events, 0x12);
    spawn(take, "taker", 11);
    spawn(await_word, "watcher", 11);
    hirtos_events_wait(FOREVER, &events, 1, HIRTOS_EVENTS_ANY, NULL);
}

static void run_case(void *body)
{
    ((void (*)(void))body)();
    exit(0);
}

int main(void)
{
    HIRTOS_STACK(stack, 2048);
    hirtos_initialize();
    hirtos_thread_create("test", run_case, (void *)chosen_case(), 10, stack, sizeof stack);
    hirtos_start_scheduler();
}
