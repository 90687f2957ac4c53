/* Event flags, timers, mutexes, semaphores, memory pools and message queues. */
#include "cases.h"

/* What the case's threads and handlers work on. */
static void *object;

static osMutexId_t new_mutex(const char *name, uint32_t attr_bits)
{
    return osMutexNew(&(osMutexAttr_t){.name = name, .attr_bits = attr_bits});
}

/* Notes the name, and after it nothing for success, "t" for a time-out, or "r" for osErrorResource. */
static void note_result(const char *name, int32_t result)
{
    NOTE(name);
    NOTE(result >= 0 ? "" : result == osErrorTimeout ? "t" : result == osErrorResource ? "r" : "?");
}

static void take_flag(void *name)
{
    note_result(name, osEventFlagsWait(object, 1, osFlagsWaitAny, osWaitForever));
}

static void watch_flag(void *name)
{
    note_result(name, osEventFlagsWait(object, 1, osFlagsNoClear, osWaitForever));
}

CASE(an_event_flag_goes_to_waiters_by_priority_until_one_clears_it)
{
    object = osEventFlagsNew(NULL);
    spawn(watch_flag, "c", osPriorityHigh1);
    spawn(take_flag, "b", osPriorityHigh2);
    spawn(watch_flag, "a", osPriorityHigh3);
    CHECK_EQUAL(osEventFlagsSet(object, 3), 2);
    CHECK_NOTES("ab");
    CHECK_EQUAL(osEventFlagsClear(object, 2), 2);
    CHECK_EQUAL(osEventFlagsGet(object), 0);
    CHECK_EQUAL(osEventFlagsSet(object, osFlagsError), osFlagsErrorParameter);
    OK(osEventFlagsDelete(object));
    CHECK_NOTES("cr");
    CHECK_EQUAL(osEventFlagsSet(object, 1), osFlagsErrorParameter);
}

static void set_flag(void)
{
    CHECK_EQUAL(osEventFlagsWait(object, 1, 0, 1), osFlagsErrorParameter);
    CHECK_EQUAL(osEventFlagsWait(object, 1, 0, 0), osFlagsErrorResource);
    CHECK_EQUAL(osEventFlagsSet(object, 1), 1);
    NOTE("i");
}

CASE(a_thread_that_a_handler_wakes_runs_when_the_handler_has_returned)
{
    object = osEventFlagsNew(NULL);
    spawn(take_flag, "a", osPriorityHigh);
    in_handler(set_flag);
    CHECK_NOTES("ia");
}

CASE(timers_expire_in_order_and_a_start_restarts_one)
{
    osTimerId_t once = osTimerNew(note, osTimerOnce, "o", NULL);
    osTimerId_t periodic = osTimerNew(note, osTimerPeriodic, "p", NULL);
    CHECK_EQUAL(osTimerStart(once, 0), osErrorParameter);
    CHECK_EQUAL(osTimerStop(once), osErrorResource);
    OK(osTimerStart(once, 1));
    OK(osTimerStart(periodic, 2));
    OK(osTimerStart(once, 4));
    osDelay(6);
    CHECK_NOTES("popp");
    CHECK_EQUAL(osTimerIsRunning(once), 0);
    CHECK_EQUAL(osTimerIsRunning(periodic), 1);
    OK(osTimerDelete(periodic));
    osDelay(4);
    CHECK_NOTES("");
}

CASE(a_timer_expires_on_its_tick_though_its_callback_must_wait)
{
    osTimerId_t once = osTimerNew(note, osTimerOnce, "o", NULL);
    OK(osThreadSetPriority(osThreadGetId(), osPriorityRealtime));
    OK(osTimerStart(once, 2));
    OK(osTimerStart(osTimerNew(note, osTimerPeriodic, "p", NULL), 1));
    compute(3);
    CHECK_EQUAL(osTimerStop(once), osErrorResource);
    CHECK_NOTES("");
    OK(osThreadSetPriority(osThreadGetId(), osPriorityNormal));
    CHECK_NOTES("popp");
}

