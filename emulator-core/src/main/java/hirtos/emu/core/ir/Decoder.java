package hirtos.emu.core.ir;

import java.util.List;

/**
 * An instruction set. An instruction is named by a program counter, whose bit 0 is not part of the address and is the
 * processor's to use (for Thumb), and a context that is 0 except in the shadow of another instruction (IT).
 */
public interface Decoder {
    /** Code in memory. The result of decoding is dropped when any halfword that was read changes. */
    @FunctionalInterface
    interface Code {
        /** The halfword at {@code address}, or -1 if there is no RAM there. */
        int halfword(int address);
    }

    /** Never fails: what is not an instruction decodes to the trap that it causes. Reads only forwards. */
    Instruction decode(Code code, int pc, int context);

    String disassemble(Code code, int pc, int context);

    /** The nine registers that compiled code uses most. Machine code keeps these in the host's, unless it knows better. */
    List<Integer> busiestSlots();

    /** How many bulk slots, from the first, keep a value from one instruction to the next. It is a multiple of four. */
    int lastingBulkSlots();
}
