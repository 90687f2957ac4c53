package hirtos.emu.riscv;

import hirtos.emu.core.Hex;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.List;

/**
 * Stops the run for a trap that the firmware cannot deal with, where hardware would spin for ever: there is no
 * handler, the handler is a jump to itself, or the handler keeps faulting.
 */
final class UnhandledTraps implements Stateful {
    private static final int JUMP_TO_SELF = 0x0000_006F;
    private static final int COMPRESSED_JUMP_TO_SELF = 0xA001;

    // A handler is taken to be faulting once it has trapped at one address this often, each time this soon after it
    // began, and with no mret in between.
    private static final int REPEATS = 10_000;
    private static final int SOON = 100;

    private final Hart hart;
    private Cause firstCause = Cause.BREAKPOINT;
    private int firstValue;
    private int firstPc;
    private int lastPc;
    private long lastInstructions;
    private int repeats = -1;

    UnhandledTraps(Hart hart) {
        this.hart = hart;
    }

    /** A handler has returned. */
    void forget() {
        repeats = -1;
    }

    boolean stops(Machine machine, Cause cause, int value, int handler) {
        if (!hart.holdsCode(handler)
                || hart.pmp().permitted(handler, Access.FETCH, true).isEmpty()) {
            String why = handler >>> 8 == 0
                    ? "mtvec is not set"
                    : "mtvec leads to " + Hex.word(handler) + ", which is not code";
            machine.fault(hart, hart.describe(cause, value), hart.pc, List.of("there is no trap handler: " + why));
            return true;
        }
        int first = hart.wordAt(handler);
        if (!cause.isInterrupt() && (first == JUMP_TO_SELF || first == COMPRESSED_JUMP_TO_SELF)) {
            String why = "the trap handler at " + Hex.word(handler) + " is a jump to itself";
            machine.fault(hart, hart.describe(cause, value), hart.pc, List.of(why));
            return true;
        }
        if (count(cause, value) < REPEATS) {
            return false;
        }
        String why = "the trap handler keeps faulting, at " + Hex.word(hart.pc) + ": " + hart.describe(cause, value);
        machine.fault(hart, hart.describe(firstCause, firstValue), firstPc, List.of(why));
        return true;
    }

    private int count(Cause cause, int value) {
        if (repeats < 0 || hart.instructions - lastInstructions > SOON) {
            firstCause = cause;
            firstValue = value;
            firstPc = hart.pc;
            repeats = 0;
        } else {
            repeats = hart.pc == lastPc && cause != Cause.MACHINE_ECALL && !cause.isInterrupt() ? repeats + 1 : 0;
        }
        lastPc = hart.pc;
        lastInstructions = hart.instructions;
        return repeats;
    }

    @Override
    public void exchange(State state) {
        firstCause = state.value(firstCause);
        firstValue = state.of(firstValue);
        firstPc = state.of(firstPc);
        lastPc = state.of(lastPc);
        lastInstructions = state.of(lastInstructions);
        repeats = state.of(repeats);
    }
}
