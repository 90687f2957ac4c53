package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;

/**
 * One operation of the interpreter, on the operands {@code slots[a]} and {@code slots[b] + constant}. A slot that is
 * always zero lets the second stand for a register or a number alike. A step is packed into a {@code long}, since code
 * that is interpreted is cold, and what it costs is mostly misses in the host's cache.
 */
final class Step {
    static final int ADD = 0;
    static final int AND = 1;
    static final int LOAD_WORD = 2;
    static final int LOAD_BYTE = 3;
    static final int LOAD_HALF = 4;
    static final int LOAD_SIGNED_BYTE = 5;
    static final int LOAD_SIGNED_HALF = 6;

    /** In place of a result it has the number of bytes. */
    static final int STORE = 7;

    /** In place of a result it has the kind of an operation, which must give non-zero. */
    static final int GUARD = 8;

    static final int JUMP = 9;
    static final int WAIT = 10;

    /** Each of these four takes the next of its instruction's objects. */
    static final int CALL = 11;

    static final int OPERATE = 12;
    static final int PERFORM = 13;
    static final int PERFORM_IF = 14;

    private static final int FIRST_OP = 15;
    private static final Op[] OPS = Op.values();

    static final int ZERO = Expr.Slot.FIRST_BULK - 1;

    private Step() {}

    static long of(int kind, int result, int a, int b, int constant) {
        return ((long) constant << 32) | Integer.toUnsignedLong((b << 24) | (a << 16) | (result << 8) | kind);
    }

    @SuppressWarnings("EnumOrdinal") // The number never leaves this class.
    static int kindOf(Op op) {
        return FIRST_OP + op.ordinal();
    }

    static Op opOf(int kind) {
        return OPS[kind - FIRST_OP];
    }

    static int kind(long step) {
        return (int) step & 0xFF;
    }

    static int a(long step, int[] slots) {
        return slots[((int) step >> 16) & 0xFF];
    }

    static int b(long step, int[] slots) {
        return slots[(int) step >>> 24] + (int) (step >> 32);
    }

    static int result(long step) {
        return ((int) step >> 8) & 0xFF;
    }
}
