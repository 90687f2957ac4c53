/* The mechanisms that the skins share. Each case runs in a task of priority 10. */
#include "check.h"

#include <hirtos_skin.h>

#define FOREVER HIRTOS_TICKS(HIRTOS_FOREVER)

static unsigned released;
static hirtos_semaphore_t semaphore;
static hirtos_queue_t queue;
static hirtos_lock_t first, second;

static void release(hirtos_task_t *task)
{
    released++;
    free(task);
}

static hirtos_task_t *spawn(void (*entry)(void *), void *arg, unsigned priority)
{
    hirtos_task_t *task = malloc(sizeof *task);
    hirtos_task_plan_t plan = {"task", entry, arg, priority, 1, NULL, 256, release};
    CHECK_EQUAL(hirtos_task_create(task, &plan), HIRTOS_OK);
    return task;
}

static void increment(void *counter)
{
    ++*(int *)counter;
}

static void sleep_on(void *unused)
{
    (void)unused;
    hirtos_sleep(FOREVER);
}

CASE(tasks_come_and_go_without_end_and_reach_each_others_stacks)
{
    int counter = 0;
    for (int i = 0; i < 600; i++) {
        spawn(increment, &counter, 11);
        hirtos_task_delete(spawn(sleep_on, NULL, 9 + i % 3));
    }
    CHECK_EQUAL(counter, 600);
    CHECK_EQUAL(released, 1200);
}

CASE(a_stack_may_be_any_buffer)
{
    static char buffer[401];
    static hirtos_task_t task;
    int counter = 0;
    for (int offset = 0; offset < 70; offset++) {
        hirtos_task_plan_t plan = {"odd", increment, &counter, 63, 0, buffer + offset, 331, NULL};
        CHECK_EQUAL(hirtos_task_create(&task, &plan), HIRTOS_OK);
    }
    CHECK_EQUAL(counter, 70);
}

static void hold_both(void *unused)
{
    hirtos_lock_acquire(FOREVER, &first);
    hirtos_lock_acquire(FOREVER, &second);
    hirtos_lock_release(&first);
    sleep_on(unused);
}

static void take_second(void *unused)
{
    (void)unused;
    NOTE(hirtos_lock_acquire(FOREVER, &second) == HIRTOS_OK ? "got" : "lost");
}

CASE(a_deleted_owner_passes_its_lock_on)
{
    hirtos_lock_open(&first, "mutex", NULL, HIRTOS_INHERIT, false);
    hirtos_lock_open(&second, "mutex", NULL, HIRTOS_INHERIT, false);
    hirtos_task_t *owner = spawn(hold_both, NULL, 11);
    CHECK_EQUAL(hirtos_lock_depth(&first), 0);
    spawn(take_second, NULL, 50);
    CHECK_EQUAL(hirtos_thread_priority(owner->thread), 50);
    CHECK_EQUAL(hirtos_lock_release(&second), HIRTOS_NOT_OWNER);
    hirtos_task_delete(owner);
    CHECK_NOTES("got");
}

static void take(void *timeout)
{
    NOTE(hirtos_semaphore_take(timeout, &semaphore) == HIRTOS_OK ? "took" : "failed");
}

CASE(a_suspended_waiter_leaves_the_queue_and_waits_again_for_what_is_left)
{
    hirtos_timeout_t timeout = hirtos_timeout(10);
    hirtos_sleep(HIRTOS_TICKS(1));
    hirtos_semaphore_init(&semaphore, NULL, 0, 1);
    hirtos_task_t *task = spawn(take, &timeout, 11);
    hirtos_task_suspend(task, HIRTOS_RETRY);
    hirtos_semaphore_give(&semaphore);
    CHECK_EQUAL(hirtos_semaphore_take(NULL, &semaphore), HIRTOS_OK);
    hirtos_sleep(HIRTOS_TICKS(4));
    CHECK(hirtos_task_resume(task));
    hirtos_sleep(HIRTOS_TICKS(5));
    CHECK_NOTES("");
    hirtos_sleep(HIRTOS_TICKS(1));
    CHECK_NOTES("failed");
    CHECK_EQUAL(timeout.elapsed, 10);
}

