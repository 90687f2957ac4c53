/* Threads, their flags, safety classes and watchdogs. */
#include "cases.h"

CASE(a_more_urgent_thread_runs_at_once_and_an_equal_waits_for_a_yield)
{
    osThreadId_t low = spawn(note, "l", osPriorityLow);
    spawn(note, "e", osPriorityNone);
    spawn(note, "h", osPriorityISR);
    CHECK_NOTES("h");
    CHECK_EQUAL(osThreadGetState(low), osThreadReady);
    OK(osThreadYield());
    CHECK_NOTES("e");
    OK(osThreadSetPriority(low, osPriorityNormal1));
    CHECK_NOTES("l");
    CHECK_EQUAL(osThreadGetState(low), osThreadError);
}

static void take_turns(void *name)
{
    for (uint32_t seen = 0;;) {
        if (seen != osKernelGetTickCount()) {
            seen = osKernelGetTickCount();
            NOTE(name);
        }
    }
}

CASE(equals_take_turns_of_five_ticks)
{
    spawn(take_turns, "a", osPriorityLow);
    spawn(take_turns, "b", osPriorityLow);
    osDelay(15);
    CHECK_NOTES("aaaaabbbbbaaaaa");
}

static void spin(void *unused)
{
    (void)unused;
    compute(osWaitForever);
}

CASE(an_equal_that_has_had_its_slice_does_not_delay_a_sleeper)
{
    spawn(spin, NULL, osPriorityNormal);
    for (uint32_t round = 1, start = osKernelGetTickCount(); round <= 3; round++) {
        osDelay(7);
        CHECK_EQUAL(osKernelGetTickCount() - start, 7 * round);
    }
}

CASE(a_wait_renews_the_slice)
{
    compute(3);
    osDelay(2);
    spawn(note, "e", osPriorityNormal);
    compute(3);
    CHECK_NOTES("");
}

CASE(bad_attributes_make_no_thread)
{
    static uint64_t memory[64];
    const osThreadAttr_t bad[] = {
        {.priority = osPriorityISR + 1},
        {.priority = osPriorityError},
        {.stack_size = 8},
        {.stack_size = 1001},
        {.stack_size = 0x7FFFFFF8},
        {.stack_mem = memory},
        {.stack_mem = (char *)memory + 4, .stack_size = 256},
        {.cb_size = osRtxThreadCbSize},
        {.cb_mem = memory, .cb_size = 8},
        {.attr_bits = osThreadPrivileged | osThreadUnprivileged},
        {.attr_bits = osSafetyClass(TEST_CLASS + 1)},
    };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        CHECK_EQUAL(osThreadNew(note, "", &bad[i]) == NULL ? -1 : (int)i, -1);
    }
    CHECK_EQUAL(osThreadNew(NULL, NULL, NULL), NULL);
    /* With the idle and timer threads. */
    CHECK_EQUAL(osThreadGetCount(), 3);
}

static void tell_stack(void *address)
{
    *(uintptr_t *)address = (uintptr_t)__builtin_frame_address(0);
}

CASE(static_memory_is_used_and_is_free_again_when_the_thread_ends)
{
    static osRtxThread_t block;
    static uint64_t stack[128];
    osThreadAttr_t attr = {
        .cb_mem = &block, .cb_size = sizeof block, .stack_mem = stack, .stack_size = sizeof stack, .priority = osPriorityHigh};
    for (int round = 0; round < 3; round++) {
        uintptr_t address = 0;
        memset(&block, 0x5A, sizeof block);
        CHECK_EQUAL(osThreadNew(tell_stack, &address, &attr), &block);
        CHECK(address - (uintptr_t)stack <= sizeof stack);
    }
}

static void print_and_stay(void *unused)
{
    char text[8];
    snprintf(text, sizeof text, "%d", (int)osThreadGetStackSize(osThreadGetId()));
    NOTE(text);
    sleep_for_ever(unused);
}

/* Unlike RTX5, where it would overflow. */
CASE(a_small_static_stack_still_has_room_for_printf)
{
    static uint64_t stack[16];
    osThreadNew(print_and_stay, NULL, &(osThreadAttr_t){.stack_mem = stack, .stack_size = sizeof stack, .priority = osPriorityHigh});
    CHECK_NOTES("128");
}

/* Together their stacks are more than the ESP32-C3 has. */
static void use_stack_and_exit(void *unused)
{
    (void)unused;
    volatile char frame[1000];
    for (unsigned i = 0; i < sizeof frame; i++) {
        frame[i] = 1;
    }
    uint32_t used = osThreadGetStackSize(osThreadGetId()) - osThreadGetStackSpace(osThreadGetId());
    NOTE(used >= sizeof frame && used < 2 * sizeof frame ? "counted" : "miscounted");
    osThreadExit();
}

