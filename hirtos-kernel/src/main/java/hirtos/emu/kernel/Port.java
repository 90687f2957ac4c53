package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import java.util.Optional;

/**
 * The porting layer: all that the kernel asks of a processor and its board.
 *
 * <p>The port keeps a context for each thread id: registers, privilege and memory rights. One context is loaded on
 * the core at any time, at first that of {@link #MAIN}. In the other direction the port calls {@link Kernel#call} and
 * {@link Kernel#tick}.
 */
public interface Port {
    /** The id of the context in which {@code main} runs. It is never switched back to. */
    int MAIN = -1;

    /** From {@link #consoleGet}: nothing has arrived yet. */
    int CONSOLE_EMPTY = -1;

    /** From {@link #consoleGet}: nothing ever will. */
    int CONSOLE_ENDED = -2;

    /** A context's first state. It calls the code at {@code address} with the two arguments, interrupts enabled. */
    record Start(int address, int firstArgument, int secondArgument, Range stack, boolean privileged) {}

    int cpuId();

    int cpuCount();

    void createContext(int thread, Start start);

    /** Saves the loaded context and loads another. */
    void switchTo(int thread);

    /** Sets what a thread's latest kernel call returns, whether or not its context is loaded. */
    void setResult(int thread, long result);

    /** Counts cycles that the kernel has spent. */
    void charge(int cycles);

    /** Starts the periodic interrupt. The n-th comes n periods from now, however late the others were handled. */
    void startTick(int periodMicros);

    void stopTick();

    /** The free-running counter. */
    long timestampMicros();

    /** Guest memory is read and written only where the kernel has checked the address against the {@link Layout}. */
    byte readByte(int address);

    int readWord(int address);

    void writeWord(int address, int value);

    /** Names a live thread of another core whose stack overlaps the range. Cores share memory, if nothing else. */
    Optional<String> stackOwnerOnAnotherCore(Range range);

    /** Gives the UART a byte to send, and returns whether it had room. */
    boolean consolePut(byte value);

    /** Takes a received byte from the UART: 0 to 255, {@link #CONSOLE_EMPTY} or {@link #CONSOLE_ENDED}. */
    int consoleGet();

    /** Ends the whole run. */
    void exit(int status);
}
