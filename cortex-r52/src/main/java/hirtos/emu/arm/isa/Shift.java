package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Op;
import java.util.Locale;
import java.util.Optional;

/** The barrel shifter. As a helper, each shifts by the low byte of a register. */
enum Shift implements Helper {
    LSL,
    LSR,
    ASR,
    ROR;

    static Shift of(int type) {
        return values()[type];
    }

    @Override
    public int apply(int value, int register) {
        int count = register & 0xFF;
        return switch (this) {
            case LSL -> count < 32 ? value << count : 0;
            case LSR -> count < 32 ? value >>> count : 0;
            case ASR -> value >> Math.min(count, 31);
            case ROR -> Integer.rotateRight(value, count);
        };
    }

    @Override
    public Optional<Expr> spelledOut(Expr value, Expr register) {
        Expr inRange = register.and(0xE0).plus(-1).shiftRightSigned(31);
        return Optional.of(
                switch (this) {
                    case LSL -> value.apply(Op.SHIFT_LEFT, register).and(inRange);
                    case LSR -> value.apply(Op.SHIFT_RIGHT, register).and(inRange);
                    case ASR -> value.apply(Op.SHIFT_RIGHT_SIGNED, register.or(inRange.not()));
                    case ROR -> value.apply(Op.ROTATE_RIGHT, register);
                });
    }

    /** The carry out, which is the last bit that a shift by one less leaves in. */
    Expr carry(Expr value, Expr register, Expr carryIn) {
        Expr count = register.and(0xFF);
        Expr out = of(value, count.plus(-1)).field(this == LSL ? 31 : 0, 1, false);
        return count.apply(Op.EQUAL, 0).and(carryIn.xor(out)).xor(out);
    }

    /** By a count from 0 to 32. */
    Expr by(Expr value, int count) {
        return switch (this) {
            case LSL -> value.shiftLeft(count);
            case LSR -> count == 32 ? Expr.of(0) : value.shiftRight(count);
            case ASR -> value.shiftRightSigned(Math.min(count, 31));
            case ROR -> value.apply(Op.ROTATE_RIGHT, count);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
