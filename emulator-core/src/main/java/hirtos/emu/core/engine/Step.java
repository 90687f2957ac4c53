package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;

/**
 * One operation of the interpreter, on the operands {@code slots[a]} and {@code slots[b] + constant}. A slot that is
 * always zero lets the second stand for a register or a number alike.
 */
final class Step {
    static final int ADD = 0;
    static final int APPLY = 1;
    static final int CALL = 2;
    static final int LOAD = 3;
    static final int LOAD_SIGNED = 4;
    static final int STORE = 5;
    static final int GUARD = 6;
    static final int JUMP = 7;
    static final int PERFORM = 8;
    static final int PERFORM_IF = 9;
    static final int OPERATE = 10;
    static final int WAIT = 11;
    static final int END = 12;

    static final int ZERO = Expr.Slot.FIRST_BULK - 1;

    final int kind;
    int result;
    int a = ZERO;
    int b = ZERO;
    int constant;

    /** The bytes of an access, or the cycles of a jump. */
    int amount;

    Op op = Op.ADD;

    /** The helper, the effect, the operation, or the kind of jump. */
    Object detail = Op.ADD;

    Step next = this;

    Step(int kind) {
        this.kind = kind;
    }
}