static void send_last(void *unused)
{
    (void)unused;
    hirtos_queue_put(FOREVER, &queue, "d", HIRTOS_TO_BACK, 9);
}

CASE(ranked_items_overtake_and_a_waiting_sender_is_served_at_once)
{
    static uint8_t ranks[3];
    hirtos_queue_open(&queue, (hirtos_style_t){"queue", NULL, true}, 2, 3, NULL, ranks);
    hirtos_queue_put(NULL, &queue, "a", HIRTOS_TO_BACK, 1);
    hirtos_queue_put(NULL, &queue, "b", HIRTOS_TO_BACK, 5);
    hirtos_queue_put(NULL, &queue, "c", HIRTOS_TO_BACK, 5);
    spawn(send_last, NULL, 9);
    hirtos_sleep(HIRTOS_TICKS(2));
    for (char item[2]; hirtos_queue_receive(NULL, &queue, item) == HIRTOS_OK;) {
        NOTE(item);
    }
    CHECK_NOTES("bdca");
}

static volatile unsigned hooks;

static void hook(void)
{
    hooks += hirtos_context() == HIRTOS_IN_HANDLER;
}

static void spin_us(unsigned us)
{
    for (uint64_t end = hirtos_timestamp_us() + us; hirtos_timestamp_us() < end;) {
    }
}

CASE(the_hook_sees_every_tick_and_a_critical_section_only_delays_them)
{
    hirtos_tick_hook_set(hook);
    hirtos_sleep(HIRTOS_TICKS(50));
    CHECK_EQUAL(hooks, 50);
    hirtos_critical_enter();
    spin_us(3500);
    CHECK_EQUAL(hirtos_ticks(), 50);
    hirtos_critical_exit();
    CHECK_EQUAL(hirtos_ticks(), 53);
    hirtos_preemption_disable();
    unsigned before = hooks;
    spin_us(2000);
    CHECK_EQUAL(hooks, before + 2);
}

CASE(alarms_come_in_order_and_do_not_drift)
{
    hirtos_alarms_t alarms = {0};
    hirtos_alarm_t periodic = {0}, once = {0};
    hirtos_alarm_start(&alarms, &periodic, 2, 2);
    hirtos_alarm_start(&alarms, &once, 4, 0);
    CHECK_EQUAL(hirtos_alarms_timeout(&alarms).remaining, 2);
    hirtos_sleep(HIRTOS_TICKS(7));
    for (hirtos_alarm_t *alarm; (alarm = hirtos_alarms_take_due(&alarms)) != NULL;) {
        NOTE(alarm == &once ? "o" : "p");
    }
    CHECK_NOTES("popp");
    CHECK_EQUAL(periodic.due, 8);
}

static unsigned recurse(volatile unsigned depth)
{
    return depth == 100000 ? 0 : recurse(depth + 1) + depth;
}

SPECIAL_CASE(overflow)
{
    recurse(0);
}

static void take_both(void *unused)
{
    (void)unused;
    hirtos_lock_acquire(FOREVER, &second);
    hirtos_lock_acquire(FOREVER, &first);
}

SPECIAL_CASE(deadlock)
{
    hirtos_lock_open(&first, "mutex", NULL, HIRTOS_NO_PROTOCOL, false);
    hirtos_lock_open(&second, "recursive mutex", "bus", HIRTOS_INHERIT, true);
    hirtos_lock_acquire(FOREVER, &first);
    spawn(take_both, NULL, 11);
    hirtos_lock_acquire(FOREVER, &second);
}

static void run_case(void *body)
{
    ((void (*)(void))body)();
    exit(0);
}

int main(void)
{
    static hirtos_task_t task;
    hirtos_skin_begin(1000, HIRTOS_WIDE_PRIORITIES);
    hirtos_task_create(&task, &(hirtos_task_plan_t){"test", run_case, (void *)chosen_case(), 10, 1, NULL, 1024, NULL});
    hirtos_start_scheduler();
}
