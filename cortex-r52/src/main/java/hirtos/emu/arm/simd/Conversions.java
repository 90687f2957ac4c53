package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Fixed;
import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.fp.Rounding;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.FloatTerm;
import hirtos.emu.core.ir.Operation;
import java.util.List;
import java.util.function.BiFunction;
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

    /** With field {@code X} set, a change is inexact. */
    static void toIntegral(Insn insn, FloatUnit unit, Vector d, Vector m, @Nullable Rounding rounding) {
        boolean exact = insn.is('X');
        FloatTerm.Function function = exact || rounding == null ? null : wholeNumber(rounding);
        d.compute(
                insn,
                unit,
                function == null ? null : function.of(m.term(unit)),
                inEachLane(
                        unit,
                        d,
                        m,
                        (to, from) ->
                                s -> to.put(s, unit.roundToIntegral(from.get(s), orCurrent(rounding, s), exact, s))));
    }

    private static FloatTerm.@Nullable Function wholeNumber(Rounding rounding) {
        return switch (rounding) {
            case NEAREST -> FloatTerm.Function.NEAREST;
            case UP -> FloatTerm.Function.CEILING;
            case DOWN -> FloatTerm.Function.FLOOR;
            case ZERO -> FloatTerm.Function.TRUNCATE;
            case TIES_AWAY -> null;
        };
    }

    /** A scalar in a D register gets the result extended. */
    static void toFixed(Insn insn, FloatUnit unit, Vector d, Vector m, Fixed type, @Nullable Rounding rounding) {
        boolean signed = type.minimum() < 0;
        long mask = signed ? -1 : 0xFFFF_FFFFL;
        FloatTerm.Function function = signed ? FloatTerm.Function.TO_SIGNED : FloatTerm.Function.TO_UNSIGNED;
        boolean isPlain = type.isWord() && rounding == Rounding.ZERO && (unit.standard() || d.words() == 1);
        d.compute(
                insn,
                unit,
                isPlain ? function.of(m.term(unit)) : null,
                inEachLane(
                        unit,
                        d,
                        m,
                        (to, from) ->
                                s -> to.put(s, unit.toFixed(from.get(s), type, orCurrent(rounding, s), s) & mask)));
    }

    static void fromFixed(Insn insn, FloatUnit unit, Vector d, Vector m, Fixed type, boolean nearest) {
        FloatTerm value = type.isWord() ? new FloatTerm.FromInteger(m.slot(), type.minimum() < 0, unit.wide()) : null;
        d.compute(
                insn,
                unit,
                value,
                inEachLane(
                        unit, d, m, (to, from) -> s -> to.put(s, unit.fromFixed((int) from.get(s), type, nearest, s))));
    }

    /** Only Advanced SIMD has more than one. */
    static Operation[] inEachLane(FloatUnit unit, Vector d, Vector m, BiFunction<Vector, Vector, Operation> lane) {
        if (!unit.standard()) {
            return new Operation[] {lane.apply(d, m)};
        }
        Operation[] operations = new Operation[d.words()];
        for (int i = 0; i < operations.length; i++) {
            operations[i] = lane.apply(d.single(i), m.single(i));
        }
        return operations;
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
