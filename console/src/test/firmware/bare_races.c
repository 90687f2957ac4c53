/* Seeded races on rv32-virt with no HiRTOS, chosen like those of races.c. The last runs under a kernel of its own. */
#include <stdbool.h>
#include <stdint.h>

#define MTIMECMP (*(volatile uint64_t *)0x02004000)
#define MTIME (*(volatile uint32_t *)0x0200BFF8)
#define FINISHER (*(volatile uint32_t *)0x00100000)
#define MILLISECOND 10000
#define ROUNDS 10

char choice[32] = "<the choice goes here>";
static bool mended, one_shot, switching;
static volatile unsigned ticks, pending, counter, finished;
static uint32_t due, *waiting;
static uint32_t stack[256] __attribute__((aligned(16)));

static void mask(void) { __asm__ volatile("csrci mstatus, 8" ::: "memory"); }
static void unmask(void) { __asm__ volatile("csrsi mstatus, 8" ::: "memory"); }
static void sleep(void) { __asm__ volatile("wfi" ::: "memory"); }
static void finish(bool passed) { FINISHER = passed ? 0x5555 : 0x33333; }

/* Gives the registers to go on with. */
uint32_t *tick(uint32_t *interrupted)
{
    due += MILLISECOND;
    MTIMECMP = one_shot ? UINT64_MAX : due;
    ticks++;
    pending++; /* [handler] */
    uint32_t *next = switching ? waiting : interrupted;
    waiting = interrupted;
    return next;
}

__asm__(".include \"switch.inc\"\n"
        "switching_trap on_trap, tick");

static void count_events(void)
{
    unsigned total = 0;
    while (ticks < ROUNDS) {
        sleep();
        if (mended) mask();
        total += pending;
        pending = 0; /* [clear] */
        unmask();
    }
    mask();
    finish(total + pending == ticks);
}

static void await_interrupt(void)
{
    if (mended) mask();
    if (ticks == 0) sleep();
    finish(true);
}

static void count(void)
{
    for (int i = 0; i < ROUNDS; i++) {
        if (mended) mask();
        counter++;
        unmask();
        sleep();
    }
    mask();
    if (++finished == 2) finish(counter == 2 * ROUNDS);
    unmask();
    for (;;) sleep();
}

int main(void)
{
    mended = choice[0] == '+';
    one_shot = choice[mended] == 's';  /* sleep-race */
    switching = choice[mended] == 'o'; /* own-kernel */
    waiting = &stack[256 - 32];
    waiting[0] = (uint32_t)count;
    MTIMECMP = due = MTIME + MILLISECOND;
    __asm__ volatile("la t0, on_trap; csrw mtvec, t0; csrs mie, %0" : : "r"(1 << 7) : "t0");
    unmask();
    one_shot ? await_interrupt() : switching ? count() : count_events(); /* handler-race */
    return 0;
}

/* start.S refers to it. */
void handler(void) {}
