/* The start of every case, and the cases on the kernel's state and its time. */
#include "cases.h"

static void (*volatile handler_body)(void);
static osStatus_t timer_started_in_main;

static void handler(hirtos_irq_t irq, void *unused)
{
    (void)irq;
    (void)unused;
    handler_body();
    handler_body = NULL;
}

void in_handler(void (*function)(void))
{
    handler_body = function;
    hirtos_irq_trigger(HIRTOS_IRQ_SOFTWARE(0), 0);
    while (handler_body != NULL) {
    }
}

osThreadId_t spawn_with(osThreadFunc_t func, void *argument, osPriority_t priority, uint32_t attr_bits)
{
    return osThreadNew(func, argument, &(osThreadAttr_t){.name = "other", .priority = priority, .attr_bits = attr_bits});
}

void compute(uint32_t ticks)
{
    for (uint32_t start = osKernelGetTickCount(); osKernelGetTickCount() - start < ticks;) {
    }
}

void note(void *text)
{
    NOTE(text);
}

void sleep_for_ever(void *unused)
{
    (void)unused;
    osDelay(osWaitForever);
}

CASE(delays_end_on_their_tick)
{
    uint32_t start = osKernelGetTickCount();
    uint32_t counts = osKernelGetSysTimerCount();
    OK(osDelay(3));
    CHECK_EQUAL(osKernelGetTickCount() - start, 3);
    OK(osDelayUntil(start + 10));
    CHECK_EQUAL(osKernelGetTickCount() - start, 10);
    uint32_t per_tick = osKernelGetSysTimerFreq() / osKernelGetTickFreq();
    CHECK_EQUAL((osKernelGetSysTimerCount() - counts + per_tick / 2) / per_tick, 10);
    CHECK_EQUAL(osKernelGetTickFreq(), 1000);
    CHECK_EQUAL(osDelay(0), osErrorParameter);
    CHECK_EQUAL(osDelayUntil(start + 10), osErrorParameter);
    CHECK_EQUAL(osDelayUntil(start), osErrorParameter);
}

CASE(the_lock_does_not_nest_and_nothing_blocks_under_it)
{
    osSemaphoreId_t empty = osSemaphoreNew(1, 0, NULL);
    CHECK_EQUAL(osKernelLock(), 0);
    CHECK_EQUAL(osKernelLock(), 1);
    CHECK_EQUAL(osKernelGetState(), osKernelLocked);
    spawn(note, "a", osPriorityHigh);
    CHECK_EQUAL(osDelay(1), osError);
    CHECK_EQUAL(osSemaphoreAcquire(empty, osWaitForever), osErrorTimeout);
    CHECK_EQUAL(osThreadSuspend(osThreadGetId()), osErrorResource);
    CHECK_EQUAL(osThreadTerminate(osThreadGetId()), osErrorResource);
    OK(osThreadYield());
    compute(2);
    CHECK_NOTES("");
    CHECK_EQUAL(osKernelRestoreLock(2), osError);
    CHECK_EQUAL(osKernelUnlock(), 1);
    CHECK_EQUAL(osKernelUnlock(), 0);
    compute(1);
    CHECK_NOTES("a");
}

static void note_after(void *ticks)
{
    osDelay((uint32_t)ticks);
    NOTE((uint32_t)ticks < 100 ? "s" : "l");
}

CASE(resuming_the_kernel_moves_time_on)
{
    CHECK_EQUAL(osKernelSuspend(), osWaitForever);
    osKernelResume(0);
    uint32_t start = osKernelGetTickCount();
    spawn(note_after, (void *)1005, osPriorityHigh);
    spawn(note_after, (void *)50, osPriorityHigh);
    OK(osTimerStart(osTimerNew(note, osTimerOnce, "t", NULL), 1002));
    CHECK_EQUAL(osKernelSuspend(), 50);
    CHECK_EQUAL(osKernelGetState(), osKernelSuspended);
    CHECK_EQUAL(osKernelLock(), osError);
    osKernelResume(1000);
    CHECK_EQUAL(osKernelGetTickCount() - start, 1000);
    CHECK_NOTES("s");
    osDelay(4);
    CHECK_NOTES("t");
    osDelay(1);
    CHECK_NOTES("l");
}

CASE(no_tick_counts_while_the_kernel_is_suspended)
{
    uint32_t start = osKernelGetTickCount();
    spawn(note_after, (void *)2, osPriorityHigh);
    CHECK_EQUAL(osKernelSuspend(), 2);
    for (uint64_t end = hirtos_timestamp_us() + 4000; hirtos_timestamp_us() < end;) {
    }
    CHECK_EQUAL(osKernelGetTickCount(), start);
    osKernelResume(0);
    osDelay(1);
    CHECK_NOTES("");
    osDelay(1);
    CHECK_NOTES("s");
}

