package hirtos.emu.riscv;

import hirtos.emu.core.ir.Expr;

/** What a Zicsr instruction does with its operand. */
public enum CsrOperation {
    WRITE,
    SET,
    CLEAR;

    Expr apply(Expr old, Expr operand) {
        return switch (this) {
            case WRITE -> operand;
            case SET -> old.or(operand);
            case CLEAR -> old.and(operand.xor(Expr.of(-1)));
        };
    }

    int apply(int old, int operand) {
        return switch (this) {
            case WRITE -> operand;
            case SET -> old | operand;
            case CLEAR -> old & ~operand;
        };
    }
}
