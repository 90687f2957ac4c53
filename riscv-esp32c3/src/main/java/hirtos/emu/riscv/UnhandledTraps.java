package hirtos.emu.riscv;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.FaultChain;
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

    private final Hart hart;
    private final FaultChain chain = new FaultChain();

    UnhandledTraps(Hart hart) {
        this.hart = hart;
    }

    /** A handler has returned. */
    void forget() {
        chain.forget();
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
        boolean fault = cause != Cause.MACHINE_ECALL && cause != Cause.USER_ECALL && !cause.isInterrupt();
        chain.add(hart, fault, () -> hart.describe(cause, value));
        if (!chain.isEndless()) {
            return false;
        }
        String why = "the trap handler keeps faulting, at " + Hex.word(hart.pc) + ": " + hart.describe(cause, value);
        machine.fault(hart, chain.firstCause(), chain.firstAddress(), List.of(why));
        return true;
    }

    @Override
    public void exchange(State state) {
        chain.exchange(state);
    }
}
