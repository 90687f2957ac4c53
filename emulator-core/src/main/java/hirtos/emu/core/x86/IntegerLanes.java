package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.VectorOpcode.PAND;
import static hirtos.emu.core.x86.VectorOpcode.PCMPEQD;
import static hirtos.emu.core.x86.VectorOpcode.PCMPGTD;
import static hirtos.emu.core.x86.VectorOpcode.PMAXSD;
import static hirtos.emu.core.x86.VectorOpcode.PMINSD;
import static hirtos.emu.core.x86.VectorOpcode.POR;
import static hirtos.emu.core.x86.VectorOpcode.PSHUFB;
import static hirtos.emu.core.x86.VectorOpcode.PSRLV;
import static hirtos.emu.core.x86.VectorOpcode.PXOR;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Shortcut;
import java.util.Arrays;

/** Writes the machine code for a {@link Shortcut.Integers}, for as many lanes at a time as sixteen bytes hold. */
final class IntegerLanes {
    private static final Vector A = new Vector(15);
    private static final Vector B = new Vector(14);
    private static final Vector OLD = new Vector(13);
    private static final Vector RESULT = new Vector(12);
    private static final Vector LIMITED = new Vector(11);
    private static final Vector FIRST_FREE = new Vector(0);

    private final Assembler out;
    private final Vectors vectors;
    private final Shortcut.Integers shortcut;
    private final Shortcut.Lanes target;

    /** The bits in a lane while the formula is worked out. */
    private final int width;

    IntegerLanes(Vectors vectors, Shortcut.Integers shortcut) {
        this.out = vectors.out();
        this.vectors = vectors;
        this.shortcut = shortcut;
        this.target = shortcut.target();
        int bits = target.bits();
        boolean asTheyAre = shortcut.a().bits() == bits
                && shortcut.b().bits() == bits
                && shortcut.saturated() == null
                && isModular(shortcut.formula());
        this.width =
                asTheyAre ? bits : Math.max(Math.max(32, bits), shortcut.a().bits());
    }

    /** Whether the low bits of the result depend on no higher ones, and the host has the operations for such lanes. */
    private boolean isModular(Expr formula) {
        if (formula instanceof Expr.Binary binary) {
            boolean modular = switch (binary.op()) {
                case ADD, SUB, AND, OR, XOR -> true;
                case MULTIPLY -> target.bits() > 8;
                default -> false;
            };
            return modular && isModular(binary.left()) && isModular(binary.right());
        }
        return !(formula instanceof Expr.Call);
    }

    void write() {
        int count = 32 * target.words() / target.bits();
        int atOnce = Math.min(count, 128 / width);
        Vector result = RESULT;
        for (int first = 0; first < count; first += atOnce) {
            load(A, Shortcut.Integers.A, shortcut.a(), first, atOnce);
            load(B, Shortcut.Integers.B, shortcut.b(), first, atOnce);
            load(OLD, Shortcut.Integers.OLD, target, first, atOnce);
            Vector part = evaluate(shortcut.formula(), FIRST_FREE);
            part = shortcut.saturated() == null ? part : saturate(part, first == 0);
            if (width == target.bits()) {
                result = part;
            } else {
                out.op(PSHUFB, first == 0 ? RESULT : FIRST_FREE, part, narrowing(first, atOnce));
                if (first != 0) {
                    out.op(POR, RESULT, RESULT, FIRST_FREE);
                }
            }
        }
        vectors.store(target.slot(), target.words(), result);
        if (shortcut.saturated() != null) {
            note(shortcut.saturated());
        }
    }

    /** Lanes beyond {@code count} are zero, or go unused. */
    private void load(Vector into, Expr.Slot name, Shortcut.Lanes lanes, int first, int count) {
        if (!shortcut.formula().mentions(name)) {
            return;
        }
        int slot = lanes.slot() + (first * lanes.bits() / 32);
        vectors.load(into, slot, count * lanes.bits() / 32);
        if (lanes.bits() != width) {
            out.op(VectorOpcode.extend(lanes.bits(), width, lanes.signed()), into, into);
        }
    }

    /** Takes the low bytes of {@code count} lanes to their places in the result. */
    private Constant narrowing(int first, int count) {
        int bytes = target.bits() / 8;
        int[] control = new int[16];
        Arrays.fill(control, Vectors.NO_BYTE);
        for (int i = 0; i < count * bytes; i++) {
            control[(first * bytes) + i] = (i / bytes * width / 8) + (i % bytes);
        }
        return vectors.bytes(control);
    }

