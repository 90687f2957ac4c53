/* No kernel and no C library: counts five timer interrupts on the UART. Runs unchanged on QEMU's virt board. */
#include <stdint.h>

#define UART_THR (*(volatile uint8_t *)0x10000000)
#define UART_LSR (*(volatile uint8_t *)0x10000005)
#define LSR_THR_EMPTY 0x20

#define MTIMECMP ((volatile uint32_t *)0x02004000)
#define MTIME ((volatile uint32_t *)0x0200BFF8)
#define MTIME_HZ 10000000

#define FINISHER (*(volatile uint32_t *)0x00100000)
#define FINISHER_PASS 0x5555
#define FINISHER_FAIL(status) ((status) << 16 | 0x3333)

#define MSTATUS_MIE (1 << 3)
#define MIE_MTIE (1 << 7)

#define PERIOD (MTIME_HZ / 100)
#define INTERRUPTS 5

static uint64_t deadline;
static volatile unsigned interrupts;

static void put(char c)
{
    while (!(UART_LSR & LSR_THR_EMPTY)) {
    }
    UART_THR = (uint8_t)c;
}

static void print(const char *text)
{
    while (*text) {
        put(*text++);
    }
}

static uint64_t read_time(void)
{
    uint32_t high, low;
    do {
        high = MTIME[1];
        low = MTIME[0];
    } while (high != MTIME[1]);
    return (uint64_t)high << 32 | low;
}

/* In this order, no half-written value lies in the past. */
static void set_next_deadline(void)
{
    deadline += PERIOD;
    MTIMECMP[0] = UINT32_MAX;
    MTIMECMP[1] = (uint32_t)(deadline >> 32);
    MTIMECMP[0] = (uint32_t)deadline;
}

__attribute__((interrupt)) void timer_interrupt(void)
{
    set_next_deadline();
    print("Timer interrupt ");
    put((char)('0' + ++interrupts));
    put('\n');
    if (interrupts == INTERRUPTS) {
        __asm__ volatile("csrc mie, %0" : : "r"(MIE_MTIE));
    }
}

__attribute__((interrupt)) void unexpected_trap(void)
{
    print("Unexpected trap\n");
    FINISHER = FINISHER_FAIL(1);
}

int main(void)
{
    print("Hello from bare metal\n");
    deadline = read_time();
    set_next_deadline();
    __asm__ volatile("csrs mie, %0" : : "r"(MIE_MTIE));

    /* WFI wakes with interrupts off too. Taking them only afterwards means that none slips in after the test. */
    while (interrupts < INTERRUPTS) {
        __asm__ volatile("wfi\n"
                         "csrsi mstatus, %0\n"
                         "csrci mstatus, %0"
                         :
                         : "i"(MSTATUS_MIE)
                         : "memory");
    }
    print("Done\n");
    FINISHER = FINISHER_PASS;
    return 0;
}