static void refused_in_a_handler(void)
{
    osThreadId_t interrupted = osThreadGetId();
    CHECK_EQUAL(strcmp(osThreadGetName(interrupted), "test"), 0);
    CHECK_EQUAL(osKernelGetState(), osKernelRunning);
    CHECK_EQUAL(osKernelInitialize(), osErrorISR);
    CHECK_EQUAL(osKernelLock(), osErrorISR);
    CHECK_EQUAL(osDelay(1), osErrorISR);
    CHECK_EQUAL(osThreadYield(), osErrorISR);
    CHECK_EQUAL(osThreadTerminate(interrupted), osErrorISR);
    CHECK_EQUAL(osThreadGetState(interrupted), osThreadError);
    CHECK_EQUAL(osThreadGetPriority(interrupted), osPriorityError);
    CHECK_EQUAL(osThreadFlagsWait(1, 0, 0), osFlagsErrorISR);
    CHECK_EQUAL(osThreadSuspendClass(0, osSafetyWithSameClass), osErrorISR);
    CHECK_EQUAL(osMutexAcquire(NULL, 0), osErrorISR);
    CHECK_EQUAL(osTimerStart(NULL, 1), osErrorISR);
    CHECK_EQUAL(osSemaphoreNew(1, 1, NULL), NULL);
    CHECK_EQUAL(osThreadNew(note, "", NULL), NULL);
}

CASE(a_handler_gets_errors_from_the_calls_for_threads)
{
    in_handler(refused_in_a_handler);
}

/* As on RTX5 for Cortex-M. Its port for Cortex-A does not look. */
CASE(masked_interrupts_count_as_a_handler)
{
    hirtos_privileged_enter();
    hirtos_atomic_level_t level = hirtos_atomic_raise(HIRTOS_ATOMIC_NO_INTERRUPTS);
    refused_in_a_handler();
    hirtos_atomic_restore(level);
}

CASE(the_kernel_names_its_version_within_the_buffer)
{
    osVersion_t version;
    char id[] = "........";
    OK(osKernelGetInfo(&version, id, 4));
    CHECK_EQUAL(version.api, 20030000);
    CHECK(id[0] != '.' && id[4] == '.');
}

/* Unlike RTX5, which refuses. */
CASE(a_timer_may_be_started_before_the_kernel)
{
    OK(timer_started_in_main);
    OK(osDelayUntil(4));
    CHECK_NOTES("");
    OK(osDelayUntil(5));
    CHECK_NOTES("t");
}

static void check_before_the_start(void)
{
    osMutexId_t mutex = osMutexNew(NULL);
    osSemaphoreId_t semaphore = osSemaphoreNew(1, 0, NULL);
    CHECK_EQUAL(osThreadGetId(), NULL);
    CHECK_EQUAL(osDelay(1), osError);
    CHECK_EQUAL(osKernelLock(), osError);
    CHECK_EQUAL(osKernelGetTickCount(), 0);
    CHECK_EQUAL(osThreadFlagsWait(1, 0, 0), osFlagsErrorUnknown);
    CHECK_EQUAL(osMutexAcquire(mutex, 0), osError);
    CHECK_EQUAL(osSemaphoreAcquire(semaphore, osWaitForever), osErrorTimeout);
    OK(osSemaphoreRelease(semaphore));
    OK(osSemaphoreAcquire(semaphore, osWaitForever));
    OK(osThreadYield());
    OK(osSemaphoreDelete(semaphore));
    OK(osMutexDelete(mutex));
}

static void run_case(void *body)
{
    osDelay(1);
    ((void (*)(void))body)();
    exit(0);
}

int main(void)
{
    void (*body)(void) = chosen_case();
    CHECK_EQUAL(osKernelGetState(), osKernelInactive);
    CHECK_EQUAL(osKernelStart(), osError);
    CHECK_EQUAL(osMutexNew(NULL), NULL);
    OK(osKernelInitialize());
    OK(osKernelInitialize());
    CHECK_EQUAL(osKernelGetState(), osKernelReady);
    check_before_the_start();
    if (body == a_timer_may_be_started_before_the_kernel) {
        timer_started_in_main = osTimerStart(osTimerNew(note, osTimerOnce, "t", NULL), 5);
    }
    hirtos_irq_register(HIRTOS_IRQ_SOFTWARE(0), HIRTOS_IRQ_LOWEST_PRIORITY, handler, NULL);
    hirtos_irq_enable(HIRTOS_IRQ_SOFTWARE(0));
    osThreadNew(run_case, body, &(osThreadAttr_t){"test", osSafetyClass(TEST_CLASS), NULL, 0, NULL, 0, osPriorityNormal, 0, 0});
    return osKernelStart();
}
