/* Handlers, atomic levels, privilege and windows, through the real interrupt controller and protection unit. */
#include "cases.h"

#include <assert.h>
#include <string.h>

#define LOW HIRTOS_IRQ_SOFTWARE(0)
#define MIDDLE HIRTOS_IRQ_SOFTWARE(1)
#define HIGH HIRTOS_IRQ_SOFTWARE(2)

PER_CORE(hirtos_condvar_t, condvar);
PER_CORE(hirtos_mutex_t, mutex);
PER_CORE(hirtos_thread_t, sleeper);

void on_software(hirtos_irq_t irq, unsigned priority, void (*handler)(hirtos_irq_t, void *))
{
    hirtos_irq_register(irq, priority, handler, NULL);
    hirtos_irq_enable(irq);
}

void trigger(hirtos_irq_t irq)
{
    hirtos_irq_trigger(irq, hirtos_cpu_id());
}

static void spin_us(unsigned us)
{
    for (uint64_t until = hirtos_timestamp_us() + us; hirtos_timestamp_us() < until;) {
    }
}

static void announce(hirtos_irq_t irq, void *unused)
{
    (void)unused;
    assert(hirtos_in_interrupt() && hirtos_is_privileged());
    printf("irq%u ", irq);
}

static void wake_later(void)
{
    hirtos_thread_suspend(hirtos_thread_current());
    printf("woken ");
}

static void nest(hirtos_irq_t irq, void *unused)
{
    (void)irq;
    (void)unused;
    printf("( ");
    hirtos_thread_resume(MY(sleeper));
    trigger(LOW);
    trigger(HIGH);
    spin_us(2 * MS);
    printf("at %u ) ", now_ms());
}

static void nesting(void)
{
    on_software(LOW, 2, announce);
    on_software(MIDDLE, 4, nest);
    on_software(HIGH, 6, announce);
    MY(sleeper) = spawn("sleeper", wake_later, 11);
    hirtos_thread_delay(MS);
    trigger(MIDDLE);
    puts("end");
}

static void levels(void)
{
    on_software(LOW, 2, announce);
    on_software(MIDDLE, 4, announce);
    on_software(HIGH, 6, announce);
    MY(sleeper) = spawn("sleeper", wake_later, 11);
    hirtos_thread_delay(MS);
    hirtos_privileged_enter();
    hirtos_atomic_level_t none = hirtos_atomic_raise(HIRTOS_ATOMIC_NO_PREEMPTION);
    hirtos_thread_resume(MY(sleeper));
    trigger(LOW);
    hirtos_atomic_level_t single = hirtos_atomic_raise(HIRTOS_ATOMIC_MASK(4));
    trigger(LOW);
    trigger(MIDDLE);
    trigger(HIGH);
    hirtos_atomic_level_t masked = hirtos_atomic_raise(HIRTOS_ATOMIC_NO_INTERRUPTS);
    trigger(HIGH);
    spin_us(2 * MS);
    printf("off@%u ", now_ms());
    hirtos_atomic_restore(masked);
    printf("masked@%u ", now_ms());
    hirtos_atomic_restore(single);
    printf("single ");
    hirtos_atomic_restore(none);
    hirtos_privileged_exit();
    hirtos_irq_disable(LOW);
    trigger(LOW);
    printf("disabled ");
    hirtos_irq_enable(LOW);
    puts("end");
}

static void signal_waiter(hirtos_irq_t irq, void *unused)
{
    announce(irq, unused);
    hirtos_condvar_signal(MY(condvar));
}

static void show_level(void)
{
    printf("other %u %d ", hirtos_atomic_level(), hirtos_is_privileged());
}

static void atomic_wait(void)
{
    MY(condvar) = hirtos_condvar_create();
    on_software(LOW, 2, signal_waiter);
    hirtos_thread_delay(MS);
    hirtos_privileged_enter();
    hirtos_atomic_raise(HIRTOS_ATOMIC_NO_INTERRUPTS);
    trigger(LOW);
    printf("%d ", hirtos_condvar_wait_atomic(MY(condvar), HIRTOS_FOREVER));
    spawn("other", show_level, 11);
    bool signalled = hirtos_condvar_wait_atomic(MY(condvar), 2 * MS);
    trigger(LOW);
    printf("%d@%u level %u ", signalled, now_ms(), hirtos_atomic_level());
    hirtos_atomic_restore(HIRTOS_ATOMIC_NONE);
    puts("end");
}

