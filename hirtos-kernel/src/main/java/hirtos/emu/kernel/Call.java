package hirtos.emu.kernel;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The kernel calls: each one's number in the trap ABI, who may make it, and the tests, words, list steps and device
 * accesses that its {@link Cost} is made of.
 */
public enum Call {
    INITIALIZE(0x00, Context.ANY, Cost.of(3, 110, 1, 0)),
    START_SCHEDULER(0x01, Context.INITIALIZED, Cost.of(2, 6, 0, 8)),
    CPU_ID(0x02, Context.ANY, Cost.of(0, 1, 0, 0)),
    CPU_COUNT(0x03, Context.ANY, Cost.of(0, 1, 0, 0)),
    TICK_US(0x04, Context.ANY, Cost.of(0, 1, 0, 0)),
    TIME_US(0x05, Context.ANY, Cost.of(0, 3, 0, 0)),
    TIMESTAMP_US(0x06, Context.ANY, Cost.of(0, 1, 0, 2)),
    SCHEDULER_STARTED(0x07, Context.ANY, Cost.of(0, 1, 0, 0)),
    IN_INTERRUPT(0x08, Context.ANY, Cost.of(0, 1, 0, 0)),
    DEBUG_SET_LED(0x09, Context.ANY, Cost.of(0, 0, 0, 2)),

    THREAD_CREATE(0x10, Context.INITIALIZED, Cost.of(12, 63, 1, 0)),
    THREAD_CURRENT(0x11, Context.ANY, Cost.of(0, 1, 0, 0)),
    THREAD_PRIORITY(0x12, Context.INITIALIZED, Cost.of(1, 1, 0, 0)),
    THREAD_YIELD(0x13, Context.THREAD, Cost.of(1, 3, 1, 0)),
    THREAD_DELAY(0x14, Context.THREAD, Cost.of(3, 9, 1, 0)),
    THREAD_DELAY_UNTIL(0x15, Context.THREAD, Cost.of(3, 11, 1, 0)),
    THREAD_SUSPEND(0x16, Context.INITIALIZED, Cost.of(6, 2, 1, 0)),
    THREAD_RESUME(0x17, Context.INITIALIZED, Cost.of(4, 2, 1, 0)),
    THREAD_EXIT(0x18, Context.THREAD, Cost.of(1, 2, 0, 0)),
    THREAD_BASE_PRIORITY(0x19, Context.INITIALIZED, Cost.of(1, 1, 0, 0)),
    THREAD_SET_PRIORITY(0x1A, Context.INITIALIZED, Cost.of(9, 2, 2, 0)),
    THREAD_STATS(0x1B, Context.INITIALIZED, Cost.of(5, 18, 0, 0)),

    MUTEX_CREATE(0x20, Context.INITIALIZED, Cost.of(2, 7, 0, 0)),
    MUTEX_ACQUIRE(0x21, Context.THREAD, Cost.of(5, 7, 0, 0)),
    MUTEX_TRY_ACQUIRE(0x22, Context.THREAD, Cost.of(6, 8, 0, 0)),
    MUTEX_RELEASE(0x23, Context.THREAD_AT_ANY_LEVEL, Cost.of(6, 8, 0, 0)),
    MUTEX_ABANDONED(0x24, Context.INITIALIZED, Cost.of(1, 1, 0, 0)),

    CONDVAR_CREATE(0x30, Context.INITIALIZED, Cost.of(1, 3, 0, 0)),
    CONDVAR_WAIT(0x31, Context.THREAD, Cost.of(8, 11, 1, 0)),
    CONDVAR_WAIT_FOR(0x32, Context.THREAD, Cost.of(9, 19, 2, 0)),
    CONDVAR_SIGNAL(0x33, Context.INITIALIZED, Cost.of(5, 10, 2, 0)),
    CONDVAR_BROADCAST(0x34, Context.INITIALIZED, Cost.of(6, 10, 2, 0)),
    CONDVAR_WAIT_ATOMIC(0x35, Context.THREAD_AT_ANY_LEVEL, Cost.of(3, 10, 2, 0)),