static void sleep_and_delete_timer(void *unused)
{
    (void)unused;
    CHECK_EQUAL(osThreadGetPriority(osThreadGetId()), osPriorityHigh);
    OK(osDelay(1));
    OK(osTimerDelete(object));
    NOTE("d");
}

CASE(a_callback_may_block_and_delete_its_timer)
{
    object = osTimerNew(sleep_and_delete_timer, osTimerPeriodic, NULL, &(osTimerAttr_t){.attr_bits = osSafetyClass(0)});
    OK(osTimerStart(object, 2));
    osDelay(8);
    CHECK_NOTES("d");
}

static void acquire_for_ever(void *name)
{
    note_result(name, osMutexAcquire(object, osWaitForever));
}

static void acquire_for_3_ticks(void *name)
{
    note_result(name, osMutexAcquire(object, 3));
}

static void hold_for_a_tick(void *mutex)
{
    OK(osMutexAcquire(mutex, 0));
    osDelay(1);
}

CASE(only_a_mutex_that_inherits_boosts_its_owner)
{
    for (uint32_t attr_bits = 0; attr_bits <= osMutexPrioInherit; attr_bits += osMutexPrioInherit) {
        object = new_mutex(NULL, attr_bits);
        OK(osMutexAcquire(object, 0));
        spawn(acquire_for_3_ticks, "a", osPriorityHigh);
        CHECK_EQUAL(osThreadGetPriority(osThreadGetId()), attr_bits != 0 ? osPriorityHigh : osPriorityNormal);
        osDelay(4);
        CHECK_NOTES("at");
        CHECK_EQUAL(osThreadGetPriority(osThreadGetId()), osPriorityNormal);
    }
}

CASE(only_a_recursive_mutex_nests_and_255_deep)
{
    osMutexId_t plain = new_mutex(NULL, 0);
    osMutexId_t recursive = new_mutex(NULL, osMutexRecursive);
    OK(osMutexAcquire(plain, 0));
    CHECK_EQUAL(osMutexAcquire(plain, 0), osErrorResource);
    CHECK_EQUAL(osMutexAcquire(plain, 2), osErrorTimeout);
    for (int depth = 0; depth < 255; depth++) {
        OK(osMutexAcquire(recursive, 1));
    }
    CHECK_EQUAL(osMutexAcquire(recursive, 1), osErrorResource);
    OK(osMutexRelease(plain));
    CHECK_EQUAL(osMutexRelease(plain), osErrorResource);
    CHECK_EQUAL(osMutexGetOwner(plain), NULL);
    CHECK_EQUAL(osMutexGetOwner(recursive), osThreadGetId());
}

CASE(a_robust_mutex_passes_on_when_its_owner_ends)
{
    object = new_mutex(NULL, osMutexRobust);
    spawn(hold_for_a_tick, object, osPriorityHigh);
    CHECK_EQUAL(osMutexRelease(object), osErrorResource);
    OK(osMutexAcquire(object, 5));
}

CASE(any_other_mutex_stays_locked_until_it_is_deleted)
{
    object = new_mutex(NULL, 0);
    osThreadId_t owner = spawn_with(hold_for_a_tick, object, osPriorityHigh, osThreadJoinable);
    spawn(acquire_for_3_ticks, "a", osPriorityHigh);
    spawn(acquire_for_ever, "b", osPriorityHigh);
    osDelay(2);
    CHECK_NOTES("");
    CHECK_EQUAL(osMutexGetOwner(object), owner);
    CHECK_EQUAL(osMutexAcquire(object, 0), osErrorResource);
    osDelay(1);
    CHECK_NOTES("at");
    OK(osMutexDelete(object));
    CHECK_NOTES("br");
}

static void take_token(void *name)
{
    note_result(name, osSemaphoreAcquire(object, osWaitForever));
}