static void resume_sleeper(hirtos_irq_t irq, void *unused)
{
    (void)irq;
    (void)unused;
    hirtos_thread_resume(MY(sleeper));
}

/* Core 1 has nothing to time, so it stops its tick until core 0 interrupts it. */
static void late_call(void)
{
    on_software(LOW, 1, resume_sleeper);
    MY(sleeper) = hirtos_thread_current();
    if (hirtos_cpu_id() == 0) {
        hirtos_thread_delay(40 * MS);
        spin_us(MS / 2);
        hirtos_irq_trigger(LOW, 1);
    } else {
        hirtos_thread_suspend(MY(sleeper));
    }
    unsigned woken = now_ms();
    hirtos_thread_delay(2 * MS);
    printf("%u %u\n", woken, now_ms());
}

static void allocate(hirtos_irq_t irq, void *unused)
{
    (void)irq;
    (void)unused;
    free(memset(malloc(24), 0xEE, 24));
}

/* Core 0 keeps interrupting core 1, which is all but always inside the heap's code. */
static void heap_in_handler(void)
{
    on_software(LOW, 1, allocate);
    while (now_ms() < 10) {
        if (hirtos_cpu_id() == 0) {
            hirtos_irq_trigger(LOW, 1);
            continue;
        }
        volatile char *block = memset(malloc(24), 0x11, 24);
        free(realloc(malloc(8), 40));
        assert(block[0] == 0x11 && block[23] == 0x11);
        free((void *)block);
    }
    puts("intact");
}

static void privilege(void)
{
    hirtos_privileged_enter();
    hirtos_privileged_enter();
    hirtos_privileged_exit();
    spawn("other", show_level, 11);
    hirtos_thread_delay(MS);
    PRIVILEGED_INSTRUCTION();
    UART_DATA = '!';
    hirtos_privileged_exit();
    printf(" %d\n", hirtos_is_privileged());
}

static void on_fault(hirtos_thread_t thread, hirtos_fault_t fault)
{
    printf("fault %u in %u, ", fault, thread);
}

static void touch_uart(void)
{
    UART_DATA = '?';
}

static void read_only_uart(void)
{
    hirtos_mmio_window_begin(HIRTOS_UART_BASE, 64, HIRTOS_READ_ONLY);
    (void)UART_DATA;
    printf("read, ");
    touch_uart();
}

static void windows(void)
{
    hirtos_fault_handler_set(on_fault);
    printf("start ");
    hirtos_window_t closed = hirtos_mmio_window_begin(HIRTOS_UART_BASE, 64, HIRTOS_READ_WRITE);
    hirtos_window_t open = hirtos_mmio_window_begin(HIRTOS_UART_BASE + 64, 64, HIRTOS_READ_ONLY);
    hirtos_mmio_window_end(open);
    spawn("stranger", touch_uart, 11);
    spawn("reader", read_only_uart, 11);
    UART_DATA = '!';
    hirtos_mmio_window_end(closed);
    puts("");
}

static void die_owning(void)
{
    hirtos_mutex_acquire(MY(mutex));
    hirtos_mutex_acquire(MY(mutex));
    hirtos_thread_delay(MS);
    hirtos_privileged_enter();
    hirtos_atomic_raise(HIRTOS_ATOMIC_NO_INTERRUPTS);
    hirtos_condvar_signal(99);
}

static void die_of_overflow(void)
{
    volatile char frame[3000];
    frame[0] = 1;
    (void)frame;
}

static void die_of_instruction(void)
{
    PRIVILEGED_INSTRUCTION();
}

static void die_in_printf(void)
{
    static const char *volatile wild = (const char *)8;
    printf("%s.", wild);
}

