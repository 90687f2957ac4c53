/* The bare-metal partitions of the separation kernel's tests. */
#include <hirtos_partition.h>
#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

#define WORD(address) (*(volatile uint32_t *)(address))
#define READ(register) ({ uint32_t v; __asm__ volatile("mrc p15, " register : "=r"(v)); v; })
#define WRITE(register, value) __asm__ volatile("mcr p15, " register "\nisb" : : "r"(value) : "memory")

#define MPIDR "0, %0, c0, c0, 5"
#define SCTLR "0, %0, c1, c0, 0"
#define PRSELR "0, %0, c6, c2, 1"
#define PRBAR "0, %0, c6, c3, 0"
#define PRLAR "0, %0, c6, c3, 1"
#define MAIR0 "0, %0, c10, c2, 0"
#define VBAR "0, %0, c12, c0, 0"
#define CBAR "1, %0, c15, c3, 0"
#define CNTP_TVAL "0, %0, c14, c2, 0"
#define CNTP_CTL "0, %0, c14, c2, 1"
#define CNTV_TVAL "0, %0, c14, c3, 0"
#define CNTV_CTL "0, %0, c14, c3, 1"
#define ICC_PMR "0, %0, c4, c6, 0"
#define ICC_IAR1 "0, %0, c12, c12, 0"
#define ICC_EOIR1 "0, %0, c12, c12, 1"
#define ICC_IGRPEN1 "0, %0, c12, c12, 7"

/* Registers that hold what is written to them. The last few are the PMU's, the timers' and the GIC's. */
#define KEPT_REGISTERS(X) \
    X("0, %0, c13, c0, 1") X("0, %0, c13, c0, 2") X("0, %0, c13, c0, 3") X("0, %0, c13, c0, 4") \
    X("0, %0, c6, c0, 0") X("0, %0, c6, c0, 2") X("0, %0, c5, c0, 0") X("0, %0, c10, c2, 1") X("2, %0, c0, c0, 0") \
    X("0, %0, c6, c15, 0") X("0, %0, c9, c13, 0") X("0, %0, c14, c8, 1") X("0, %0, c9, c14, 0") X("0, %0, c14, c1, 0") \
    X("0, %0, c12, c12, 3")

#define GICD READ(CBAR)
#define GICR (GICD + 0x100000 + (READ(MPIDR) & 3) * 0x20000)
#define VIRTUAL_TIMER 27
#define PHYSICAL_TIMER 30

extern const char case_name[], vectors[];
extern const uint32_t arguments[], first_state[];
_Noreturn void chaos(void);

static volatile uint32_t taken, last_intid, initialised = 7;

