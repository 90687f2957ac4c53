package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Estimates;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;

/** What Advanced SIMD does in an integer lane. Long, wide, pairwise and by-scalar forms share the plain form's. */
enum IntegerFunction {
    ADD,
    SUBTRACT,
    HALVING_ADD,
    ROUNDING_HALVING_ADD,
    HALVING_SUBTRACT,
    SATURATING_ADD,
    SATURATING_SUBTRACT,
    ADD_HIGH,
    ROUNDING_ADD_HIGH,
    SUBTRACT_HIGH,
    ROUNDING_SUBTRACT_HIGH,
    GREATER,
    AT_LEAST,
    EQUAL,
    TEST,
    MAXIMUM,
    MINIMUM,
    DIFFERENCE,
    ADD_DIFFERENCE,
    ABSOLUTE,
    SATURATING_ABSOLUTE,
    LEADING_SIGNS,
    LEADING_ZEROS,
    COUNT_ONES,
    SUM_HALVES,
    ADD_SUM_OF_HALVES,
    SHIFT,
    ROUNDING_SHIFT,
    SATURATING_SHIFT,
    SATURATING_ROUNDING_SHIFT,
    // The rest use the multiplier.
    MULTIPLY,
    ADD_PRODUCT,
    SUBTRACT_PRODUCT,
    POLYNOMIAL_MULTIPLY,
    DOUBLING_HIGH,
    ROUNDING_DOUBLING_HIGH,
    DOUBLING_MULTIPLY,
    ADD_DOUBLED,
    SUBTRACT_DOUBLED,
    RECIPROCAL,
    RECIPROCAL_ROOT;

    Cost cost() {
        return compareTo(MULTIPLY) >= 0 ? Cost.FLOAT_MULTIPLY : Cost.FLOAT_MOVE;
    }

    void emit(Insn insn, IntegerVector d, IntegerVector n, IntegerVector m) {
        Vector target = d.register();
        boolean accumulates = switch (this) {
            case ADD_DIFFERENCE, ADD_SUM_OF_HALVES, ADD_PRODUCT, SUBTRACT_PRODUCT, ADD_DOUBLED, SUBTRACT_DOUBLED ->
                true;
            default -> false;
        };
        if (accumulates) {
            target.read(insn);
        }
        int bits = d.type().bits();
        int first = insn.ir().size();
        if (bits > 32 || !isPlain()) {
            d.compute(insn, onLanes(d.type(), accumulates ? -1 : 0), n, m);
        } else if ((this == ADD || this == SUBTRACT)
                && bits < 32
                && bits == m.type().bits()) {
            int flip = this == ADD ? 0 : -1;
            target.set(
                    insn,
                    i -> add(
                                    d.type(),
                                    n.register().word(i).apply(Op.XOR, flip),
                                    m.register().word(i))
                            .apply(Op.XOR, flip));
        } else {
            d.express(insn, (a, b, old) -> inOneLane(m.type(), a, b, old), n, m);
        }
        if (hasFormula(bits, m.type().bits())) {
            d.summarise(insn, first, (a, b, old) -> inOneLane(m.type(), a, b, old), saturates(), n, m);
        }
    }

    /** Whether {@link #inOneLane} holds for a result and a second operand of these sizes. */
    private boolean hasFormula(int result, int operand) {
        return switch (this) {
            case ADD, SUBTRACT, MULTIPLY, ADD_PRODUCT, SUBTRACT_PRODUCT -> true;
            case ADD_HIGH, ROUNDING_ADD_HIGH, SUBTRACT_HIGH, ROUNDING_SUBTRACT_HIGH -> true;
            case ABSOLUTE, SUM_HALVES, ADD_SUM_OF_HALVES -> result <= 32;
            default -> saturates() ? operand <= 16 : isPlain() && result <= 32;
        };
    }

    /** Of the functions that saturate, these do so only at the end. */
    private boolean saturates() {
        return switch (this) {
            case SATURATING_ADD, SATURATING_SUBTRACT, SATURATING_ABSOLUTE, DOUBLING_HIGH, ROUNDING_DOUBLING_HIGH ->
                true;
            default -> false;
        };
    }

