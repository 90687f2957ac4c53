package hirtos.emu.core.cpu;

import hirtos.emu.core.state.ThreadNote;
import java.util.List;

/**
 * Hears what interrupt controllers, processors and kernels do, and changes nothing. None of it needs the interpreter.
 * Levels are reported and not edges, so the same one may be heard many times, and those who report keep no state.
 */
public interface SystemListener {
    /** In place of a partition: the core holds none that can run. */
    int NO_PARTITION = -1;

    /**
     * Bit n is set while interrupt {@code first + n} is pending and enabled.
     *
     * @param controller only tells one set of interrupts from another
     */
    void interruptsPending(Object controller, int first, long bits);

    /** The running core has accepted an interrupt, whose name is its kind and number, as in {@code irq27}. */
    void interruptTaken(Object controller, String kind, int number);

    /** The core has left what it was running for the handler of an interrupt, or for the firmware's of an exception. */
    void handlerEntered(Cpu cpu, boolean interrupt);

    /** The core has executed a return from an exception. */
    void handlerReturned(Cpu cpu);

    /** Whether the core's own flag keeps interrupts out. It is heard before the first instruction after any change. */
    void masking(Cpu cpu, boolean masked);

    /** A kernel of ours begins to serve a call. */
    void kernelCalled(Cpu cpu, Enum<?> call);

    /**
     * A kernel of ours has finished an operation.
     *
     * @param handlers how many have begun and not returned
     * @param masked whether it has the controller keep all the application's interrupts out
     */
    void kernelRan(Cpu cpu, List<ThreadNote> threads, int handlers, boolean masked);

    /** Whether it can do with {@link #ticksSkipped} in place of hearing each idle tick. */
    default boolean letsTicksBeSkipped(Cpu cpu) {
        return false;
    }

    /**
     * Having accepted a tick, the core has jumped to the same point of a later one. It went through {@code count}
     * periods, each like the one before the jump and {@code period} picoseconds long.
     */
    default void ticksSkipped(Cpu cpu, long count, long period) {}

    /** The core now holds the partition at this place in the manifest, or {@link #NO_PARTITION}. */
    void partitionLoaded(Cpu cpu, int partition);
}
