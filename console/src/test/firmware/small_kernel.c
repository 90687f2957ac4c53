/* A kernel for two threads on rv32-virt, which take turns at each tick. It has some of FreeRTOS's names. */
#include "small_kernel.h"

#define MTIMECMP (*(volatile uint64_t *)0x02004000)
#define MILLISECOND 10000

static volatile uint32_t nesting, ticks, locked;
static uint32_t *waiting;
static uint32_t stack[256] __attribute__((aligned(16)));

static void enter(void)
{
    __asm__ volatile("csrci mstatus, 8" ::: "memory");
    nesting++;
}

static void leave(void)
{
    if (--nesting == 0) __asm__ volatile("csrsi mstatus, 8" ::: "memory");
}

uint32_t *vTaskSwitchContext(uint32_t *interrupted)
{
    MTIMECMP += MILLISECOND;
    ticks++;
    uint32_t *next = waiting;
    waiting = interrupted;
    return next;
}

__asm__(".include \"switch.inc\"\n"
        "switching_trap on_trap, vTaskSwitchContext");

void start_beside(void (*thread)(void))
{
    waiting = &stack[256 - 32];
    waiting[0] = (uint32_t)thread;
    MTIMECMP = MILLISECOND;
    __asm__ volatile("la t0, on_trap; csrw mtvec, t0; csrs mie, %0; csrsi mstatus, 8" : : "r"(1 << 7) : "t0", "memory");
}

uint32_t xTaskGetTickCount(void)
{
    enter();
    uint32_t now = ticks;
    leave();
    return now;
}

/* Returns in the thread's next turn, two ticks on. */
void vTaskDelay(void) { __asm__ volatile("wfi" ::: "memory"); }

void take(void)
{
    for (enter(); locked; enter()) {
        leave();
        vTaskDelay();
    }
    locked = 1;
    leave();
}

void give(void)
{
    enter();
    locked = 0;
    leave();
}

/* start.S refers to it. */
void handler(void) {}
