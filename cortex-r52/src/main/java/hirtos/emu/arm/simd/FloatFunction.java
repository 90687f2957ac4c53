package hirtos.emu.arm.simd;

import static hirtos.emu.core.ir.FloatTerm.Function.ABSOLUTE;
import static hirtos.emu.core.ir.FloatTerm.Function.ADD;
import static hirtos.emu.core.ir.FloatTerm.Function.AT_LEAST;
import static hirtos.emu.core.ir.FloatTerm.Function.DIVIDE;
import static hirtos.emu.core.ir.FloatTerm.Function.EQUAL;
import static hirtos.emu.core.ir.FloatTerm.Function.FUSED;
import static hirtos.emu.core.ir.FloatTerm.Function.GREATER;
import static hirtos.emu.core.ir.FloatTerm.Function.MAXIMUM;
import static hirtos.emu.core.ir.FloatTerm.Function.MINIMUM;
import static hirtos.emu.core.ir.FloatTerm.Function.MULTIPLY;
import static hirtos.emu.core.ir.FloatTerm.Function.NEGATE;
import static hirtos.emu.core.ir.FloatTerm.Function.SUBTRACT;

import hirtos.emu.arm.fp.Estimates;
import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Bulk;
import hirtos.emu.core.ir.FloatTerm;
import hirtos.emu.core.ir.Operation;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What floating point does with two operands, as a scalar or in each lane. Each has its instruction's name. */
enum FloatFunction {
    VADD,
    VSUB,
    VABD,
    VMUL,
    VNMUL,
    VDIV,
    VMLA,
    VMLS,
    VNMLA,
    VNMLS,
    VFMA,
    VFMS,
    VFNMA,
    VFNMS,
    VMAX,
    VMIN,
    VMAXNM,
    VMINNM,
    VCEQ,
    VCGE,
    VCGT,
    VACGE,
    VACGT,
    VRECPS,
    VRSQRTS;

    static final FloatUnit SINGLE = new FloatUnit(Format.SINGLE, Slots.FPSCR, false);
    static final FloatUnit DOUBLE = new FloatUnit(Format.DOUBLE, Slots.FPSCR, false);
    static final FloatUnit STANDARD = new FloatUnit(Format.SINGLE, Slots.FPSCR, true);

    private static final long WORD = 0xFFFF_FFFFL;

    String mnemonic() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean accumulates() {
        return compareTo(VMLA) >= 0 && compareTo(VFNMS) <= 0;
    }

    Cost cost() {
        if (accumulates() || this == VRECPS || this == VRSQRTS) {
            return Cost.FLOAT_MULTIPLY_ADD;
        }
        return this == VMUL || this == VNMUL ? Cost.FLOAT_MULTIPLY : Cost.FLOAT_ADD;
    }

    void inEachLane(Insn insn, Vector d, Vector n, Vector m) {
        if (accumulates()) {
            d.read(insn);
        }
        IntegerVector.Lane lane = on(STANDARD);
        int count = d.words();
        int target = d.slot();
        int first = n.slot();
        int second = m.slot();
        d.compute(insn, STANDARD, term(STANDARD, d, n, m), s -> {
            for (int i = 0; i < count; i++) {
                long a = Bulk.get(s, first + i) & WORD;
                long b = Bulk.get(s, second + i) & WORD;
                Bulk.set(s, target + i, (int) lane.apply(a, b, Bulk.get(s, target + i) & WORD, s));
            }
        });
    }

    void asScalar(Insn insn, FloatUnit unit, Vector d, Vector n, Vector m) {
        IntegerVector.Lane lane = on(unit);
        Operation operation = accumulates()
                ? s -> d.put(s, lane.apply(n.get(s), m.get(s), d.get(s), s))
                : s -> d.put(s, lane.apply(n.get(s), m.get(s), 0, s));
        d.compute(insn, unit, term(unit, d, n, m), operation);
    }