CASE(a_token_goes_straight_to_the_most_urgent_waiter)
{
    CHECK_EQUAL(osSemaphoreNew(0, 0, NULL), NULL);
    CHECK_EQUAL(osSemaphoreNew(1, 2, NULL), NULL);
    CHECK_EQUAL(osSemaphoreNew(65536, 0, NULL), NULL);
    object = osSemaphoreNew(1, 0, NULL);
    spawn(take_token, "b", osPriorityLow);
    osDelay(1);
    spawn(take_token, "a", osPriorityLow1);
    osDelay(1);
    OK(osSemaphoreRelease(object));
    CHECK_EQUAL(osSemaphoreAcquire(object, 0), osErrorResource);
    osDelay(1);
    OK(osSemaphoreRelease(object));
    OK(osSemaphoreRelease(object));
    CHECK_EQUAL(osSemaphoreRelease(object), osErrorResource);
    osDelay(1);
    CHECK_NOTES("ab");
}

CASE(an_id_is_good_only_for_its_own_kind_and_until_it_is_deleted)
{
    static osRtxSemaphore_t block;
    osSemaphoreAttr_t attr = {.name = "static", .cb_mem = &block, .cb_size = sizeof block};
    CHECK_EQUAL(osSemaphoreNew(1, 1, &attr), &block);
    CHECK_EQUAL(osSemaphoreGetName(&block), attr.name);
    CHECK_EQUAL(osMutexAcquire(&block, 0), osErrorParameter);
    CHECK_EQUAL(osThreadTerminate(&block), osErrorParameter);
    CHECK_EQUAL(osMessageQueueGetCapacity(&block), 0);
    OK(osSemaphoreDelete(&block));
    CHECK_EQUAL(osSemaphoreDelete(&block), osErrorParameter);
    CHECK_EQUAL(osSemaphoreGetName(&block), NULL);
}

CASE(every_object_tells_what_it_was_made_with)
{
    const char *name = "name";
    CHECK_EQUAL(osEventFlagsGetName(osEventFlagsNew(&(osEventFlagsAttr_t){.name = name})), name);
    CHECK_EQUAL(osMutexGetName(osMutexNew(&(osMutexAttr_t){.name = name})), name);
    CHECK_EQUAL(osTimerGetName(osTimerNew(note, osTimerOnce, NULL, &(osTimerAttr_t){.name = name})), name);
    osMessageQueueId_t queue = osMessageQueueNew(3, 5, &(osMessageQueueAttr_t){.name = name});
    OK(osMessageQueuePut(queue, name, 0, 0));
    CHECK_EQUAL(osMessageQueueGetName(queue), name);
    CHECK_EQUAL(osMessageQueueGetMsgSize(queue), 5);
    CHECK_EQUAL(osMessageQueueGetCount(queue), 1);
    osMemoryPoolId_t pool = osMemoryPoolNew(3, 8, &(osMemoryPoolAttr_t){.name = name});
    CHECK_EQUAL(osMemoryPoolGetName(pool), name);
    CHECK_EQUAL(osMemoryPoolGetCapacity(pool), 3);
    OK(osMemoryPoolDelete(pool));
    CHECK_EQUAL(osMemoryPoolGetCapacity(pool), 0);
}

CASE(a_control_block_of_the_size_that_rtx5_needs_will_do)
{
    static uint32_t block[5] = {[4] = 42};
    osSemaphoreId_t semaphore = osSemaphoreNew(1, 1, &(osSemaphoreAttr_t){.cb_mem = block, .cb_size = 16});
    OK(osSemaphoreAcquire(semaphore, 0));
    CHECK_EQUAL(block[4], 42);
}

static void allocate(void *block)
{
    *(void **)block = osMemoryPoolAlloc(object, osWaitForever);
}