CASE(a_thread_measures_its_stack_and_ends_itself)
{
    osThreadId_t thread = spawn_with(use_stack_and_exit, NULL, osPriorityHigh, osThreadJoinable);
    CHECK_NOTES("counted");
    CHECK_EQUAL(osThreadGetState(thread), osThreadTerminated);
}

CASE(threads_come_and_go_without_end)
{
    for (int round = 0; round < 150; round++) {
        CHECK(spawn(note, "", osPriorityHigh) != NULL);
        OK(osThreadJoin(spawn_with(note, "", osPriorityLow, osThreadJoinable)));
        OK(osThreadTerminate(spawn(sleep_for_ever, NULL, osPriorityHigh)));
    }
    osThreadId_t ids[8];
    CHECK_EQUAL(osThreadEnumerate(ids, 8), 3);
    CHECK_EQUAL(osThreadEnumerate(ids, 2), 2);
}

CASE(a_joinable_thread_stays_until_it_is_joined_or_detached)
{
    osThreadId_t ended = spawn_with(note, "", osPriorityHigh, osThreadJoinable);
    CHECK_EQUAL(osThreadGetState(ended), osThreadTerminated);
    CHECK_EQUAL(osThreadGetPriority(ended), osPriorityError);
    CHECK_EQUAL(osThreadTerminate(ended), osErrorResource);
    CHECK_EQUAL(osThreadSuspend(ended), osErrorResource);
    CHECK_EQUAL(osThreadSetPriority(ended, osPriorityLow), osErrorResource);
    CHECK_EQUAL(osThreadFlagsSet(ended, 1), osFlagsErrorResource);
    CHECK_EQUAL(osThreadGetCount(), 3);
    OK(osThreadJoin(ended));
    CHECK_EQUAL(osThreadJoin(ended), osErrorParameter);
    OK(osThreadDetach(spawn_with(note, "", osPriorityHigh, osThreadJoinable)));
    CHECK_EQUAL(osThreadJoin(spawn(sleep_for_ever, NULL, osPriorityHigh)), osErrorResource);
}

static void join_and_note(void *thread)
{
    NOTE(osThreadJoin(thread) == osOK ? "j" : "r");
}

CASE(only_the_first_joiner_waits)
{
    osThreadId_t sleeper = spawn_with(sleep_for_ever, NULL, osPriorityHigh, osThreadJoinable);
    spawn(join_and_note, sleeper, osPriorityHigh);
    spawn(join_and_note, sleeper, osPriorityHigh);
    CHECK_NOTES("r");
    OK(osThreadTerminate(sleeper));
    CHECK_NOTES("j");
}

static void wait_twice(void *semaphore)
{
    NOTE(osSemaphoreAcquire(semaphore, osWaitForever) == osErrorTimeout ? "t" : "?");
    NOTE(osDelay(1000) == osOK ? "d" : "?");
}

CASE(suspending_or_resuming_a_thread_ends_its_wait)
{
    osSemaphoreId_t semaphore = osSemaphoreNew(1, 0, NULL);
    osThreadId_t waiter = spawn(wait_twice, semaphore, osPriorityHigh);
    OK(osThreadSuspend(waiter));
    OK(osThreadSuspend(waiter));
    CHECK_EQUAL(osThreadGetState(waiter), osThreadBlocked);
    OK(osSemaphoreRelease(semaphore));
    CHECK_EQUAL(osSemaphoreGetCount(semaphore), 1);
    CHECK_NOTES("");
    OK(osThreadResume(waiter));
    CHECK_NOTES("t");
    OK(osThreadResume(waiter));
    CHECK_NOTES("d");
    CHECK_EQUAL(osThreadResume(osThreadGetId()), osErrorResource);
}

static void await_both_flags(void *seen)
{
    *(uint32_t *)seen = osThreadFlagsWait(3, osFlagsWaitAll, osWaitForever);
}

CASE(a_wait_gives_the_thread_flags_from_before_it_cleared_them)
{
    uint32_t seen = 0;
    osThreadId_t waiter = spawn(await_both_flags, &seen, osPriorityHigh);
    CHECK_EQUAL(osThreadFlagsSet(waiter, 5), 5);
    CHECK_EQUAL(seen, 0);
    CHECK_EQUAL(osThreadFlagsSet(waiter, 2), 4);
    CHECK_EQUAL(seen, 7);
    CHECK_EQUAL(osThreadFlagsSet(osThreadGetId(), 0x40000001), 0x40000001);
    CHECK_EQUAL(osThreadFlagsWait(1, osFlagsNoClear, 0), 0x40000001);
    CHECK_EQUAL(osThreadFlagsClear(1), 0x40000001);
    CHECK_EQUAL(osThreadFlagsWait(1, osFlagsWaitAny, 0), osFlagsErrorResource);
    CHECK_EQUAL(osThreadFlagsWait(1, osFlagsWaitAny, 2), osFlagsErrorTimeout);
    CHECK_EQUAL(osThreadFlagsWait(osFlagsError, osFlagsWaitAny, 0), osFlagsErrorParameter);
    CHECK_EQUAL(osThreadFlagsGet(), 0x40000000);
}

