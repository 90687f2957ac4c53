package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.VectorOpcode.PAND;
import static hirtos.emu.core.x86.VectorOpcode.POR;
import static hirtos.emu.core.x86.VectorOpcode.PXOR;

import hirtos.emu.core.ir.FloatTerm;
import hirtos.emu.core.ir.Shortcut;
import java.util.List;

/**
 * Writes one attempt at a {@link Shortcut.Floats}: the host's arithmetic, and tests that each number on the way is one
 * for which all processors agree. The tests gather their doubts in the sign bits of one register.
 */
final class FloatLanes {
    /** How much an attempt takes for granted. */
    enum Care {
        /** Denormal numbers are kept, so they are doubtful only as the results of rounding. */
        KEEPING,

        /** Denormal numbers may be flushed. */
        FLUSHING,

        /** The same, but a product may be zero, since the host's flags will tell whether it underflowed. */
        FLAGGED
    }

    private static final Vector DOUBTS = new Vector(15);
    private static final Vector SPARE = new Vector(14);

    /** The predicates of CMP. */
    private static final int EQUAL = 0x00;

    private static final int AT_LEAST = 0x1D;
    private static final int GREATER = 0x1E;

    /** In the mode of ROUND, this keeps it from raising the flag for an inexact result. */
    private static final int SILENTLY = 8;

    private final Assembler out;
    private final Vectors vectors;
    private final int lanes;
    private final Care care;
    private boolean doubted;

    private FloatLanes(Vectors vectors, int lanes, Care care) {
        this.out = vectors.out();
        this.vectors = vectors;
        this.lanes = lanes;
        this.care = care;
    }

    /** Leaves the value in the register that it gives, or goes to {@code failed}. */
    static Vector attempt(Vectors vectors, Shortcut.Floats shortcut, Care care, Label failed) {
        FloatLanes writer = new FloatLanes(vectors, shortcut.lanes(), care);
        Vector result = new Vector(0);
        writer.evaluate(shortcut.value(), result);
        if (writer.doubted) {
            writer.out.op(VectorOpcode.MOVMSKPS, RAX, DOUBTS);
            writer.out.test(RAX, (1 << shortcut.lanes()) - 1);
            writer.out.jumpIf(Condition.NOT_EQUAL, failed);
        }
        return result;
    }

    /** It may use the registers from {@code into} up. */
    private void evaluate(FloatTerm term, Vector into) {
        if (term instanceof FloatTerm.Input input) {
            vectors.load(into, input.slot(), input.wide() ? 2 : lanes);
            if (care != Care.KEEPING) {
                doubtBetweenZeroAnd(into, input.wide(), smallestNormal(input.wide()));
            }
        } else if (term instanceof FloatTerm.FromInteger integer) {
            fromInteger(integer, into);
        } else if (term instanceof FloatTerm.Order order) {
            order(order, into);
        } else if (term instanceof FloatTerm.Applied applied) {
            List<FloatTerm> operands = applied.operands();
            for (int i = 0; i < operands.size(); i++) {
                evaluate(operands.get(i), new Vector(into.number() + i));
            }
            apply(applied.function(), operands.get(0).wide(), into);
        } else {
            out.op(PXOR, into, into, into);
        }
    }

    private void apply(FloatTerm.Function function, boolean wide, Vector a) {
        Vector b = a.next();
        switch (function) {
            case ADD -> sum(VectorOpcode.ADD, wide, a);
            case SUBTRACT -> sum(VectorOpcode.SUB, wide, a);
            case MULTIPLY -> rounded(VectorOpcode.MUL + form(wide), a, a, b, wide);
            case DIVIDE -> rounded(VectorOpcode.DIV + form(wide), a, a, b, wide);
            case SQUARE_ROOT -> rounded(VectorOpcode.SQRT + form(wide), a, a, a, wide);
            case CHANGE_PRECISION -> rounded(VectorOpcode.CVT + form(wide), a, a, a, !wide);
            case FUSED -> {
                int opcode = lanes > 1 ? VectorOpcode.FMADD231PS : VectorOpcode.FMADD231SS;
                rounded(opcode + (wide ? Opcode.WIDE : 0), a, b, b.next(), wide);
            }
            case TO_SIGNED, TO_UNSIGNED -> toInteger(function == FloatTerm.Function.TO_SIGNED, wide, a);
            case NEGATE -> out.op(PXOR, a, a, vectors.each(bits(wide), sign(wide)));
            case ABSOLUTE -> out.op(PAND, a, a, vectors.each(bits(wide), ~sign(wide)));
            case MINIMUM -> extreme(VectorOpcode.MIN, POR, wide, a);
            case MAXIMUM -> extreme(VectorOpcode.MAX, PAND, wide, a);
            case EQUAL, AT_LEAST, GREATER -> {
                doubtNans(wide, a, b);
                boolean strict = function == FloatTerm.Function.GREATER;
                compare(function == FloatTerm.Function.EQUAL ? EQUAL : strict ? GREATER : AT_LEAST, wide, a, a, b);
            }
            case NEAREST -> round(0, wide, a);
            case FLOOR -> round(1, wide, a);
            case CEILING -> round(2, wide, a);
            case TRUNCATE -> round(3, wide, a);
        }
    }

    /** A tiny sum is exact, so only flushing makes it special. */
    private void sum(int opcode, boolean wide, Vector a) {
        out.op(opcode + form(wide), a, a, a.next());
        doubtOutside(a, wide, 0, infinity(wide) - 1);
        if (care != Care.KEEPING) {
            doubtBetweenZeroAnd(a, wide, smallestNormal(wide));
        }
    }

