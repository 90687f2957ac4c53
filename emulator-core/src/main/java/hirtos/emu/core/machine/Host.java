package hirtos.emu.core.machine;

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

    /** Waits for input that a semihosting read cannot go on without. Gives nothing at the end of the input. */
    byte[] awaitInput();
}