    private boolean negatesProduct() {
        return this == VNMUL || this == VMLS || this == VNMLA || this == VFMS || this == VFNMA;
    }

    private boolean negatesAddend() {
        return this == VNMLA || this == VNMLS || this == VFNMA || this == VFNMS;
    }

    private @Nullable FloatTerm term(FloatUnit unit, Vector d, Vector n, Vector m) {
        FloatTerm a = negatesProduct() ? NEGATE.of(n.term(unit)) : n.term(unit);
        FloatTerm b = m.term(unit);
        FloatTerm old = negatesAddend() ? NEGATE.of(d.term(unit)) : d.term(unit);
        return switch (this) {
            case VADD -> ADD.of(a, b);
            case VSUB -> SUBTRACT.of(a, b);
            case VABD -> ABSOLUTE.of(SUBTRACT.of(a, b));
            case VMUL, VNMUL -> MULTIPLY.of(a, b);
            case VDIV -> DIVIDE.of(a, b);
            case VMLA, VMLS, VNMLA, VNMLS -> ADD.of(old, MULTIPLY.of(a, b));
            case VFMA, VFMS, VFNMA, VFNMS -> FUSED.of(old, a, b);
            case VMAX, VMAXNM -> MAXIMUM.of(a, b);
            case VMIN, VMINNM -> MINIMUM.of(a, b);
            case VCEQ -> EQUAL.of(a, b);
            case VCGE -> AT_LEAST.of(a, b);
            case VCGT -> GREATER.of(a, b);
            case VACGE -> AT_LEAST.of(ABSOLUTE.of(a), ABSOLUTE.of(b));
            case VACGT -> GREATER.of(ABSOLUTE.of(a), ABSOLUTE.of(b));
            case VRECPS, VRSQRTS -> null;
        };
    }

    /** A lambda is linked only when a program first uses its instruction. */
    private IntegerVector.Lane on(FloatUnit unit) {
        long sign = unit.format().sign();
        long product = negatesProduct() ? sign : 0;
        long addend = negatesAddend() ? sign : 0;
        long kept = this == VABD || this == VACGE || this == VACGT ? ~sign : -1;
        return switch (this) {
            case VADD -> (a, b, old, s) -> unit.add(a, b, s);
            case VSUB, VABD -> (a, b, old, s) -> unit.subtract(a, b, s) & kept;
            case VMUL, VNMUL -> (a, b, old, s) -> unit.multiply(a, b, s) ^ product;
            case VDIV -> (a, b, old, s) -> unit.divide(a, b, s);
            case VMLA, VMLS, VNMLA, VNMLS ->
                (a, b, old, s) -> unit.add(old ^ addend, unit.multiply(a, b, s) ^ product, s);
            case VFMA, VFMS, VFNMA, VFNMS -> (a, b, old, s) -> unit.fusedMultiplyAdd(old ^ addend, a ^ product, b, s);
            case VMAX, VMIN, VMAXNM, VMINNM -> {
                boolean maximum = this == VMAX || this == VMAXNM;
                boolean numbers = this == VMAXNM || this == VMINNM;
                yield (a, b, old, s) -> unit.extreme(a, b, maximum, numbers, s);
            }
            case VCEQ, VCGE, VCGT, VACGE, VACGT -> {
                boolean greater = this != VCEQ;
                boolean equal = this != VCGT && this != VACGT;
                yield (a, b, old, s) -> {
                    int order = unit.compare(a & kept, b & kept, greater, s);
                    return (greater && order == FloatUnit.GREATER) || (equal && order == FloatUnit.EQUAL) ? -1 : 0;
                };
            }
            case VRECPS -> (a, b, old, s) -> Estimates.reciprocalStep(unit, a, b, s);
            case VRSQRTS -> (a, b, old, s) -> Estimates.reciprocalRootStep(unit, a, b, s);
        };
    }
}