    TIMER_CREATE(0x40, Context.INITIALIZED, Cost.of(1, 4, 0, 0)),
    TIMER_START(0x41, Context.INITIALIZED, Cost.of(6, 12, 1, 0)),
    TIMER_STOP(0x42, Context.INITIALIZED, Cost.of(2, 3, 1, 0)),
    TIMER_RUNNING(0x43, Context.INITIALIZED, Cost.of(1, 1, 0, 0)),

    EXIT(0x50, Context.ANY, Cost.of(0, 0, 0, 1)),
    THREAD_RETURN(0x51, Context.THREAD, Cost.of(1, 2, 0, 0)),
    NEXT_CALLBACK(0x52, Context.INITIALIZED, Cost.of(10, 14, 2, 0)),
    HOLD_PREEMPTION(0x53, Context.ANY, Cost.of(1, 1, 0, 0)),
    ALLOW_PREEMPTION(0x54, Context.ANY, Cost.of(2, 1, 0, 0)),
    COMPARE_EXCHANGE(0x55, Context.ANY, Cost.of(3, 1, 0, 0)),
    PAUSE(0x56, Context.ANY, Cost.of(2, 7, 1, 0)),
    CONSOLE_PUT(0x57, Context.ANY, Cost.of(0, 0, 0, 2)),
    CONSOLE_GET(0x58, Context.ANY, Cost.of(0, 0, 0, 2)),
    HOLD_INTERRUPTS(0x59, Context.ANY, Cost.of(1, 3, 0, 1)),
    ALLOW_INTERRUPTS(0x5A, Context.ANY, Cost.of(2, 3, 0, 1)),
    HANDLER_RETURN(0x5B, Context.INITIALIZED, Cost.of(3, 35, 0, 2)),
    SET_THREAD_POINTER(0x5C, Context.ANY, Cost.of(0, 1, 0, 0)),

    IRQ_REGISTER(0x60, Context.INITIALIZED, Cost.of(5, 3, 0, 0)),
    IRQ_ENABLE(0x61, Context.INITIALIZED, Cost.of(1, 1, 0, 2)),
    IRQ_DISABLE(0x62, Context.INITIALIZED, Cost.of(1, 0, 0, 2)),
    IRQ_TRIGGER(0x63, Context.INITIALIZED, Cost.of(2, 0, 0, 1)),
    FAULT_HANDLER_SET(0x64, Context.INITIALIZED, Cost.of(2, 1, 0, 0)),

    PRIVILEGED_ENTER(0x70, Context.ANY, Cost.of(2, 9, 0, 0)),
    PRIVILEGED_EXIT(0x71, Context.ANY, Cost.of(3, 9, 0, 0)),
    IS_PRIVILEGED(0x72, Context.ANY, Cost.of(0, 1, 0, 0)),
    ATOMIC_RAISE(0x73, Context.ANY, Cost.of(3, 1, 0, 1)),
    ATOMIC_RESTORE(0x74, Context.ANY, Cost.of(3, 1, 0, 1)),
    ATOMIC_LEVEL(0x75, Context.ANY, Cost.of(0, 1, 0, 0)),
    DATA_WINDOW_BEGIN(0x76, Context.ANY, Cost.of(5, 7, 0, 0)),
    DATA_WINDOW_END(0x77, Context.ANY, Cost.of(3, 5, 0, 0)),
    MMIO_WINDOW_BEGIN(0x78, Context.ANY, Cost.of(5, 7, 0, 0)),
    MMIO_WINDOW_END(0x79, Context.ANY, Cost.of(3, 5, 0, 0)),

