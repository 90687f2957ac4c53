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

    THREAD_CREATE(0x10, Context.INITIALIZED, 200),
    THREAD_CURRENT(0x11, Context.ANY, 20),
    THREAD_PRIORITY(0x12, Context.INITIALIZED, 20),
    THREAD_YIELD(0x13, Context.THREAD, 40),
    THREAD_DELAY(0x14, Context.THREAD, 80),
    THREAD_DELAY_UNTIL(0x15, Context.THREAD, 80),
    THREAD_SUSPEND(0x16, Context.INITIALIZED, 50),
    THREAD_RESUME(0x17, Context.INITIALIZED, 50),
    THREAD_EXIT(0x18, Context.THREAD, 50),

    MUTEX_CREATE(0x20, Context.INITIALIZED, 40),
    MUTEX_ACQUIRE(0x21, Context.THREAD, 60),
    MUTEX_TRY_ACQUIRE(0x22, Context.THREAD, 60),
    MUTEX_RELEASE(0x23, Context.THREAD, 60),

    CONDVAR_CREATE(0x30, Context.INITIALIZED, 40),
    CONDVAR_WAIT(0x31, Context.THREAD, 100),
    CONDVAR_WAIT_FOR(0x32, Context.THREAD, 100),
    CONDVAR_SIGNAL(0x33, Context.INITIALIZED, 60),
    CONDVAR_BROADCAST(0x34, Context.INITIALIZED, 80),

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
    CONSOLE_GET(0x58, Context.ANY, 10);

    /** Calls from this number up are the runtime's own, and are not in the public header. */
    private static final int FIRST_RUNTIME_CALL = 0x50;

    private static final @Nullable Call[] BY_NUMBER = new Call[0x60];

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
        /** An application thread that is free to block. */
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

    /** The name of the C function. */
    public String function() {
        return (number < FIRST_RUNTIME_CALL ? "hirtos_" : "__hirtos_") + name().toLowerCase(Locale.ROOT);
    }
}