static void survives(void)
{
    hirtos_fault_handler_set(on_fault);
    MY(mutex) = hirtos_mutex_create(HIRTOS_INHERIT);
    spawn("owner", die_owning, 11);
    hirtos_mutex_acquire(MY(mutex));
    printf("abandoned %d, ", hirtos_mutex_abandoned(MY(mutex)));
    hirtos_mutex_release(MY(mutex));
    printf("then %d, ", hirtos_mutex_abandoned(MY(mutex)));
    spawn("deep", die_of_overflow, 11);
    spawn("bold", die_of_instruction, 11);
    spawn("careless", die_in_printf, 11);
    hirtos_thread_delay(MS);
    puts("end");
}

static void work(void)
{
    volatile char frame[400];
    frame[0] = 1;
    (void)frame;
    while (now_ms() < 6) {
    }
    hirtos_thread_delay_until(MS);
}

static void statistics(void)
{
    hirtos_thread_stats_t stats;
    hirtos_thread_delay(MS);
    hirtos_thread_t worker = spawn("worker", work, 5);
    hirtos_thread_delay(2 * MS);
    hirtos_thread_delay(5 * MS);
    hirtos_thread_stats(worker, &stats);
    assert(stats.cpu_ns > 4900000 && stats.cpu_ns < 5100000);
    assert(stats.stack_high_water > 400 && stats.stack_high_water < 600);
    printf("%lu %lu %lu %lu %lu %lu\n", stats.switched_in, stats.slices_used_up, stats.preempted, stats.interrupted,
           stats.late_delays, stats.stack_bytes);
}

static void debug(void)
{
    hirtos_debug_print("text ", false);
    hirtos_debug_print_decimal(0, false);
    hirtos_debug_print_decimal(4294967295u, true);
    hirtos_debug_print_hex(0xC0FFEE, true);
    hirtos_debug_set_led(true);
}

#ifdef __arm__
/* Fills the first and the last vector register and the FPSCR, lets others run, and looks again. */
static void keep_vectors(unsigned mark)
{
    unsigned low, high, control;
    __asm__ volatile("vdup.32 q0, %3; vdup.32 q15, %3; vmsr fpscr, %4\n"
                     "mov r0, %5; mov r1, %6; mov r12, #0x63; svc #0x48\n" /* hirtos_irq_trigger */
                     "mov r12, #0x13; svc #0x48\n"                         /* hirtos_thread_yield */
                     "vmov %0, s0; vmov.32 %1, d31[1]; vmrs %2, fpscr"
                     : "=&r"(low), "=&r"(high), "=&r"(control)
                     : "r"(mark), "r"(mark % 4 << 22), "r"(LOW), "r"(hirtos_cpu_id())
                     : "r0", "r1", "r12", "q0", "q15", "memory");
    assert(low == mark && high == mark && control == mark % 4 << 22);
}

static void spoil_vectors(hirtos_irq_t irq, void *unused)
{
    (void)unused;
    __asm__ volatile("vdup.32 q0, %0; vdup.32 q15, %0; vmsr fpscr, %0" : : "r"(irq) : "q0", "q15");
}

static void use_vectors(void)
{
    for (unsigned round = 0; round < 3; round++) {
        keep_vectors(hirtos_thread_current());
    }
}

static volatile unsigned contested;

static void load_exclusive(void)
{
    unsigned value;
    __asm__ volatile("ldrex %0, [%1]" : "=r"(value) : "r"(&contested));
}

static void arm_state(void)
{
    on_software(LOW, 1, spoil_vectors);
    spawn("rival", use_vectors, 10);
    use_vectors();

    unsigned failed;
    load_exclusive();
    spawn("rival", load_exclusive, 11);
    __asm__ volatile("strex %0, %1, [%2]" : "=&r"(failed) : "r"(1), "r"(&contested));
    printf("strex %u\n", failed);
}
#endif

const struct test_case interrupt_cases[] = {
    {"nesting", nesting, NULL},
    {"levels", levels, NULL},
    {"atomic-wait", atomic_wait, NULL},
    {"late-call", late_call, NULL},
    {"heap-in-handler", heap_in_handler, NULL},
    {"privilege", privilege, NULL},
    {"windows", windows, NULL},
    {"survives", survives, NULL},
    {"statistics", statistics, NULL},
    {"debug", debug, NULL},
#ifdef __arm__
    {"arm-state", arm_state, NULL},
#endif
    {"random-calls", NULL, random_calls},
    {NULL, NULL, NULL},
};
