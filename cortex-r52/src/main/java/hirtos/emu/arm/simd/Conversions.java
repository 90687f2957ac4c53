package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Fixed;
import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.fp.Rounding;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Operation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Conversions and roundings, as a scalar or in one lane. A null rounding mode means the FPSCR's. */
final class Conversions {
    private static final List<Rounding> DIRECTED =
            List.of(Rounding.TIES_AWAY, Rounding.NEAREST, Rounding.UP, Rounding.DOWN);

    private Conversions() {}

    /** The mode that field {@code r} names, whose letter is shown under the same name. */
    static Rounding directed(Insn insn) {
        insn.show("r", "anpm".charAt(insn.field('r')));
        return DIRECTED.get(insn.field('r'));
    }

    static Operation toIntegral(FloatUnit unit, Vector d, Vector m, @Nullable Rounding rounding, boolean exact) {
        return s -> d.put(s, unit.roundToIntegral(m.get(s), orCurrent(rounding, s), exact, s));
    }

    /** A D register gets the result extended. */
    static Operation toFixed(FloatUnit unit, Vector d, Vector m, Fixed type, @Nullable Rounding rounding) {
        long mask = type.minimum() < 0 ? -1 : 0xFFFF_FFFFL;
        return s -> d.put(s, unit.toFixed(m.get(s), type, orCurrent(rounding, s), s) & mask);
    }

    static Operation fromFixed(FloatUnit unit, Vector d, Vector m, Fixed type, boolean nearest) {
        return s -> d.put(s, unit.fromFixed((int) m.get(s), type, nearest, s));
    }

    /** From the format {@code from}, {@code shift} bits up in {@code m}. */
    static Operation toFormat(FloatUnit unit, Vector d, Vector m, Format from, int shift) {
        long mask = -1L >>> (64 - from.width());
        return s -> d.put(s, unit.convert(from, m.get(s) >>> shift & mask, s));
    }

    /** Sets one halfword of {@code d}. */
    static void toHalf(Insn insn, FloatUnit from, Vector d, int index, Vector m) {
        FloatUnit half = new FloatUnit(Format.HALF, Slots.FPSCR, from.standard());
        insn.ir().operate(toFormat(half, Vector.scratch(0, 1), m, from.format(), 0));
        d.setElement(insn, index, 16, Vector.scratch(0, 1).word(0));
    }

    private static Rounding orCurrent(@Nullable Rounding rounding, int[] slots) {
        return rounding == null ? Rounding.of(slots[Slots.FPSCR]) : rounding;
    }
}
