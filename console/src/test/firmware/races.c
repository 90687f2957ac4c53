/*
 * Seeded races under HiRTOS, each with a mended twin, and correct programs that rely on timing. Every one passes a
 * plain run. The tests choose one by writing its name over "choice" in the image, after a + for the twin.
 */
#include <hirtos.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ROUNDS 10
#define EACH_TICK for (int round = 0; round < ROUNDS; round++, ticks(1))

char choice[32] = "<the choice goes here>";
static bool mended;
static hirtos_mutex_t lock, other_lock;
static hirtos_condvar_t changed;
static hirtos_timer_t timer;
static atomic_int finished;

static volatile int counter, flag, data;

static void check(bool holds)
{
    if (!holds) {
        puts("FAILED");
        exit(3);
    }
}

static void ticks(unsigned count) { hirtos_thread_delay(count * hirtos_tick_us()); }
static void enter(void) { hirtos_mutex_acquire(lock); }
static void leave(void) { hirtos_mutex_release(lock); }
static void enter_if_mended(void) { if (mended) enter(); }
static void leave_if_mended(void) { if (mended) leave(); }
static void nothing(void) {}
static void counted(void) { check(counter == 2 * ROUNDS); }

static void increment(void)
{
    enter_if_mended();
    counter++; /* [increment] */
    leave_if_mended();
}

static void increment_each_tick(void) { EACH_TICK increment(); }

/* Both threads are over before the first tick, and have the same priority. */
static void increment_at_once(void)
{
    for (int i = 0; i < ROUNDS; i++) increment();
}

static struct session { int id; } session = { 7 }, *volatile current = &session;

static void use_session(void)
{
    EACH_TICK {
        enter_if_mended();
        if (current != NULL) check(current->id == 7);
        leave_if_mended();
    }
}

static void close_session(void)
{
    ticks(6);
    enter_if_mended();
    current = NULL;
    leave_if_mended();
}

static void await_flag(void)
{
    enter_if_mended();
    if (!flag) {
        if (!mended) enter();
        hirtos_condvar_wait(changed, lock);
        if (!mended) leave();
    }
    leave_if_mended();
}

static void raise_flag(void)
{
    ticks(3);
    enter();
    flag = 1;
    hirtos_condvar_signal(changed);
    leave();
}

/* It has no flag, so a signal that comes first is lost. */
static void await_signal(void)
{
    enter();
    if (!mended || !flag) check(hirtos_condvar_wait_for(changed, lock, 1000000));
    leave();
}

static void take_both(hirtos_mutex_t first, hirtos_mutex_t second)
{
    EACH_TICK {
        hirtos_mutex_acquire(first);
        hirtos_mutex_acquire(second);
        hirtos_mutex_release(second);
        hirtos_mutex_release(first);
    }
}

static void in_order(void) { take_both(lock, other_lock); }
static void out_of_order(void) { mended ? in_order() : take_both(other_lock, lock); }

/* Only the seventh of its steps carries into the high word. */
static volatile uint64_t odometer = 0xFFFFFFF9;

static void drive(void)
{
    EACH_TICK {
        enter_if_mended();
        odometer++;
        leave_if_mended();
    }
}

static void read_odometer(void)
{
    EACH_TICK {
        enter_if_mended();
        uint64_t seen = odometer;
        leave_if_mended();
        check(seen - 0xFFFFFFF9 <= ROUNDS);
    }
}

static volatile struct { int head, slots[ROUNDS]; } queue;

static void produce(void)
{
    EACH_TICK {
        if (mended) queue.slots[round] = round + 1;
        queue.head = round + 1;
        queue.slots[round] = round + 1;
    }
}

static void consume(void)
{
    EACH_TICK {
        int head = queue.head;
        check(head == 0 || queue.slots[head - 1] == head);
    }
}

/* Every access is under the mutex, but the test and the act are not under it together. */
static void take_last_ticket(void)
{
    enter();
    bool left = counter == 0;
    if (!mended) {
        leave();
        enter();
    }
    counter += left;
    leave();
}

static void take_last_ticket_later(void) { ticks(2); take_last_ticket(); }
static void one_ticket_taken(void) { check(counter == 1); }

static void expire(hirtos_timer_t expired, void *unused)
{
    (void)expired, (void)unused;
    check(data == 1);
}

static void free_then_cancel(void)
{
    data = 1;
    hirtos_timer_start(timer, 4 * hirtos_tick_us(), false, expire, NULL);
    ticks(2);
    if (mended) hirtos_timer_stop(timer);
    data = 0;
    hirtos_timer_stop(timer);
}

