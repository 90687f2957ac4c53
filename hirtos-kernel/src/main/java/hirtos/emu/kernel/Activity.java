package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;

/** Something that runs guest code and has rights of its own: a thread, {@code main}, or one run of a handler. */
abstract sealed class Activity extends KernelObject permits KernelThread, Handler {
    /** Atomic levels, from the loosest. Level {@code NO_PREEMPTION + p} also masks priorities up to p. */
    static final int NOT_ATOMIC = 0;

    static final int NO_PREEMPTION = 1;
    static final int NO_INTERRUPTS = NO_PREEMPTION + InterruptPort.TICK_PRIORITY;

    int entry;
    Range stack = Range.EMPTY;
    int level = NOT_ATOMIC;

    /** Entries into privileged mode that have not been left. */
    int privilegeDepth;

    /** The C library's holds. While there is one, a thread keeps the core and may not block. */
    int holds;

    /** Those of {@link #holds} that also keep handlers out. */
    int interruptHolds;

    /** Critical sections, which keep threads, handlers and the tick out. Unlike a hold, one lets its thread block. */
    int criticalDepth;

    /** The same, but they keep only threads out. */
    int preemptionLocks;

    Window dataWindow = Window.CLOSED;
    Window mmioWindow = Window.CLOSED;

    /** Time on the core, up to when the activity last left it. */
    long cpuNanos;

    Activity(int id) {
        super(id);
    }

    /** Whether it is privileged for its whole life. {@code main} counts as such. */
    abstract boolean isInterruptContext();

    abstract ThreadStatus status();

    Privilege privilege() {
        if (isInterruptContext()) {
            return Privilege.INTERRUPT_CONTEXT;
        }
        return privilegeDepth > 0 ? Privilege.PRIVILEGED_THREAD : Privilege.NONE;
    }

    boolean isPrivileged() {
        return privilege() != Privilege.NONE;
    }

    /** The most urgent interrupt priority that must wait while this runs, or 0. */
    int mask() {
        if (criticalDepth > 0) {
            return InterruptPort.TICK_PRIORITY;
        }
        return interruptHolds > 0 && level != NO_INTERRUPTS
                ? InterruptPort.HIGHEST_PRIORITY
                : Math.max(0, level - NO_PREEMPTION);
    }

    boolean isInSection() {
        return criticalDepth + preemptionLocks > 0;
    }

    void exchange(State state) {
        criticalDepth = state.of(criticalDepth);
        preemptionLocks = state.of(preemptionLocks);
        entry = state.of(entry);
        stack = state.value(stack);
        level = state.of(level);
        privilegeDepth = state.of(privilegeDepth);
        holds = state.of(holds);
        interruptHolds = state.of(interruptHolds);
        dataWindow = state.value(dataWindow);
        mmioWindow = state.value(mmioWindow);
        cpuNanos = state.of(cpuNanos);
    }
}
