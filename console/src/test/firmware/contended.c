/*
 * Correct under any timing: three threads and a timer contend for the C library and the synchronisation library, with
 * short time-outs, and everything is accounted for at the end. Further cores contend for the heap and the atomics.
 */
#include <hirtos_sync.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(holds) ((holds) ? (void)0 : (printf("FAILED at line %d\n", __LINE__), exit(3)))
#define FOR_EVER HIRTOS_TICKS(HIRTOS_FOREVER)

enum { THREADS = 3, ROUNDS = 3 };

static hirtos_semaphore_t gate, tokens, doomed;
static hirtos_queue_t queue;
static hirtos_events_t arrived;
static hirtos_multiwaiter_t multiwaiter;
static volatile uint32_t word;
static volatile int inside;
static atomic_int sent, received, given, taken, cores_done;
static atomic_uchar bytes[2];
static atomic_llong wide;

static void use_runtime(int self)
{
    char *text = malloc(24 + 8 * self);
    snprintf(text, 24, "%d", 1000 + self);
    bytes[self & 1]++;
    wide += 0xFFFFFFFF;
    CHECK(atoi(text) == 1000 + self);
    free(text);
}

static void on_tick(hirtos_timer_t timer, void *unused)
{
    (void)timer, (void)unused;
    given += hirtos_semaphore_give(&tokens) == HIRTOS_OK;
}

static void contend(int self)
{
    struct { int value, inverse; } item = { self + 1, ~(self + 1) };
    use_runtime(self);
    CHECK(hirtos_semaphore_take(FOR_EVER, &gate) == HIRTOS_OK);
    CHECK(inside++ == 0);
    inside--;
    CHECK(hirtos_semaphore_give(&gate) == HIRTOS_OK);
    sent += hirtos_queue_send(HIRTOS_TICKS(1), &queue, &item) == HIRTOS_OK ? item.value : 0;
    taken += hirtos_semaphore_take(HIRTOS_TICKS(1), &tokens) == HIRTOS_OK;
    if (self > 0 && hirtos_queue_receive(HIRTOS_TICKS(1), &queue, &item) == HIRTOS_OK) {
        CHECK(item.inverse == ~item.value);
        received += item.value;
    }
}

static void finish(void)
{
    struct { int value, inverse; } item;
    hirtos_source_t sources[] = { hirtos_source_events(&arrived, 7, HIRTOS_EVENTS_ALL) };
    CHECK(hirtos_multiwaiter_wait(FOR_EVER, &multiwaiter, sources, 1) == HIRTOS_OK);
    while (hirtos_queue_receive(NULL, &queue, &item) == HIRTOS_OK) received += item.value;
    while (cores_done < (int)hirtos_cpu_count() - 1) hirtos_sleep(HIRTOS_TICKS(1));
    int uses = ROUNDS * (THREADS + hirtos_cpu_count() - 1);
    hirtos_critical_enter();
    CHECK(sent == received && given == taken + (int)tokens.object.level);
    CHECK(bytes[0] + bytes[1] == uses && wide == uses * 0xFFFFFFFFLL);
    exit(0);
}

static void worker(void *argument)
{
    int self = (int)argument;
    for (int round = 0; round < ROUNDS; round++) {
        contend(self);
        hirtos_sleep(HIRTOS_TICKS(1));
    }
    if (self == 2) {
        hirtos_sleep(HIRTOS_TICKS(3));
        word = 1;
        hirtos_futex_wake(&word, THREADS);
        hirtos_semaphore_destroy(&doomed);
    } else if (self == 1) {
        while (word == 0) hirtos_futex_wait(FOR_EVER, &word, 0, 0);
    } else {
        CHECK(hirtos_semaphore_take(FOR_EVER, &doomed) == HIRTOS_CLOSED);
    }
    hirtos_events_set(&arrived, 1u << self);
    if (self == 1) finish();
}

int main(void)
{
    HIRTOS_STACK(stacks[THREADS], 2048);
    hirtos_initialize();
    if (hirtos_cpu_id() != 0) {
        for (int round = 0; round < ROUNDS; round++) use_runtime(THREADS + hirtos_cpu_id());
        cores_done++;
        hirtos_start_scheduler();
    }
    hirtos_semaphore_init(&gate, NULL, 1, 1);
    hirtos_semaphore_init(&tokens, NULL, 0, 2);
    hirtos_semaphore_init(&doomed, NULL, 0, 1);
    hirtos_queue_init(&queue, NULL, 2 * sizeof(int), 2, NULL);
    hirtos_events_init(&arrived, NULL);
    hirtos_multiwaiter_init(&multiwaiter, NULL, 1);
    hirtos_timer_start(hirtos_timer_create(), 2 * hirtos_tick_us(), true, on_tick, NULL);
    for (int i = 0; i < THREADS; i++) {
        hirtos_thread_create("worker", worker, (void *)i, 5 + i, stacks[i], sizeof stacks[i]);
    }
    hirtos_start_scheduler();
}