static int semihost(int operation, uint32_t argument)
{
    register int r0 __asm__("r0") = operation;
    register uint32_t r1 __asm__("r1") = argument;
    __asm__ volatile("hlt 0xf000" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static void say(const char *label, int32_t value)
{
    char text[14] = {0};
    char *at = text + 12;
    *at = '\n';
    uint32_t left = value < 0 ? -(uint32_t)value : (uint32_t)value;
    do {
        *--at = '0' + left % 10;
    } while (left /= 10);
    if (value < 0) {
        *--at = '-';
    }
    *--at = ' ';
    semihost(4, (uint32_t)label);
    semihost(4, (uint32_t)at);
}

static _Noreturn void leave(uint32_t status)
{
    uint32_t block[] = {0x20026, status};
    semihost(0x20, (uint32_t)block);
    say("still here", 0);
    __builtin_trap();
}

static uint32_t physical_count(void)
{
    uint64_t count;
    __asm__ volatile("mrrc p15, 0, %Q0, %R0, c14" : "=r"(count));
    return count;
}

static uint32_t virtual_count(void)
{
    uint64_t count;
    __asm__ volatile("mrrc p15, 1, %Q0, %R0, c14" : "=r"(count));
    return count;
}

static void work(uint32_t counts)
{
    for (uint32_t start = virtual_count(); virtual_count() - start < counts;) {
    }
}

void on_exception(uint32_t address)
{
    say("own handler", address);
    leave(0);
}

void on_irq(void)
{
    uint32_t intid = READ(ICC_IAR1);
    WRITE(CNTV_CTL, 0);
    WRITE(CNTP_CTL, 0);
    if (intid >= 32) {
        WORD(GICD + 0x180 + intid / 32 * 4) = 1u << intid % 32;
    }
    last_intid = intid;
    taken++;
    WRITE(ICC_EOIR1, intid);
}

/* As firmware does that takes the whole GIC for its own. */
static void start_gic(void)
{
    WRITE(VBAR, vectors);
    WORD(GICD) = 0;
    for (uint32_t offset = 4; offset <= (WORD(GICD + 4) & 31) * 4; offset += 4) {
        WORD(GICD + 0x180 + offset) = ~0u;
        WORD(GICD + 0x280 + offset) = ~0u;
        WORD(GICD + 0x080 + offset) = ~0u;
    }
    WORD(GICR + 0x14) = 0;
    while (WORD(GICR + 0x14) & 4) {
    }
    WORD(GICR + 0x10180) = ~0u;
    WORD(GICR + 0x10080) = ~0u;
    WORD(GICD) = 0x12;
    WRITE(ICC_PMR, 0xFF);
    WRITE(ICC_IGRPEN1, 1);
}

static void enable(uint32_t intid)
{
    WORD(intid < 32 ? GICR + 0x10100 : GICD + 0x100 + intid / 32 * 4) = 1u << intid % 32;
}

static void await_irq(void)
{
    for (uint32_t before = taken; taken == before;) {
        __asm__ volatile("wfi\ncpsie i\nisb\ncpsid i" : : : "memory");
    }
}

/* One region over all addresses but [hole, hole + 64). */
static void enable_mpu(uint32_t hole)
{
    WRITE(MAIR0, 0xFF);
    WRITE(PRSELR, 0);
    WRITE(PRBAR, 0);
    WRITE(PRLAR, (hole - 64) | 1);
    WRITE(PRSELR, 1);
    WRITE(PRBAR, hole + 64);
    WRITE(PRLAR, 0xFFFFFFC1);
    WRITE(SCTLR, READ(SCTLR) | 1);
}

static void scribble(uint32_t pattern)
{
#define PUT(register) WRITE(register, pattern);
    KEPT_REGISTERS(PUT)
    __asm__ volatile("msr r9_fiq, %0\nmsr r8_fiq, %0\nmsr lr_und, %0\nmsr spsr_abt, %0\nmsr sp_usr, %0\n"
                     "vmov d0, %0, %0\nvmov d31, %0, %0\nvmsr fpscr, %0\nmcrr p15, 3, %0, %0, c14"
                     :
                     : "r"(pattern));
    WORD(GICD + 0x420) = pattern;
}

static uint32_t digest(void)
{
    uint32_t sum = 0, a, b;
#define MIX(register) sum = sum * 31 + READ(register);
    KEPT_REGISTERS(MIX)
#define MIX_TWO(code) __asm__ volatile(code : "=r"(a), "=r"(b)); sum = (sum * 31 + a) * 31 + b;
    MIX_TWO("mrs %0, r9_fiq\nmrs %1, lr_und")
    MIX_TWO("mrs %0, spsr_abt\nmrs %1, sp_usr")
    MIX_TWO("vmov %0, %1, d0")
    MIX_TWO("vmov %0, %1, d31")
    MIX_TWO("vmrs %0, fpscr\nmrs %1, r8_fiq")
    MIX_TWO("mrrc p15, 3, %0, %1, c14")
    return sum * 31 + WORD(GICD + 0x420);
}

/* Uses all that a switch must keep, and never a clock. */
static void victim(uint32_t uart, uint32_t rounds)
{
    static uint32_t table[64], counter;
    start_gic();
    enable(3);
    enable_mpu(0x1000);
    WORD(uart + 8) = 1;
    for (uint32_t round = 0; round < rounds; round++) {
        uint32_t state = digest();
        for (uint32_t i = 0; i < 64; i++) {
            table[i] = state = state * 1664525 + table[(i + round) % 64] + 1013904223;
        }
        scribble(state & ~4u);
        __atomic_fetch_add(&counter, state, __ATOMIC_RELAXED);
        __asm__ volatile("mcrr p15, 0, %0, %1, c12" : : "r"(3 << 24 | 1 << (READ(MPIDR) & 3)), "r"(0));
        await_irq();
        WORD(uart) = 'a' + (state >> 28);
    }
    say(" interrupts", taken);
    say("sum", counter);
}

static bool is(const char *name)
{
    for (int i = 0; name[i] == case_name[i]; i++) {
        if (name[i] == 0) {
            return true;
        }
    }
    return false;
}

static void time_cases(uint32_t a, uint32_t b, uint32_t c)
{
    if (is("spin")) {
        for (;;) {
        }
    } else if (is("work")) {
        work(a);
        say("done at", physical_count());
        leave(b);
    } else if (is("sleep")) {
        start_gic();
        enable(c);
        for (uint32_t i = 0; i < b; i++) {
            if (c == VIRTUAL_TIMER) {
                WRITE(CNTV_TVAL, a);
                WRITE(CNTV_CTL, 1);
            } else {
                WRITE(CNTP_TVAL, a);
                WRITE(CNTP_CTL, 1);
            }
            await_irq();
        }
        say("woke", taken);
        say("done at", physical_count());
    } else if (is("listen")) {
        start_gic();
        enable(a);
        if (b != 0) {
            WORD(b) = c;
        }
        await_irq();
        say("interrupt", last_intid);
    } else if (is("mask")) {
        for (;;) {
            start_gic();
            WORD(GICD) = 0;
            WORD(GICR + 0x14) = 2;
            WRITE(ICC_PMR, 0);
            WRITE(ICC_IGRPEN1, 0);
        }
    }
}

static void state_cases(uint32_t a, uint32_t b, uint32_t c)
{
    if (is("poke")) {
        /* The loop is translated by the time that it strays. */
        for (uint32_t i = 0; i <= c; i++) {
            WORD(i < c ? (uint32_t)&taken : a) = b;
        }
        say("wrote", WORD(a));
    } else if (is("peek")) {
        say("read", WORD(a));
    } else if (is("jump")) {
        ((void (*)(void))a)();
    } else if (is("own-mpu")) {
        WRITE(VBAR, vectors);
        enable_mpu(a);
        say("read", WORD(b));
    } else if (is("state")) {
        say("registers", first_state[0]);
        say("cpsr", first_state[1]);
        say("found", digest());
        scribble(a);
        uint32_t before = digest();
        work(b);
        say("kept", digest() == before);
    } else if (is("exclusive")) {
        uint32_t failed;
        __asm__ volatile("ldrex %0, [%1]" : "=r"(failed) : "r"(&taken));
        work(a);
        __asm__ volatile("strex %0, %1, [%1]" : "=&r"(failed) : "r"(&taken) : "memory");
        say("failed", failed);
    } else if (is("core")) {
        say("core", READ(MPIDR) & 3);
    }
}

static void call_cases(uint32_t a, uint32_t b)
{
    if (is("call")) {
        say("status", hirtos_hypercall(a, b));
    } else if (is("semihost")) {
        say("result", semihost(a, b));
    } else if (is("reboot")) {
        say("boot", hirtos_partition_boot_count());
        say("left", first_state[0] | (initialised - 7) | WORD(a));
        say("found", digest());
        scribble(0x12345670);
        initialised = WORD(a) = 99;
        if (hirtos_partition_boot_count() == 1) {
            hirtos_partition_reboot();
        }
    } else if (is("unknown-trap")) {
        __asm__ volatile("hvc #7");
    } else if (is("undefined")) {
        __builtin_trap();
    } else if (is("victim")) {
        victim(a, b);
    }
}

static void host_cases(uint32_t a)
{
    static char text[16];
    if (is("read")) {
        uint32_t name[] = {(uint32_t) ":tt", a, 3};
        uint32_t block[] = {semihost(1, (uint32_t)name), (uint32_t)text, sizeof text - 1};
        say("left", semihost(6, (uint32_t)block));
        semihost(4, (uint32_t)text);
    } else if (is("open")) {
        uint32_t block[] = {(uint32_t) "note", a, 4};
        say("handle", semihost(1, (uint32_t)block));
    } else if (is("sev")) {
        work(a);
        __asm__ volatile("sev");
    } else if (is("wfe")) {
        __asm__ volatile("sevl\nwfe\nwfe");
        say("woke", 1);
    }
}

void run_case(void)
{
    if (is("chaos")) {
        chaos();
    }
    time_cases(arguments[0], arguments[1], arguments[2]);
    state_cases(arguments[0], arguments[1], arguments[2]);
    call_cases(arguments[0], arguments[1]);
    host_cases(arguments[0]);
    leave(0);
}