static void initialise(void)
{
    data = 5;
    if (mended) raise_flag();
}

static void use_after_a_tick(void)
{
    mended ? await_flag() : ticks(1);
    check(data == 5);
}

/* Clears the answer after asking, and so may poll for ever. */
static void ask_and_poll(void)
{
    if (mended) data = 0;
    flag = 1;
    if (!mended) data = 0;
    while (!data) ticks(1);
}

static void answer(void)
{
    while (!flag) ticks(1);
    data = 1;
}

static atomic_int taken;

static void increment_on_a_core(void)
{
    EACH_TICK {
        while (mended && atomic_exchange(&taken, 1)) {}
        counter++;
        if (mended) taken = 0;
    }
}

/* The cores must both pass the test, and then both be inside: that takes two disturbances. */
static void enter_once(void)
{
    static atomic_int inside;
    if (mended) {
        while (atomic_exchange(&taken, 1)) {}
    } else {
        while (flag) {}
        flag = 1;
    }
    check(inside++ == 0);
    inside--;
    flag = taken = 0;
}

/* Core 0 is always first in a plain run. It must be late, and then come in the other's window. */
static void close_at_once(void) { current = NULL; }

static void use_once(void)
{
    struct session *seen = current;
    if (seen != NULL) check((mended ? seen : current)->id == 7);
}

static struct list { int length; struct node { struct node *next; } *head; } *list;

static void push_each_tick(void)
{
    EACH_TICK {
        struct node *node = malloc(sizeof *node);
        enter_if_mended();
        node->next = list->head;
        list->head = node;
        leave_if_mended();
    }
}

static void all_pushed(void)
{
    for (struct node *node = list->head; node != NULL; node = node->next) counter++;
    counted();
}

static char latest[100];
static volatile size_t latest_bytes = sizeof latest;

static void publish_text(void)
{
    EACH_TICK {
        enter_if_mended();
        memset(latest, round, latest_bytes);
        leave_if_mended();
    }
}

static void copy_text(void)
{
    EACH_TICK {
        char copy[sizeof latest];
        enter_if_mended();
        memcpy(copy, latest, latest_bytes);
        leave_if_mended();
        check(copy[20] == copy[80]);
    }
}

/* Only the last event is lost for good: the next makes up for any other. */
static void clear_after_handling(void)
{
    while (data < ROUNDS) {
        while (!flag) ticks(1);
        if (mended) flag = 0;
        data = counter;
        if (!mended) flag = 0;
    }
}

static void post_events(void) { EACH_TICK counter++, flag = 1, ticks(2); }

/* Twenty million instructions come before its window, and as many after. */
static void recalibrate_once(void)
{
    for (volatile int i = 0; i < 5000000; i++) {}
    enter_if_mended();
    data = 5;
    counter = 5;
    leave_if_mended();
    for (volatile int i = 0; i < 5000000; i++) {}
    flag = 1;
}

static void use_calibration(void)
{
    for (; !flag; ticks(1)) {
        enter_if_mended();
        check(data == counter);
        leave_if_mended();
    }
}

/* The rest are correct, and would fail if an instruction really could take a tick or several. */

static void meet_deadlines(void)
{
    for (uint64_t due = hirtos_tick_us(); due <= ROUNDS * hirtos_tick_us(); due += hirtos_tick_us()) {
        hirtos_thread_delay_until(due);
        check(hirtos_time_us() == due);
        enter();
        counter++;
        leave();
    }
}

static void measure_delay(void)
{
    EACH_TICK {
        uint64_t before = hirtos_time_us();
        enter();
        counter++;
        leave();
        ticks(2);
        check(hirtos_time_us() - before == 2 * hirtos_tick_us());
    }
}

static void ring(hirtos_timer_t rung, void *start)
{
    increment();
    check(hirtos_time_us() - *(uint64_t *)start == hirtos_tick_us());
    *(uint64_t *)start += hirtos_tick_us();
    if (counter == ROUNDS) hirtos_timer_stop(rung);
}

static void ring_on_time(void)
{
    static uint64_t start;
    hirtos_privileged_enter();
    ticks(1);
    hirtos_atomic_level_t level = hirtos_atomic_raise(HIRTOS_ATOMIC_NO_INTERRUPTS);
    start = hirtos_time_us();
    hirtos_timer_start(timer, hirtos_tick_us(), true, ring, &start);
    hirtos_atomic_restore(level);
    while (counter < ROUNDS) ticks(1);
}

