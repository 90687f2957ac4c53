package hirtos.emu.console.explore;

import hirtos.emu.kernel.Call;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the HiRTOS kernel's calls mean for a race. */
final class KernelCalls {
    private static final List<String> KINDS = List.of("mutex", "condvar", "timer", "thread", "interrupt");

    private static final int NO_HANDLE = -1;

    private KernelCalls() {}

    /** Whether it may matter that another actor runs just before this call. */
    static boolean isPoint(Call call) {
        return switch (call) {
            case THREAD_CREATE, THREAD_YIELD, THREAD_DELAY, THREAD_DELAY_UNTIL, THREAD_EXIT, THREAD_RETURN -> true;
            case EXIT, PAUSE, HANDLER_RETURN -> true;
            default -> !kindOf(call).isEmpty();
        };
    }

    /** The library counts ticks for its time-outs, and does that in a critical section. */
    static boolean readsClock(Call call, boolean masked) {
        return call == Call.TIME_US
                || call == Call.TIMESTAMP_US
                || call == Call.THREAD_STATS
                || (call == Call.TICKS && !masked);
    }

    static boolean waitsForSignal(@Nullable Call call) {
        return call == Call.CONDVAR_WAIT || call == Call.CONDVAR_WAIT_FOR || call == Call.CONDVAR_WAIT_ATOMIC;
    }

    static boolean signals(@Nullable Call call) {
        return call == Call.CONDVAR_SIGNAL || call == Call.CONDVAR_BROADCAST;
    }

    /** Whether the call waits for a time and for nothing else, given its first argument. */
    static boolean sleeps(Call call, int argument) {
        return call == Call.THREAD_DELAY
                || call == Call.THREAD_DELAY_UNTIL
                || call == Call.NEXT_CALLBACK
                || (call == Call.CONDVAR_PARK && argument == NO_HANDLE);
    }

    /** A {@link Touch#object()}, given the call's first argument. Each core has its own handles. */
    static long objectOf(Call call, int core, int handle) {
        long kind = KINDS.indexOf(kindOf(call)) + 1L;
        return kind == 0 || handle == NO_HANDLE
                ? Touch.NOTHING
                : (((kind << Byte.SIZE) | core) << Integer.SIZE) | Integer.toUnsignedLong(handle);
    }

    /** The bit of {@link Point#mutexes()} for the mutex that a call was on, if it was on one. */
    static long mutexOf(Touch touch) {
        return touch.call() != null && kindOf(touch.call()).equals("mutex") ? 1L << (int) touch.object() : 0;
    }

    /** The kind of object that the call's first argument names, or nothing. */
    static String kindOf(Call call) {
        return switch (call) {
            case MUTEX_ACQUIRE, MUTEX_TRY_ACQUIRE, MUTEX_RELEASE -> "mutex";
            case CONDVAR_WAIT, CONDVAR_WAIT_FOR, CONDVAR_WAIT_ATOMIC, CONDVAR_SIGNAL, CONDVAR_BROADCAST -> "condvar";
            case MUTEX_CLAIM, MUTEX_UNCLAIM, MUTEX_OWNER, MUTEX_ASSIGN, MUTEX_CLOSE -> "mutex";
            case CONDVAR_PARK, CONDVAR_WAKE, CONDVAR_CLOSE -> "condvar";
            case THREAD_DELETE, THREAD_STATE, THREAD_WAKE -> "thread";
            case TIMER_START, TIMER_STOP, TIMER_RUNNING -> "timer";
            case THREAD_SUSPEND, THREAD_RESUME, THREAD_SET_PRIORITY -> "thread";
            case IRQ_ENABLE, IRQ_DISABLE, IRQ_TRIGGER -> "interrupt";
            default -> "";
        };
    }
}
