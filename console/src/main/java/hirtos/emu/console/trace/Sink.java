package hirtos.emu.console.trace;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.state.ThreadNote;

/** Takes what {@link Tracer} makes of a run. Times are in picoseconds, and one core's spans come in order. */
interface Sink {
    /** In place of a time that was not seen. */
    long UNKNOWN = -1;

    /** A thread or handler had its core, which was awake. */
    default void ran(Track track, long from, long to) {}

    /** A partition had its core. */
    default void held(Track partition, long from, long to) {}

    /** The core is about to pass from one activity to another. */
    default void leaving(Cpu cpu) {}

    /** The core has passed to another thread or partition. */
    default void switched(Track to, long time) {}

    default void interruptTaken(Track handler, long raised, long time) {}

    default void interruptEnded(Track handler, long raised, long time) {}

    /** Interrupts are on again after this long, not counting sleep or the turns of other partitions. */
    default void unmasked(Track by, long duration, long time) {}

    default void kernelCalled(Track caller, Enum<?> call, long time) {}

    /** A thread became ready in the kernel operation that lasted from {@code from} to {@code to}. */
    default void woken(Track thread, Track by, long from, long to) {}

    /** A thread that was given work at {@code released} runs for the first time since. */
    default void started(Track thread, long released, long time) {}

    /** It has finished that work. */
    default void finished(Track thread, long released, long time) {}

    default void blocked(Track thread, ThreadNote why, long time) {}

    default void priorityChanged(Track thread, int priority, long time) {}

    /** Whether it can do with {@link #repeated} in place of each idle tick. */
    default boolean takesRepeats() {
        return false;
    }

    /**
     * What the handler's core did in the {@code period} up to {@code end}, it did {@code count} times more: it served
     * that interrupt once, and went back to sleep.
     */
    default void repeated(Track handler, long end, long period, long count) {}

    /** The recording is over: writes what is left, and closes its file. */
    default void close() {}
}