    private boolean rounds() {
        return switch (this) {
            case ROUNDING_HALVING_ADD, ROUNDING_ADD_HIGH, ROUNDING_SUBTRACT_HIGH, ROUNDING_DOUBLING_HIGH -> true;
            case ROUNDING_SHIFT, SATURATING_ROUNDING_SHIFT -> true;
            default -> false;
        };
    }

    private boolean subtracts() {
        return switch (this) {
            case SUBTRACT, HALVING_SUBTRACT, SATURATING_SUBTRACT, SUBTRACT_HIGH, ROUNDING_SUBTRACT_HIGH -> true;
            case SUBTRACT_PRODUCT, SUBTRACT_DOUBLED -> true;
            default -> false;
        };
    }

    /** Adds the lanes of two words. The top bits are left out of the sum, so that no carry crosses lanes. */
    static Expr add(Element type, Expr a, Expr b) {
        int tops = type.inEachLane(1L << (type.bits() - 1));
        return type.bits() == 32
                ? a.plus(b)
                : a.and(~tops).plus(b.and(~tops)).xor(a.xor(b).and(tops));
    }

    /** Whether it is short in IR, for a result of up to 32 bits. */
    private boolean isPlain() {
        return switch (this) {
            case ADD, SUBTRACT, HALVING_ADD, ROUNDING_HALVING_ADD, HALVING_SUBTRACT, DIFFERENCE, ADD_DIFFERENCE -> true;
            case MULTIPLY, ADD_PRODUCT, SUBTRACT_PRODUCT, GREATER, AT_LEAST, EQUAL, TEST, MAXIMUM, MINIMUM -> true;
            default -> false;
        };
    }

    /** {@code type} is the operands'. The result is not yet saturated. */
    private Expr inOneLane(Element type, Expr a, Expr b, Expr old) {
        Expr atLeast = atLeast(type, a, b);
        Expr halfOfChanges = a.xor(b).apply(type.signed() ? Op.SHIFT_RIGHT_SIGNED : Op.SHIFT_RIGHT, 1);
        int half = type.bits() / 2;
        Expr rounding = Expr.of(rounds() ? 1 : 0);
        return switch (this) {
            case ADD, SATURATING_ADD -> a.plus(b);
            case SUBTRACT, SATURATING_SUBTRACT -> a.minus(b);
            case ADD_HIGH, ROUNDING_ADD_HIGH -> shifted(a.plus(b), half, rounding);
            case SUBTRACT_HIGH, ROUNDING_SUBTRACT_HIGH -> shifted(a.minus(b), half, rounding);
            case DOUBLING_HIGH, ROUNDING_DOUBLING_HIGH -> shifted(a.apply(Op.MULTIPLY, b), type.bits() - 1, rounding);
            case ABSOLUTE, SATURATING_ABSOLUTE ->
                Intrinsic.MAXIMUM.of(b, Expr.of(0).minus(b));
            case SUM_HALVES -> b.field(0, half, type.signed()).plus(b.field(half, half, type.signed()));
            case ADD_SUM_OF_HALVES -> old.plus(SUM_HALVES.inOneLane(type, a, b, old));
            case HALVING_ADD -> a.and(b).plus(halfOfChanges);
            case ROUNDING_HALVING_ADD -> a.or(b).minus(halfOfChanges);
            case HALVING_SUBTRACT -> halfOfChanges.minus(a.not().and(b));
            case DIFFERENCE -> b.minus(a).xor(atLeast).minus(atLeast);
            case ADD_DIFFERENCE -> old.plus(DIFFERENCE.inOneLane(type, a, b, old));
            case MULTIPLY -> a.apply(Op.MULTIPLY, b);
            case ADD_PRODUCT -> old.plus(a.apply(Op.MULTIPLY, b));
            case SUBTRACT_PRODUCT -> old.minus(a.apply(Op.MULTIPLY, b));
            case GREATER -> atLeast(type, b, a).not();
            case AT_LEAST -> atLeast;
            case EQUAL -> Expr.of(0).minus(a.apply(Op.EQUAL, b));
            case TEST -> a.and(b).apply(Op.EQUAL, 0).plus(-1);
            case MAXIMUM -> b.xor(a.xor(b).and(atLeast));
            case MINIMUM -> a.xor(a.xor(b).and(atLeast));
            default -> throw new IllegalStateException(this + " has no form in IR");
        };
    }