    /** Gathers the bits that limiting changes in {@link #LIMITED}. */
    private Vector saturate(Vector exact, boolean isFirst) {
        Vector result = FIRST_FREE.next();
        int most = -1 >>> (32 - target.bits() + (target.signed() ? 1 : 0));
        out.op(PMINSD, result, exact, vectors.each(32, most));
        out.op(PMAXSD, result, result, vectors.each(32, target.signed() ? ~most : 0));
        out.op(PXOR, isFirst ? LIMITED : FIRST_FREE, result, exact);
        if (!isFirst) {
            out.op(POR, LIMITED, LIMITED, FIRST_FREE);
        }
        return result;
    }

    private void note(Shortcut.Flag saturated) {
        Address status = vectors.homes().ofBulk(saturated.slot());
        out.move(Register.RAX, status);
        out.arithmetic(Opcode.OR, Register.RAX, saturated.mask());
        out.op(VectorOpcode.PTEST, LIMITED, LIMITED);
        out.op(Opcode.CMOV + Condition.EQUAL.number, Register.RAX, status);
        out.store(status, Register.RAX);
    }

    /** Gives the register that has the value. It may use those from {@code free} up. */
    private Vector evaluate(Expr value, Vector free) {
        if (value instanceof Expr.Slot) {
            return value.equals(Shortcut.Integers.A) ? A : value.equals(Shortcut.Integers.B) ? B : OLD;
        } else if (value instanceof Expr.Const constant) {
            out.op(VectorOpcode.MOVUPS, free, vectors.each(width, constant.value()));
        } else if (value instanceof Expr.Call call) {
            int opcode = call.helper() == Intrinsic.MINIMUM ? PMINSD : PMAXSD;
            out.op(opcode, free, evaluate(call.left(), free), operand(call.right(), free.next()));
        } else {
            binary((Expr.Binary) value, free);
        }
        return free;
    }

    private Operand operand(Expr value, Vector free) {
        return value instanceof Expr.Const constant ? vectors.each(width, constant.value()) : evaluate(value, free);
    }

    private void binary(Expr.Binary value, Vector into) {
        Op op = value.op();
        if (op.isComparison()) {
            compare(value, into);
        } else if (op == Op.SHIFT_RIGHT_SIGNED && width == 64) {
            // The host has none, so a negative number is inverted before and after a plain shift.
            Vector shifted = evaluate(value.left(), into);
            Vector signs = into.next();
            out.op(PXOR, signs, signs, signs);
            out.op(VectorOpcode.PCMPGTQ, signs, signs, shifted);
            out.op(PXOR, into, shifted, signs);
            out.op(Opcode.WIDE + PSRLV, into, into, operand(value.right(), signs.next()));
            out.op(PXOR, into, into, signs);
        } else {
            out.op(opcodeOf(op), into, evaluate(value.left(), into), operand(value.right(), into.next()));
        }
    }

    private int opcodeOf(Op op) {
        int wide = width == 64 ? Opcode.WIDE : 0;
        return switch (op) {
            case ADD -> VectorOpcode.padd(width);
            case SUB -> VectorOpcode.psub(width);
            case AND -> PAND;
            case OR -> POR;
            case XOR -> PXOR;
            case SHIFT_LEFT -> wide + VectorOpcode.PSLLV;
            case SHIFT_RIGHT -> wide + PSRLV;
            case SHIFT_RIGHT_SIGNED -> VectorOpcode.PSRAVD;
            case MULTIPLY -> {
                int longer = shortcut.b().signed() ? VectorOpcode.PMULDQ : VectorOpcode.PMULUDQ;
                yield width == 16 ? VectorOpcode.PMULLW : width == 32 ? VectorOpcode.PMULLD : longer;
            }
            default -> throw new IllegalArgumentException(op + " has no form for lanes");
        };
    }

    private void compare(Expr.Binary value, Vector into) {
        Op op = value.op();
        Expr bias = Expr.of(op == Op.LESS_UNSIGNED || op == Op.AT_LEAST_UNSIGNED ? Integer.MIN_VALUE : 0);
        Vector right = evaluate(value.right().xor(bias), into);
        Operand left = operand(value.left().xor(bias), into.next());
        out.op(op == Op.EQUAL || op == Op.NOT_EQUAL ? PCMPEQD : PCMPGTD, into, right, left);
        boolean inverted = op == Op.NOT_EQUAL || op == Op.AT_LEAST || op == Op.AT_LEAST_UNSIGNED;
        out.op(inverted ? VectorOpcode.padd(32) : PAND, into, into, vectors.each(32, 1));
    }
}