    EXTEND(0x80, Context.ANY, Cost.of(3, 3, 0, 0)),
    SET_TICK_US(0x81, Context.ANY, Cost.of(3, 1, 0, 0)),
    TICKS(0x82, Context.ANY, Cost.of(0, 2, 0, 0)),
    CONTEXT(0x83, Context.ANY, Cost.of(2, 1, 0, 0)),
    CRITICAL_ENTER(0x84, Context.ANY, Cost.of(1, 2, 0, 1)),
    CRITICAL_EXIT(0x85, Context.ANY, Cost.of(2, 2, 0, 1)),
    PREEMPTION_DISABLE(0x86, Context.ANY, Cost.of(1, 1, 0, 0)),
    PREEMPTION_ENABLE(0x87, Context.ANY, Cost.of(2, 1, 0, 0)),
    TICK_HOOK_SET(0x88, Context.ANY, Cost.of(2, 1, 0, 0)),
    THREAD_DELETE(0x89, Context.INITIALIZED, Cost.of(8, 6, 2, 0)),
    THREAD_STATE(0x8A, Context.INITIALIZED, Cost.of(4, 1, 0, 0)),
    THREAD_SET_SLICE(0x8B, Context.INITIALIZED, Cost.of(2, 2, 0, 0)),
    THREAD_WAKE(0x8C, Context.INITIALIZED, Cost.of(4, 6, 2, 0)),
    THREAD_SET_NAME(0x8D, Context.INITIALIZED, Cost.of(2, 16, 0, 0)),
    THREAD_CPU_NS(0x8E, Context.INITIALIZED, Cost.of(2, 4, 0, 0)),

    CONDVAR_OPEN(0x90, Context.ANY, Cost.of(3, 22, 0, 0)),
    CONDVAR_CLOSE(0x91, Context.ANY, Cost.of(3, 3, 0, 0)),
    CONDVAR_PARK(0x92, Context.ANY, Cost.of(6, 12, 2, 0)),
    CONDVAR_WAKE(0x93, Context.ANY, Cost.of(5, 8, 2, 0)),
    CONDVAR_WAITER(0x94, Context.ANY, Cost.of(5, 6, 0, 0)),
    CONDVAR_SET_NAME(0x95, Context.ANY, Cost.of(3, 16, 0, 0)),
    MUTEX_OPEN(0x98, Context.ANY, Cost.of(4, 26, 0, 0)),
    MUTEX_CLOSE(0x99, Context.ANY, Cost.of(4, 3, 0, 0)),
    MUTEX_CLAIM(0x9A, Context.ANY, Cost.of(8, 8, 0, 0)),
    MUTEX_UNCLAIM(0x9B, Context.ANY, Cost.of(8, 8, 0, 0)),
    MUTEX_OWNER(0x9C, Context.ANY, Cost.of(2, 2, 0, 0)),
    MUTEX_ASSIGN(0x9D, Context.ANY, Cost.of(5, 7, 0, 0)),
    MUTEX_SET_NAME(0x9E, Context.ANY, Cost.of(3, 16, 0, 0));

    /** These calls are the runtime's own, and are not in the public header. */
    private static final int RUNTIME_GROUP = 0x50;

    private static final @Nullable Call[] BY_NUMBER = new Call[0xA0];

    static {
        for (Call call : values()) {
            BY_NUMBER[call.number] = call;
        }
    }

    final int number;
    final Context context;
    final int cycles;

    /** Who may make a call. */
    enum Context {
        ANY(0),
        /** Anyone, once the core has been initialized. */
        INITIALIZED(1),
        /** An application thread, outside the C library. */
        THREAD_AT_ANY_LEVEL(3),
        /** The same, at no atomic level. */
        THREAD(4);

        private final int tests;

        Context(int tests) {
            this.tests = tests;
        }
    }

    Call(int number, Context context, int cycles) {
        this.number = number;
        this.context = context;
        this.cycles = cycles + (context.tests * Cost.TEST);
    }

    public static @Nullable Call of(int number) {
        return number >= 0 && number < BY_NUMBER.length ? BY_NUMBER[number] : null;
    }

    /** Related calls share the high four bits of their numbers. */
    int group() {
        return number & 0xF0;
    }

    /** The name of the C function. */
    public String function() {
        return (group() == RUNTIME_GROUP ? "__hirtos_" : "hirtos_") + name().toLowerCase(Locale.ROOT);
    }
}