    /** The smallest normal number may have been tiny before it was rounded, and processors differ on that. */
    private void rounded(int opcode, Vector into, Vector first, Vector second, boolean wide) {
        out.op(opcode, into, first, second);
        doubtOutside(into, wide, care == Care.FLAGGED ? 0 : smallestNormal(wide) + 1, infinity(wide) - 1);
        if (care == Care.FLAGGED) {
            doubtBetweenZeroAnd(into, wide, smallestNormal(wide) + 1);
        }
    }

    /** Of two zeros the host gives the second, so it is asked both ways round. */
    private void extreme(int opcode, int combine, boolean wide, Vector a) {
        Vector b = a.next();
        doubtNans(wide, a, b);
        out.op(opcode + form(wide), b.next(), a, b);
        out.op(opcode + form(wide), a, b, a);
        out.op(combine, a, a, b.next());
    }

    private void round(int mode, boolean wide, Vector a) {
        doubtOutside(a, wide, 0, infinity(wide));
        out.op(wide ? VectorOpcode.ROUNDPD : VectorOpcode.ROUNDPS, a, a);
        out.int8(mode + SILENTLY);
    }

    private void order(FloatTerm.Order order, Vector a) {
        boolean wide = order.a().wide();
        Vector b = a.next();
        Vector less = b.next();
        evaluate(order.a(), a);
        evaluate(order.b(), b);
        doubtNans(wide, a, b);
        compare(GREATER, wide, less, b, a);
        compare(GREATER, wide, a, a, b);
        out.op(PAND, less, less, vectors.each(32, order.less() ^ order.equal()));
        out.op(PAND, a, a, vectors.each(32, order.greater() ^ order.equal()));
        out.op(PXOR, a, a, less);
        out.op(PXOR, a, a, vectors.each(32, order.equal()));
    }

    private void compare(int predicate, boolean wide, Vector into, Vector a, Vector b) {
        out.op(VectorOpcode.CMP + form(wide), into, a, b);
        out.int8(predicate);
    }

    private void fromInteger(FloatTerm.FromInteger integer, Vector into) {
        if (lanes == 1) {
            out.op(
                    integer.signed() ? Opcode.MOVSXD : Opcode.MOV,
                    RAX,
                    vectors.homes().ofBulk(integer.slot()));
            out.op(PXOR, into, into, into);
            out.op(Opcode.WIDE + VectorOpcode.CVTSI2 + form(integer.wide()), into, into, RAX);
            return;
        }
        vectors.load(into, integer.slot(), lanes);
        if (!integer.signed()) {
            doubt(into);
        }
        out.op(VectorOpcode.CVTDQ2PS, into, into);
    }

    /** One number is converted to 64 bits, which leaves room for all unsigned words. */
    private void toInteger(boolean signed, boolean wide, Vector a) {
        double limit = signed || lanes > 1 ? 0x1p31 : 0x1p32;
        doubtOutside(
                a, wide, 0, (wide ? Double.doubleToRawLongBits(limit) : Float.floatToRawIntBits((float) limit)) - 1);
        if (!signed) {
            out.op(PXOR, SPARE, SPARE, SPARE);
            out.op(wide ? VectorOpcode.PCMPGTQ : VectorOpcode.PCMPGTD, SPARE, SPARE, a);
            doubt(SPARE);
        }
        if (lanes == 1) {
            out.op(Opcode.WIDE + VectorOpcode.CVTT2SI + form(wide), RAX, a);
            out.op(VectorOpcode.MOVD, a, RAX);
        } else {
            out.op(VectorOpcode.CVTTPS2DQ, a, a);
        }
    }

    private void doubtNans(boolean wide, Vector a, Vector b) {
        doubtOutside(a, wide, 0, infinity(wide));
        doubtOutside(b, wide, 0, infinity(wide));
    }

    /** The range that is not doubted runs from {@code limit} up, and round to zero. */
    private void doubtBetweenZeroAnd(Vector number, boolean wide, long limit) {
        doubtOutside(number, wide, limit, 0);
    }

    /** Doubts a magnitude whose bits are not from {@code least} to {@code most}. Doubling them drops the sign. */
    private void doubtOutside(Vector number, boolean wide, long least, long most) {
        int bits = bits(wide);
        out.op(VectorOpcode.padd(bits), SPARE, number, number);
        out.op(VectorOpcode.padd(bits), SPARE, SPARE, vectors.each(bits, sign(wide) - (2 * least)));
        Constant highest = vectors.each(bits, sign(wide) + (2 * (most - least)));
        out.op(wide ? VectorOpcode.PCMPGTQ : VectorOpcode.PCMPGTD, doubted ? SPARE : DOUBTS, SPARE, highest);
        if (doubted) {
            doubt(SPARE);
        }
        doubted = true;
    }

    private void doubt(Vector signs) {
        out.op(POR, DOUBTS, doubted ? DOUBTS : signs, signs);
        doubted = true;
    }

    private int form(boolean wide) {
        return wide ? VectorOpcode.ONE_DOUBLE : lanes == 1 ? VectorOpcode.ONE_SINGLE : VectorOpcode.FOUR_SINGLES;
    }

    private static int bits(boolean wide) {
        return wide ? 64 : 32;
    }

    private static long sign(boolean wide) {
        return 1L << (bits(wide) - 1);
    }

    private static long smallestNormal(boolean wide) {
        return wide ? 1L << 52 : 1L << 23;
    }

    private static long infinity(boolean wide) {
        return sign(wide) - smallestNormal(wide);
    }
}