    /** It adds {@code rounding}, which is 0 or 1, at the last bit that it drops. */
    private static Expr shifted(Expr value, int count, Expr rounding) {
        return rounding.equals(Expr.of(0))
                ? value.shiftRightSigned(count)
                : value.shiftRightSigned(count - 1).plus(rounding).shiftRightSigned(1);
    }

    /** All ones or all zeros. */
    private static Expr atLeast(Element type, Expr first, Expr second) {
        return type.bits() < 32
                ? first.minus(second).not().shiftRightSigned(31)
                : first.apply(type.signed() ? Op.LESS : Op.LESS_UNSIGNED, second)
                        .plus(-1);
    }

    /** {@code type} is the result's, and {@code kept} masks the old value. */
    private IntegerVector.Lane onLanes(Element type, long kept) {
        int bits = type.bits();
        long one = rounds() ? 1 : 0;
        long sign = subtracts() ? -1 : 1;
        return switch (this) {
            case ADD, SUBTRACT -> (a, b, old, s) -> a + sign * b;
            case SATURATING_ADD -> (a, b, old, s) -> type.saturatingAdd(a, b, s);
            case SATURATING_SUBTRACT -> (a, b, old, s) -> type.saturatingSubtract(a, b, s);
            case ADD_HIGH, ROUNDING_ADD_HIGH, SUBTRACT_HIGH, ROUNDING_SUBTRACT_HIGH ->
                (a, b, old, s) -> (a + sign * b + (one << (bits - 1))) >> bits;
            case DIFFERENCE, ADD_DIFFERENCE -> (a, b, old, s) -> (old & kept) + Math.abs(a - b);
            case ABSOLUTE -> (a, b, old, s) -> Math.abs(b);
            case SATURATING_ABSOLUTE -> (a, b, old, s) -> type.clamp(Math.abs(b), s);
            case LEADING_SIGNS -> (a, b, old, s) -> Long.numberOfLeadingZeros(b ^ (b >> 63)) - (65L - bits);
            case LEADING_ZEROS -> (a, b, old, s) -> Long.numberOfLeadingZeros(b & type.mask()) - (64L - bits);
            case COUNT_ONES -> (a, b, old, s) -> Long.bitCount(b & 0xFF);
            case SUM_HALVES, ADD_SUM_OF_HALVES -> {
                Element half = new Element(bits / 2, type.signed());
                yield (a, b, old, s) -> (old & kept) + half.at(b, 0) + half.at(b, 1);
            }
            case SHIFT, ROUNDING_SHIFT, SATURATING_SHIFT, SATURATING_ROUNDING_SHIFT -> {
                Shifter shifter = new Shifter(type, type, rounds(), this != SHIFT && this != ROUNDING_SHIFT);
                yield (a, b, old, s) -> (byte) a < 0 ? shifter.right(b, -(byte) a, s) : shifter.left(b, (byte) a, s);
            }
            case MULTIPLY, ADD_PRODUCT, SUBTRACT_PRODUCT -> (a, b, old, s) -> (old & kept) + sign * a * b;
            case POLYNOMIAL_MULTIPLY -> (a, b, old, s) -> polynomialProduct(a & 0xFF, b);
            case DOUBLING_HIGH, ROUNDING_DOUBLING_HIGH ->
                (a, b, old, s) -> type.clamp((a * b + (one << (bits - 2))) >> (bits - 1), s);
            case DOUBLING_MULTIPLY, ADD_DOUBLED, SUBTRACT_DOUBLED ->
                (a, b, old, s) -> type.saturatingAdd(old & kept, sign * type.saturatingAdd(a * b, a * b, s), s);
            case RECIPROCAL -> (a, b, old, s) -> Estimates.unsignedReciprocal(b);
            case RECIPROCAL_ROOT -> (a, b, old, s) -> Estimates.unsignedReciprocalRoot(b);
            default -> throw new IllegalStateException(this + " is always IR");
        };
    }

    private static long polynomialProduct(long a, long b) {
        long product = 0;
        for (int i = 0; i < 8; i++) {
            product ^= a * (b & (1L << i));
        }
        return product;
    }
}
