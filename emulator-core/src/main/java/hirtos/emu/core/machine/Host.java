package hirtos.emu.core.machine;

import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** The world outside a machine. */
public interface Host {
    /** A byte that the guest wrote to a UART or through semihosting, and the core, or a hypervisor's guest, that wrote it. */
    void output(int core, int value);

    /** A line for the user about something that is not modelled, or not as it should be. */
    void warn(String message);

    /** One of a hypervisor's guests cannot go on, though the run does. The core is still as the fault left it. */
    default void guestFaulted(Outcome.Faulted fault) {
        warn(fault.cause());
    }

    /**
     * Does something to the host's files. A host that goes over a run again gives the first result, and does nothing.
     *
     * @param size makes a fresh result fit to be kept, and says how many bytes it then holds
     */
    default <T> T once(Supplier<T> deed, ToIntFunction<T> size) {
        return deed.get();
    }

    /** Waits for input that a semihosting read cannot go on without. Gives nothing at the end of the input. */
    byte[] awaitInput();
}
