package hirtos.emu.kernel;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kernel calls: each one's number in the trap ABI, who may make it, and the cycles that it is charged. */
public enum Call {
    INITIALIZE(0x00, Context.ANY, 400),
    START_SCHEDULER(0x01, Context.INITIALIZED, 100),
    CPU_ID(0x02, Context.ANY, 20),
    CPU_COUNT(0x03, Context.ANY, 20),
    TICK_US(0x04, Context.ANY, 20),
    TIME_US(0x05, Context.ANY, 20),
    TIMESTAMP_US(0x06, Context.ANY, 30),
    SCHEDULER_STARTED(0x07, Context.ANY, 20),
    IN_INTERRUPT(0x08, Context.ANY, 20),
    DEBUG_SET_LED(0x09, Context.ANY, 30),

    THREAD_CREATE(0x10, Context.INITIALIZED, 200),
    THREAD_CURRENT(0x11, Context.ANY, 20),
    THREAD_PRIORITY(0x12, Context.INITIALIZED, 20),
    THREAD_YIELD(0x13, Context.THREAD, 40),
    THREAD_DELAY(0x14, Context.THREAD, 80),
    THREAD_DELAY_UNTIL(0x15, Context.THREAD, 80),
    THREAD_SUSPEND(0x16, Context.INITIALIZED, 50),
    THREAD_RESUME(0x17, Context.INITIALIZED, 50),
    THREAD_EXIT(0x18, Context.THREAD, 50),
    THREAD_BASE_PRIORITY(0x19, Context.INITIALIZED, 20),
    THREAD_SET_PRIORITY(0x1A, Context.INITIALIZED, 60),
    THREAD_STATS(0x1B, Context.INITIALIZED, 200),

    MUTEX_CREATE(0x20, Context.INITIALIZED, 40),
    MUTEX_ACQUIRE(0x21, Context.THREAD, 60),
    MUTEX_TRY_ACQUIRE(0x22, Context.THREAD, 60),
    MUTEX_RELEASE(0x23, Context.THREAD_AT_ANY_LEVEL, 60),
    MUTEX_ABANDONED(0x24, Context.INITIALIZED, 20),

    CONDVAR_CREATE(0x30, Context.INITIALIZED, 40),
    CONDVAR_WAIT(0x31, Context.THREAD, 100),
    CONDVAR_WAIT_FOR(0x32, Context.THREAD, 100),
    CONDVAR_SIGNAL(0x33, Context.INITIALIZED, 60),
    CONDVAR_BROADCAST(0x34, Context.INITIALIZED, 80),
    CONDVAR_WAIT_ATOMIC(0x35, Context.THREAD_AT_ANY_LEVEL, 80),

    TIMER_CREATE(0x40, Context.INITIALIZED, 40),
    TIMER_START(0x41, Context.INITIALIZED, 60),
    TIMER_STOP(0x42, Context.INITIALIZED, 40),
    TIMER_RUNNING(0x43, Context.INITIALIZED, 20),

    EXIT(0x50, Context.ANY, 20),
    THREAD_RETURN(0x51, Context.THREAD, 50),
    NEXT_CALLBACK(0x52, Context.INITIALIZED, 40),
    HOLD_PREEMPTION(0x53, Context.ANY, 10),
    ALLOW_PREEMPTION(0x54, Context.ANY, 10),
    COMPARE_EXCHANGE(0x55, Context.ANY, 10),
    PAUSE(0x56, Context.ANY, 40),
    CONSOLE_PUT(0x57, Context.ANY, 10),
    CONSOLE_GET(0x58, Context.ANY, 10),
    HOLD_INTERRUPTS(0x59, Context.ANY, 10),
    ALLOW_INTERRUPTS(0x5A, Context.ANY, 10),
    HANDLER_RETURN(0x5B, Context.INITIALIZED, 60),
    SET_THREAD_POINTER(0x5C, Context.ANY, 10),

    IRQ_REGISTER(0x60, Context.INITIALIZED, 60),
    IRQ_ENABLE(0x61, Context.INITIALIZED, 40),
    IRQ_DISABLE(0x62, Context.INITIALIZED, 40),
    IRQ_TRIGGER(0x63, Context.INITIALIZED, 40),
    FAULT_HANDLER_SET(0x64, Context.INITIALIZED, 20),

    PRIVILEGED_ENTER(0x70, Context.ANY, 30),
    PRIVILEGED_EXIT(0x71, Context.ANY, 30),
    IS_PRIVILEGED(0x72, Context.ANY, 20),
    ATOMIC_RAISE(0x73, Context.ANY, 20),
    ATOMIC_RESTORE(0x74, Context.ANY, 20),
    ATOMIC_LEVEL(0x75, Context.ANY, 20),
    DATA_WINDOW_BEGIN(0x76, Context.ANY, 50),
    DATA_WINDOW_END(0x77, Context.ANY, 50),
    MMIO_WINDOW_BEGIN(0x78, Context.ANY, 50),
    MMIO_WINDOW_END(0x79, Context.ANY, 50);

    /** These calls are the runtime's own, and are not in the public header. */
    private static final int RUNTIME_GROUP = 0x50;

    private static final @Nullable Call[] BY_NUMBER = new Call[0x80];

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
        ANY,
        /** Anyone, once the core has been initialized. */
        INITIALIZED,
        /** An application thread, outside the C library. */
        THREAD_AT_ANY_LEVEL,
        /** The same, at no atomic level. */
        THREAD
    }

    Call(int number, Context context, int cycles) {
        this.number = number;
        this.context = context;
        this.cycles = cycles;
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
