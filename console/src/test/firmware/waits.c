/* Loops that wait on the counter that COUNTER chooses. With RANDOM, they are the ones that the test has written there. */
#include <stdint.h>

#ifdef __riscv
#define READ_CSR(number) ({ uint32_t value; __asm__ volatile("csrr %0, " #number : "=r"(value)); value; })
#define MTIME (*(volatile uint32_t *)0x0200BFF8)
#define TIME READ_CSR(0xC01)
#define MCYCLE READ_CSR(0xB00)
#define MPCCR READ_CSR(0x7E2)
#else
#define READ_CP15(name) ({ uint32_t value; __asm__ volatile("isb; mrc p15, 0, %0, " name : "=r"(value)); value; })
#define CNTVCT ({ uint64_t count; __asm__ volatile("mrrc p15, 1, %Q0, %R0, c14" : "=r"(count)); (uint32_t)count; })
#define CNTV_TVAL (-READ_CP15("c14, c3, 0"))
#define PMCCNTR READ_CP15("c9, c13, 0")
#endif

/* So that the count passes both of the places at which comparisons wrap round. */
static uint32_t offset;

/* Everything that a loop leaves goes in here. */
volatile uint32_t results[512];
static unsigned used;

static __attribute__((noinline)) uint32_t now(void)
{
    return COUNTER + offset;
}

static void keep(uint32_t value)
{
    results[used++] = value;
}

/* The start-up code's, which is not used. */
void handler(void) {}

#ifdef TICKING
#define MTIMECMP (*(volatile uint32_t *)0x02004000)
static volatile unsigned ticks;

static __attribute__((interrupt, aligned(4))) void tick(void)
{
    MTIMECMP += 3001;
    results[511] += READ_CSR(0x341) + MCYCLE;
    ticks++;
}
#endif

static void start_counting(void)
{
#ifdef TICKING
    __asm__ volatile("csrw mtvec, %0; csrw mie, %1; csrsi mstatus, 8" : : "r"(tick), "r"(1 << 7));
    while (ticks < 100) {}
#elif !defined __riscv
    __asm__ volatile("mcr p15, 0, %0, c14, c15, 7" : : "r"(1u << 27));
    __asm__ volatile("mcr p15, 0, %0, c9, c12, 0" : : "r"(1));
    __asm__ volatile("mcr p15, 0, %0, c9, c12, 1" : : "r"(1u << 31));
#endif
}

#ifdef RANDOM
#include RANDOM
#else
static void wait(void)
{
    for (unsigned i = 0; i < 4; i++) {
        offset = 0;
        offset = (i << 31) - now() - TICKS / 2;
        uint32_t start = now();
        while (now() - start < TICKS) {}
        uint32_t end = now() + TICKS;
        while ((int32_t)(now() - end) < 0) {}
        uint64_t later = (uint64_t)(start = now()) + TICKS;
        while (start + (uint64_t)(now() - start) < later) {}
        keep(now());
    }
}
#endif

int main(void)
{
    start_counting();
    wait();
#ifdef TICKING
    __asm__ volatile("csrw mie, zero; csrw mtvec, zero");
#endif
    __builtin_trap();
}
