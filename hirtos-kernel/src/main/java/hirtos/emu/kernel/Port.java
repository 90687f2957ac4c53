package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import java.util.Optional;

/**
 * The porting layer: all that the kernel asks of a processor and its board.
 *
 * <p>The port keeps contexts: registers, privilege and the core's interrupt flag. A thread's context has the thread's
 * id, and those of handlers count down from below {@link #MAIN}. One is loaded on the core at any time, at first
 * {@code main}'s. In the other direction the port calls the public methods of {@link Kernel}.
 */
public interface Port {
    /** The id of the context in which {@code main} runs. It is never switched back to. */
    int MAIN = -1;

    /** From {@link #consoleGet}: nothing has arrived yet. */
    int CONSOLE_EMPTY = -1;

    /** From {@link #consoleGet}: nothing ever will. */
    int CONSOLE_ENDED = -2;

    /**
     * A context's first state. It calls the runtime's code at {@code address} with the next three values, interrupts
     * enabled, and has the thread-local variables of {@code main} until it sets up its own.
     */
    record Start(int address, int function, int first, int second, int stackPointer, boolean privileged) {}

    int cpuId();

    int cpuCount();

    void createContext(int context, Start start);

    /** Saves the loaded context and loads another. */
    void switchTo(int context);

    /** Sets what a context's latest kernel call returns, whether or not it is loaded. */
    void setResult(int context, long result);

    int stackPointer(int context);

    /** Of the loaded context, which is a thread's. */
    void setPrivileged(boolean privileged);

    /** The core's own flag, in the loaded context, which is privileged. */
    void setInterruptsEnabled(boolean enabled);

    /** Where the loaded context finds its thread-local variables. */
    void setThreadPointer(int address);

    /**
     * Programs the protection unit. A window lies wholly in the data, or wholly outside the image. A thread whose stack
     * is {@code shared} may use all of {@link Layout#sharedMemory} but its own {@link Layout#guard}.
     */
    void protect(Privilege privilege, Range stack, boolean shared, Window data, Window mmio);

    boolean isRam(Range range);

    boolean isDevices(Range range);

    InterruptPort interrupts();

    /** Makes a software interrupt pending on any core. */
    void trigger(int interrupt, int cpu);

    boolean hasHandlerOnAnotherCore(int interrupt);

    /** Counts cycles that the kernel has spent. */
    void charge(int cycles);

    /** Starts the periodic interrupt. The n-th comes n periods from now, however late the others were handled. */
    void startTick(int periodMicros);

    void stopTick();

    /** Starts a stopped tick again, in step with what it was, and says how many ticks were left out. */
    long resumeTick();

    /** The free-running counter. */
    long timestampMicros();

    /** A finer clock, for CPU time. */
    long nanos();

    /** Guest memory is read and written only where the kernel has checked the address. */
    byte readByte(int address);

    int readWord(int address);

    void writeWord(int address, int value);

    /** Writes {@code value} to every word of the range. */
    default void fill(Range range, int value) {
        for (long at = range.start(); at < range.end(); at += Integer.BYTES) {
            writeWord((int) at, value);
        }
    }

    /** The name of the global variable that holds the object at the address, or points to it; else empty. */
    String variableFor(int address);

    /** The name of the function at the address, or empty. */
    String functionAt(int address);

    /** Names a live thread of another core whose stack overlaps the range. Cores share memory, if nothing else. */
    Optional<String> stackOwnerOnAnotherCore(Range range);

    /** Gives the UART a byte to send, and returns whether it had room. */
    boolean consolePut(byte value);

    /** Takes a received byte from the UART: 0 to 255, {@link #CONSOLE_EMPTY} or {@link #CONSOLE_ENDED}. */
    int consoleGet();

    /** This core's debug LED. */
    void setLed(boolean on);

    /** Ends the whole run. */
    void exit(int status);
}