CASE(a_freed_block_goes_straight_to_a_waiter)
{
    static uint32_t memory[4];
    CHECK_EQUAL(osMemoryPoolNew(3, 5, &(osMemoryPoolAttr_t){.mp_mem = memory, .mp_size = sizeof memory}), NULL);
    CHECK_EQUAL(osMemoryPoolNew(0x10000, 0x10000, NULL), NULL);
    object = osMemoryPoolNew(2, 5, &(osMemoryPoolAttr_t){.mp_mem = memory, .mp_size = sizeof memory});
    CHECK_EQUAL(osMemoryPoolGetBlockSize(object), 8);
    CHECK_EQUAL(osMemoryPoolAlloc(object, 0), &memory[0]);
    CHECK_EQUAL(osMemoryPoolAlloc(object, 0), &memory[2]);
    CHECK_EQUAL(osMemoryPoolAlloc(object, 1), NULL);
    void *block = NULL;
    spawn(allocate, &block, osPriorityHigh);
    CHECK_EQUAL(osMemoryPoolFree(object, &memory[4]), osErrorParameter);
    OK(osMemoryPoolFree(object, &memory[2]));
    CHECK_EQUAL(block, &memory[2]);
    CHECK_EQUAL(osMemoryPoolGetCount(object), 2);
    OK(osMemoryPoolFree(object, block));
    CHECK_EQUAL(osMemoryPoolGetSpace(object), 1);
}

static void put(void *text)
{
    note_result("p", osMessageQueuePut(object, text, 9, osWaitForever));
}

static void check_next(char expected, uint8_t expected_priority)
{
    char message;
    uint8_t priority;
    OK(osMessageQueueGet(object, &message, &priority, 0));
    CHECK_EQUAL(message, expected);
    CHECK_EQUAL(priority, expected_priority);
}

static void check_order_of_messages(void)
{
    OK(osMessageQueuePut(object, "c", 0, 0));
    OK(osMessageQueuePut(object, "a", 200, 0));
    OK(osMessageQueuePut(object, "d", 0, 0));
    CHECK_EQUAL(osMessageQueuePut(object, "x", 0, 0), osErrorResource);
    spawn(put, "b", osPriorityHigh);
    check_next('a', 200);
    CHECK_NOTES("p");
    check_next('b', 9);
    check_next('c', 0);
    check_next('d', 0);
}

CASE(messages_come_by_priority_and_then_in_order)
{
    object = osMessageQueueNew(3, 1, NULL);
    check_order_of_messages();
}

/* Unlike RTX5, which needs 12 more bytes for each. */
CASE(a_queue_needs_room_only_for_its_messages)
{
    static _Alignas(uint32_t) char memory[4] = "....";
    object = osMessageQueueNew(3, 1, &(osMessageQueueAttr_t){.mq_mem = memory, .mq_size = 3});
    check_order_of_messages();
    CHECK_EQUAL(memory[3], '.');
}

CASE(a_reset_lets_a_sender_in_and_a_deletion_turns_one_away)
{
    object = osMessageQueueNew(1, 1, NULL);
    spawn(put, "a", osPriorityHigh);
    spawn(put, "b", osPriorityHigh);
    OK(osMessageQueueReset(object));
    CHECK_NOTES("pp");
    CHECK_EQUAL(osMessageQueueGetSpace(object), 0);
    spawn(put, "c", osPriorityHigh);
    OK(osMessageQueueDelete(object));
    CHECK_NOTES("pr");
}

static void lock_both(void *first)
{
    osMutexAcquire(first, osWaitForever);
    osMutexAcquire(object, osWaitForever);
}

SPECIAL_CASE(deadlock)
{
    osMutexId_t bus = new_mutex("bus", osMutexRecursive | osMutexPrioInherit);
    object = new_mutex("log", 0);
    osMutexAcquire(object, osWaitForever);
    spawn(lock_both, bus, osPriorityHigh);
    osMutexAcquire(bus, osWaitForever);
}

static void await_flags(void *unused)
{
    (void)unused;
    osThreadFlagsWait(1, osFlagsWaitAny, osWaitForever);
}

SPECIAL_CASE(stuck)
{
    object = osMessageQueueNew(1, 1, &(osMessageQueueAttr_t){.name = "letters"});
    put("a");
    spawn(put, "b", osPriorityHigh);
    osThreadNew(await_flags, NULL, NULL);
    osThreadJoin(spawn_with(await_flags, NULL, osPriorityHigh, osThreadJoinable));
}
