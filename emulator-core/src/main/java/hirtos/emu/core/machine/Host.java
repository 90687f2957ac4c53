package hirtos.emu.core.machine;

/** The world outside a machine. */
public interface Host {
    /** A byte that the guest wrote to a UART or through semihosting, and the core that wrote it. */
    void output(int core, int value);

    /** A line for the user about something that is not modelled, or not as it should be. */
    void warn(String message);

    /** Waits for input that a semihosting read cannot go on without. Gives nothing at the end of the input. */
    byte[] awaitInput();
}
