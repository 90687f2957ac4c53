package hirtos.emu.core.cpu;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.function.Supplier;

/**
 * Follows traps that come hard upon one another with no return in between, to tell when a handler keeps faulting, and
 * which fault began it.
 */
public final class FaultChain implements Stateful {
    /** A handler keeps faulting once it has done so this often at one address. */
    private static final int REPEATS = 10_000;

    /** A trap belongs to the chain if it comes within this many instructions of the last. */
    private static final int SOON = 100;

    private static final int NO_CHAIN = -1;

    private String firstCause = "";
    private int firstAddress;
    private int lastAddress;
    private long lastInstructions;
    private int repeats = NO_CHAIN;

    /** A handler has returned. */
    public void forget() {
        repeats = NO_CHAIN;
    }

    /**
     * Adds the trap that {@code core} is taking, and gives whether a fault came before it in the chain.
     *
     * @param fault false for a call or an interrupt
     */
    public boolean add(Cpu core, boolean fault, Supplier<String> cause) {
        if (repeats == NO_CHAIN || core.instructions - lastInstructions > SOON) {
            repeats = NO_CHAIN;
            firstCause = "";
        }
        boolean nested = !firstCause.isEmpty();
        if (fault && !nested) {
            firstCause = cause.get();
            firstAddress = core.address();
        }
        repeats = fault && core.address() == lastAddress ? repeats + 1 : 0;
        lastAddress = core.address();
        lastInstructions = core.instructions;
        return nested;
    }

    public boolean isEndless() {
        return repeats >= REPEATS;
    }

    public String firstCause() {
        return firstCause;
    }

    public int firstAddress() {
        return firstAddress;
    }

    @Override
    public void exchange(State state) {
        firstCause = state.value(firstCause);
        firstAddress = state.of(firstAddress);
        lastAddress = state.of(lastAddress);
        lastInstructions = state.of(lastInstructions);
        repeats = state.of(repeats);
    }
}
