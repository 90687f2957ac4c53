package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import org.jspecify.annotations.Nullable;

/** An application's timer, which has a callback, or the time-out that is built into a thread. */
final class Timer extends KernelObject {
    enum Phase {
        STOPPED,
        /** In a spoke of the wheel. */
        TICKING,
        /** Expired, and in the list of callbacks that the tick thread has yet to run. */
        DUE
    }

    /** The thread whose time-out this is. */
    final @Nullable KernelThread thread;

    Phase phase = Phase.STOPPED;
    long dueTick;

    /** Counts starts on this core. It orders timers that are due on the same tick. */
    long startOrder;

    /** 0 for a one-shot timer. */
    long periodTicks;

    int callback;
    int argument;

    /** Neighbours in a {@link TimerList}. */
    Timer next = this;

    Timer previous = this;

    Timer(int id, @Nullable KernelThread thread) {
        super(id);
        this.thread = thread;
    }

    /** A one-shot timer stops when it expires, even if its callback has yet to run. */
    boolean isRunning() {
        return phase == Phase.TICKING || (phase == Phase.DUE && periodTicks != 0);
    }

    boolean expiresAfter(Timer other) {
        return dueTick != other.dueTick ? dueTick > other.dueTick : startOrder > other.startOrder;
    }

    /** Takes the timer out of whichever list it is in. */
    void unlink() {
        previous.next = next;
        next.previous = previous;
        next = this;
        previous = this;
    }

    @Override
    String describe() {
        return this + (isRunning() ? " is running" : " is stopped");
    }

    @Override
    public String toString() {
        return "timer " + id;
    }

    /** The wheel rebuilds its lists from these values. */
    void exchange(State state) {
        phase = state.value(phase);
        dueTick = state.of(dueTick);
        startOrder = state.of(startOrder);
        periodTicks = state.of(periodTicks);
        callback = state.of(callback);
        argument = state.of(argument);
    }
}
