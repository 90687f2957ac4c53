package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.Register.RCX;
import static hirtos.emu.core.x86.Register.RDX;

import java.util.ArrayDeque;
import java.util.Deque;

/** Lends registers and words of the frame to the parts of an expression. What is lent last comes back first. */
final class Scratch {
    private final Assembler out;
    private final Homes homes;

    /** For each register that is lent, whether it was busy, and its value is in the frame. */
    private final Deque<Boolean> displaced = new ArrayDeque<>();

    private int busy;
    private int spilled;

    Scratch(Assembler out, Homes homes) {
        this.out = out;
        this.homes = homes;
    }

    boolean isBusy(Register register) {
        return (busy & (1 << register.number)) != 0 || (register == RDX && homes.isRdxBusy());
    }

    /** Marks a register as busy, and says whether it was not marked before. */
    boolean reserve(Register register) {
        int before = busy;
        busy |= 1 << register.number;
        return busy != before;
    }

    void free(Register register) {
        busy &= ~(1 << register.number);
    }

    /** A register other than {@code inUse}. */
    Register take(Register inUse) {
        Register register = !isBusy(RCX) ? RCX : !isBusy(RAX) ? RAX : !isBusy(RDX) ? RDX : inUse == RAX ? RCX : RAX;
        boolean wasBusy = !reserve(register);
        displaced.push(wasBusy);
        if (wasBusy) {
            out.op(Opcode.WIDE + Opcode.MOV_STORE, register, spill(2));
        }
        return register;
    }

    /** Leaves the host's flags as they are. */
    void giveBack(Register register) {
        if (displaced.pop()) {
            unspill(2);
            out.op(Opcode.WIDE + Opcode.MOV, register, Frame.spill(spilled));
        } else {
            free(register);
        }
    }

    Address spill(int words) {
        spilled += words;
        return Frame.spill(spilled - words);
    }

    void unspill(int words) {
        spilled -= words;
    }
}
