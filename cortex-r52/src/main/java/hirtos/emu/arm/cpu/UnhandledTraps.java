package hirtos.emu.arm.cpu;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.FaultChain;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stops the run for an exception that the firmware cannot deal with, where hardware would spin or run wild: there is no
 * vector table, the handler is a branch to itself, or the handler keeps faulting.
 */
final class UnhandledTraps implements Stateful {
    /** How many branches are followed from a vector, in search of one to itself. */
    private static final int HOPS = 3;

    private static final long NO_BRANCH = -1;

    private final R52 core;
    private final FaultChain chain = new FaultChain();

    UnhandledTraps(R52 core) {
        this.core = core;
    }

    /** A handler has returned. */
    void forget() {
        chain.forget();
    }

    /** {@code vector} has bit 0 set for T32. */
    boolean stops(Trap trap, int vector) {
        boolean fault = !trap.kind().isCall() && !trap.kind().isInterrupt();
        boolean nested = chain.add(core, fault, () -> core.describe(trap));
        String why = chain.isEndless() ? "the handler keeps faulting" : flaw(trap.level(), vector);
        if (why == null) {
            return false;
        } else if (nested) {
            String next = "then, at " + Hex.word(core.address()) + ": " + core.describe(trap);
            core.machine().fault(core, chain.firstCause(), chain.firstAddress(), List.of(next, why));
        } else {
            core.machine().fault(core, core.describe(trap), core.address(), List.of(why));
        }
        return true;
    }

    private @Nullable String flaw(int level, int vector) {
        int address = vector & ~1;
        boolean set = core.system().hasVectors(level);
        // Where the base is as reset left it, a program's own code may lie there by chance. A table starts with a
        // branch.
        boolean code = core.machine().ram().contains(address, 4)
                && word(address) != 0
                && (set || targetOf(vector) != NO_BRANCH || targetOf(vector & ~0x1E) != NO_BRANCH);
        if (!code) {
            return "there is no vector table: " + (level == 2 ? "HVBAR" : "VBAR")
                    + (set ? " leads to " + Hex.word(address) + ", which is not code" : " is not set");
        }
        // A hypervisor may yet mend what keeps EL1 from its vectors.
        if (!core.protection().firstStageExecutes(address, level)) {
            return "the vector at " + Hex.word(address) + " is not executable";
        }
        long at = Integer.toUnsignedLong(vector);
        for (int hop = 0; hop < HOPS && at != NO_BRANCH; hop++) {
            long target = targetOf((int) at);
            if (target == at) {
                return "the handler at " + Hex.word((int) at & ~1) + " is a branch to itself";
            }
            at = target;
        }
        return null;
    }

    /** Where the B or LDR PC at {@code pc} goes. Of T32, only the forms that a vector table needs are known. */
    private long targetOf(int pc) {
        int word = word(pc & ~1);
        int target;
        if ((pc & 1) == 0 && word >>> 24 == 0xEA) {
            target = pc + 8 + (word << 8 >> 6);
        } else if ((pc & 1) == 0 && (word & 0xFF7F_F000) == 0xE51F_F000) {
            target = word(pc + 8 + ((word & 1 << 23) != 0 ? word & 0xFFF : -(word & 0xFFF)));
        } else if ((pc & 1) == 0) {
            return NO_BRANCH;
        } else if ((word & 0xF800) == 0xE000) {
            target = pc + 4 + (word << 21 >> 20);
        } else if ((word & 0xF800_F800) == 0xB800_F000) {
            target = pc + 4 + (word << 21 >> 9 | (word >>> 15 & 0xFFE));
        } else if ((word & 0xF000_FFFF) == 0xF000_F8DF) {
            target = word(((pc + 4) & ~3) + (word >>> 16 & 0xFFF));
        } else {
            return NO_BRANCH;
        }
        return Integer.toUnsignedLong(target);
    }

    private int word(int address) {
        Ram ram = core.machine().ram();
        return ram.contains(address, 4) ? ram.read(address, 4) : 0;
    }

    @Override
    public void exchange(State state) {
        chain.exchange(state);
    }
}
