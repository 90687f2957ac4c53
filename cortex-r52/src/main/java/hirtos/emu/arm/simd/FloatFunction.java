package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Estimates;
import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Operation;
import java.util.Locale;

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
        for (int i = 0; i < d.words(); i++) {
            insn.ir().operate(on(STANDARD, d.single(i), n.single(i), m.single(i)));
        }
    }

    /** A lambda is linked only when a program first uses its instruction. */
    Operation on(FloatUnit unit, Vector d, Vector n, Vector m) {
        long sign = unit.format().sign();
        long product = this == VNMUL || this == VMLS || this == VNMLA || this == VFMS || this == VFNMA ? sign : 0;
        long addend = this == VNMLA || this == VNMLS || this == VFNMA || this == VFNMS ? sign : 0;
        long kept = this == VABD || this == VACGE || this == VACGT ? ~sign : -1;
        return switch (this) {
            case VADD -> s -> d.put(s, unit.add(n.get(s), m.get(s), s));
            case VSUB, VABD -> s -> d.put(s, unit.subtract(n.get(s), m.get(s), s) & kept);
            case VMUL, VNMUL -> s -> d.put(s, unit.multiply(n.get(s), m.get(s), s) ^ product);
            case VDIV -> s -> d.put(s, unit.divide(n.get(s), m.get(s), s));
            case VMLA, VMLS, VNMLA, VNMLS ->
                s -> d.put(s, unit.add(d.get(s) ^ addend, unit.multiply(n.get(s), m.get(s), s) ^ product, s));
            case VFMA, VFMS, VFNMA, VFNMS ->
                s -> d.put(s, unit.fusedMultiplyAdd(d.get(s) ^ addend, n.get(s) ^ product, m.get(s), s));
            case VMAX, VMIN, VMAXNM, VMINNM -> {
                boolean maximum = this == VMAX || this == VMAXNM;
                boolean numbers = this == VMAXNM || this == VMINNM;
                yield s -> d.put(s, unit.extreme(n.get(s), m.get(s), maximum, numbers, s));
            }
            case VCEQ, VCGE, VCGT, VACGE, VACGT -> {
                boolean greater = this != VCEQ;
                boolean equal = this != VCGT && this != VACGT;
                yield s -> {
                    int order = unit.compare(n.get(s) & kept, m.get(s) & kept, greater, s);
                    d.put(s, (greater && order == FloatUnit.GREATER) || (equal && order == FloatUnit.EQUAL) ? -1 : 0);
                };
            }
            case VRECPS -> s -> d.put(s, Estimates.reciprocalStep(unit, n.get(s), m.get(s), s));
            case VRSQRTS -> s -> d.put(s, Estimates.reciprocalRootStep(unit, n.get(s), m.get(s), s));
        };
    }
}
