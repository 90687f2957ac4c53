/* Correct under any timing: threads, timers and a handler contend for each kind of object, with short time-outs. */
#include <cmsis_os2.h>
#include <hirtos.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(holds) ((holds) ? (void)0 : (printf("FAILED at line %d\n", __LINE__), exit(3)))
#define OK(call) CHECK((call) == osOK)

enum { THREADS = 3, ROUNDS = 2, BLOCKS = 2, IRQ = HIRTOS_IRQ_SOFTWARE(0) };

static osMessageQueueId_t queue;
static osMemoryPoolId_t pool;
static osMutexId_t mutex;
static osSemaphoreId_t tokens;
static osEventFlagsId_t finished;
static volatile int inside;
static atomic_int sent, given, taken;

static void send(int value, uint32_t timeout)
{
    int *block = osMemoryPoolAlloc(pool, timeout);
    if (block != NULL) {
        *block = value;
        if (osMessageQueuePut(queue, &block, (uint8_t)value, timeout) == osOK) {
            sent += value;
        } else {
            OK(osMemoryPoolFree(pool, block));
        }
    }
}

static bool receive(uint32_t timeout)
{
    int *block;
    uint8_t priority;
    if (osMessageQueueGet(queue, &block, &priority, timeout) != osOK) return false;
    CHECK(*block == priority);
    sent -= *block;
    OK(osMemoryPoolFree(pool, block));
    return true;
}

static void on_interrupt(hirtos_irq_t irq, void *unused)
{
    (void)irq, (void)unused;
    send(100, 0);
    given += osSemaphoreRelease(tokens) == osOK;
}

static void interrupt(void *unused)
{
    (void)unused;
    hirtos_irq_trigger(IRQ, 0);
}

/* It may be terminated while it owns the mutex, which is robust. */
static void linger(void *unused)
{
    (void)unused;
    for (;;) {
        if (osMutexAcquire(mutex, 1) == osOK) OK(osMutexRelease(mutex));
        osThreadFlagsWait(1, osFlagsWaitAny, 1);
    }
}

static void pass(void *thread) { osThreadFlagsSet(thread, 2); }

static void contend(int self)
{
    osThreadId_t helper = osThreadNew(linger, NULL, NULL);
    osTimerId_t timer = osTimerNew(interrupt, osTimerOnce, NULL, NULL);
    OK(osTimerStart(timer, 1));
    while (osMutexAcquire(mutex, 1) != osOK) {}
    CHECK(inside++ == 0);
    send(self + 1, 1);
    inside--;
    OK(osMutexRelease(mutex));
    osThreadFlagsSet(helper, 1);
    taken += osSemaphoreAcquire(tokens, 1) == osOK;
    receive(1);
    OK(osThreadTerminate(helper));
    OK(osTimerDelete(timer));
    osThreadId_t brief = osThreadNew(pass, osThreadGetId(), &(osThreadAttr_t){ .attr_bits = osThreadJoinable });
    CHECK(osThreadFlagsWait(2, osFlagsWaitAll, osWaitForever) == 2);
    OK(self == 0 ? osThreadDetach(brief) : osThreadJoin(brief));
}

static void work(void *self)
{
    for (int round = 0; round < ROUNDS; round++) contend((int)self);
    osEventFlagsSet(finished, 1u << (int)self);
}

static void collect(void *unused)
{
    (void)unused;
    while (osEventFlagsWait(finished, 7, osFlagsWaitAll, 2) != 7) receive(0);
    hirtos_irq_disable(IRQ);
    while (receive(0)) {}
    CHECK(sent == 0 && osMemoryPoolGetSpace(pool) == BLOCKS && osMutexGetOwner(mutex) == NULL);
    CHECK(given == taken + (int)osSemaphoreGetCount(tokens));
    exit(0);
}

int main(void)
{
    osKernelInitialize();
    queue = osMessageQueueNew(1, sizeof(int *), NULL);
    pool = osMemoryPoolNew(BLOCKS, sizeof(int), NULL);
    mutex = osMutexNew(&(osMutexAttr_t){ .attr_bits = osMutexPrioInherit | osMutexRobust });
    tokens = osSemaphoreNew(2, 0, NULL);
    finished = osEventFlagsNew(NULL);
    hirtos_irq_register(IRQ, 1, on_interrupt, NULL);
    hirtos_irq_enable(IRQ);
    for (int i = 0; i < THREADS; i++) {
        osThreadNew(work, (void *)i, &(osThreadAttr_t){ .name = "worker", .priority = osPriorityBelowNormal + 8 * i });
    }
    osThreadNew(collect, NULL, NULL);
    return osKernelStart();
}