static void note_privilege(void *unused)
{
    (void)unused;
    NOTE(hirtos_is_privileged() ? "p" : "u");
}

CASE(a_thread_is_privileged_if_it_asks_and_that_is_allowed)
{
    spawn_with(note_privilege, NULL, osPriorityHigh, osThreadPrivileged);
    OK(osThreadProtectPrivileged());
    spawn_with(note_privilege, NULL, osPriorityHigh, osThreadUnprivileged);
    CHECK_EQUAL(spawn_with(note_privilege, NULL, osPriorityHigh, osThreadPrivileged), NULL);
    CHECK_NOTES("pu");
}

/* RTX5 has no affinity. */
CASE(an_affinity_mask_must_include_processor_0)
{
    osThreadId_t self = osThreadGetId();
    OK(osThreadSetAffinityMask(self, osThreadProcessor(0) | osThreadProcessor(1)));
    CHECK_EQUAL(osThreadSetAffinityMask(self, osThreadProcessor(1)), osErrorParameter);
    CHECK_EQUAL(osThreadGetAffinityMask(self), 3);
    CHECK_EQUAL(osThreadNew(note, "", &(osThreadAttr_t){.affinity_mask = osThreadProcessor(1)}), NULL);
}

static void meddle(void *semaphore)
{
    CHECK_EQUAL(osThreadGetClass(osThreadGetId()), 2);
    CHECK_EQUAL(osSemaphoreRelease(semaphore), osErrorSafetyClass);
    CHECK_EQUAL(osSemaphoreDelete(semaphore), osErrorSafetyClass);
    CHECK_EQUAL(osSemaphoreGetCount(semaphore), 1);
    CHECK_EQUAL(osKernelLock(), osErrorSafetyClass);
    CHECK_EQUAL(osKernelProtect(0), osErrorSafetyClass);
    CHECK_EQUAL(osThreadSuspendClass(3, osSafetyWithSameClass), osErrorSafetyClass);
    CHECK_EQUAL(osKernelDestroyClass(4, osSafetyWithLowerClass), osErrorSafetyClass);
    NOTE("m");
}

CASE(a_thread_cannot_change_what_is_above_its_class)
{
    OK(osKernelProtect(3));
    spawn_with(meddle, osSemaphoreNew(2, 1, NULL), osPriorityHigh, osSafetyClass(2));
    CHECK_NOTES("m");
}

static void note_each_tick(void *text)
{
    for (;;) {
        NOTE(text);
        osDelay(1);
    }
}

/* RTX5 finds the objects of a class only in its own pools and sections. */
CASE(a_class_is_suspended_resumed_and_destroyed_as_one)
{
    osSemaphoreId_t doomed = osSemaphoreNew(1, 1, &(osSemaphoreAttr_t){.attr_bits = osSafetyClass(2)});
    osSemaphoreId_t spared = osSemaphoreNew(1, 1, NULL);
    spawn_with(note_each_tick, "2", osPriorityHigh1, osSafetyClass(2));
    spawn_with(note_each_tick, "3", osPriorityHigh, osSafetyClass(3));
    OK(osThreadSuspendClass(2, osSafetyWithSameClass));
    osDelay(1);
    OK(osThreadResumeClass(2, osSafetyWithSameClass));
    CHECK_NOTES("2332");
    OK(osKernelDestroyClass(2, osSafetyWithSameClass));
    osDelay(1);
    CHECK_NOTES("3");
    CHECK_EQUAL(osSemaphoreAcquire(doomed, 0), osErrorParameter);
    OK(osSemaphoreAcquire(spared, 0));
}

static uint32_t barks;

uint32_t osWatchdogAlarm_Handler(osThreadId_t thread_id)
{
    NOTE(osThreadGetName(thread_id));
    CHECK_EQUAL(osDelay(1), osErrorISR);
    if (++barks == 1) {
        return 2;
    }
    OK(osThreadSuspendClass(2, osSafetyWithSameClass));
    return 0;
}

static void feed_and_hang(void *unused)
{
    (void)unused;
    for (int meal = 0; meal < 3; meal++) {
        OK(osThreadFeedWatchdog(3));
        osDelay(2);
    }
    for (;;) {
    }
}

CASE(a_watchdog_that_is_not_fed_calls_its_handler)
{
    uint32_t start = osKernelGetTickCount();
    spawn_with(feed_and_hang, NULL, osPriorityHigh, osSafetyClass(2));
    osDelayUntil(start + 7);
    CHECK_NOTES("otherother");
    CHECK_EQUAL(osKernelGetTickCount() - start, 2 + 2 + 3 + 2);
}