static void count_under_lock(void) { EACH_TICK enter(), counter++, leave(); }
static void check_much_later(void) { ticks(ROUNDS + 2); check(counter == ROUNDS); }

static void lock_with_time_out(void)
{
    EACH_TICK {
        check(hirtos_mutex_try_acquire(lock, 2 * hirtos_tick_us()));
        counter++;
        leave();
    }
}

static void kick_watchdog(void) { EACH_TICK flag = 0; }
static void watchdog(void) { EACH_TICK check(++flag <= 2); }

static void toggle(void) { for (int i = 0; i < 4; i++) ticks(3), flag ^= 1; }
static void sample_the_wave(void) { ticks(4); enter(); counter++; leave(); check(flag == 1); }

static const struct program {
    const char *name;
    void (*low)(void), (*high)(void), (*at_end)(void);
    enum { PREEMPTS, EQUALS, ON_CORE_1 } high_thread;
} programs[] = {
    { "lost-update", increment_each_tick, increment_each_tick, counted, PREEMPTS },
    { "time-slice", increment_at_once, increment_at_once, counted, EQUALS },
    { "check-then-use", use_session, close_session, nothing, PREEMPTS },
    { "lost-wake-up", await_flag, raise_flag, nothing, PREEMPTS },
    { "bare-signal", await_signal, raise_flag, nothing, PREEMPTS },
    { "lock-order", in_order, out_of_order, nothing, PREEMPTS },
    { "torn-value", read_odometer, drive, nothing, PREEMPTS },
    { "early-publish", produce, consume, nothing, PREEMPTS },
    { "split-section", take_last_ticket, take_last_ticket_later, one_ticket_taken, PREEMPTS },
    { "late-cancel", free_then_cancel, nothing, nothing, PREEMPTS },
    { "start-order", initialise, use_after_a_tick, nothing, PREEMPTS },
    { "endless-poll", ask_and_poll, answer, nothing, PREEMPTS },
    { "cores-update", increment_on_a_core, increment_on_a_core, counted, ON_CORE_1 },
    { "cores-lock", enter_once, enter_once, nothing, ON_CORE_1 },
    { "cores-use", close_at_once, use_once, nothing, ON_CORE_1 },
    { "heap-list", push_each_tick, push_each_tick, all_pushed, PREEMPTS },
    { "torn-copy", copy_text, publish_text, nothing, PREEMPTS },
    { "last-event", clear_after_handling, post_events, nothing, PREEMPTS },
    { "deep-in-a-run", recalibrate_once, use_calibration, nothing, PREEMPTS },
    { "deadlines", meet_deadlines, meet_deadlines, counted, PREEMPTS },
    { "measured-delay", measure_delay, measure_delay, counted, PREEMPTS },
    { "timer-on-time", ring_on_time, nothing, nothing, PREEMPTS },
    { "late-check", count_under_lock, check_much_later, nothing, PREEMPTS },
    { "time-out", count_under_lock, lock_with_time_out, counted, PREEMPTS },
    { "watchdog", kick_watchdog, watchdog, nothing, PREEMPTS },
    { "square-wave", sample_the_wave, toggle, nothing, PREEMPTS },
};

static const struct program *chosen(void)
{
    const struct program *program = programs;
    while (strcmp(program->name, choice + mended) != 0) program++;
    return program;
}

static void run(void *body)
{
    ((void (*)(void))body)();
    if (++finished == 2) {
        chosen()->at_end();
        puts("passed");
        exit(0);
    }
}

int main(void)
{
    HIRTOS_STACK(stacks[2], 2048);
    mended = choice[0] == '+';
    const struct program *program = chosen();
    hirtos_initialize();
    if (hirtos_cpu_id() == 0) {
        lock = hirtos_mutex_create(HIRTOS_INHERIT);
        other_lock = hirtos_mutex_create(HIRTOS_INHERIT);
        changed = hirtos_condvar_create();
        timer = hirtos_timer_create();
        list = calloc(1, sizeof *list);
        hirtos_thread_create("low", run, program->low, 5, stacks[0], sizeof stacks[0]);
    }
    if (hirtos_cpu_id() == (program->high_thread == ON_CORE_1)) {
        unsigned priority = program->high_thread == EQUALS ? 5 : 10;
        hirtos_thread_create("high", run, program->high, priority, stacks[1], sizeof stacks[1]);
    }
    hirtos_start_scheduler();
}
