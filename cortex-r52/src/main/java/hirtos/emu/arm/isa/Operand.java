package hirtos.emu.arm.isa;

import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Expr;
import org.jspecify.annotations.Nullable;

/**
 * A second operand, which is shown as {@code {operand}}.
 *
 * @param carry the shifter's carry out, if it has one
 */
record Operand(Expr value, @Nullable Expr carry) {
    /** The text of a register and its shift by a constant. */
    private record Shifted(int register, Shift shift, int count) {
        @Override
        public String toString() {
            String how = shift == Shift.ROR && count == 0 ? ", rrx" : count == 0 ? "" : ", " + shift + " #" + count;
            return Slots.nameOf(register) + how;
        }
    }

    /** Field {@code i} times any field {@code x}. */
    static Operand immediate(Insn insn) {
        return constant(insn, insn.field('i') * Math.max(1, insn.field('x')), false);
    }

    /** The twelve bits {@code i}, expanded as the instruction set does. */
    static Operand expanded(Insn insn) {
        int bits = insn.field('i');
        int low = bits & 0xFF;
        if (!insn.isThumb()) {
            return constant(insn, Integer.rotateRight(low, 2 * (bits >> 8)), bits > 0xFF);
        }
        if (bits >= 0x400) {
            return constant(insn, Integer.rotateRight(low | 0x80, bits >> 7), true);
        }
        insn.toleratedIf(bits > 0xFF && low == 0);
        int[] repeats = {1, 0x0001_0001, 0x0100_0100, 0x0101_0101};
        return constant(insn, low * repeats[bits >> 8], false);
    }

    private static Operand constant(Insn insn, int value, boolean rotated) {
        insn.show("operand", value >= 0 && value < 0x1_0000 ? "#" + value : "#" + Hex.of(value));
        return new Operand(Expr.of(value), rotated ? Expr.of(value >>> 31) : null);
    }

    /** Register {@code m} with shift {@code y} by {@code i}. Where field {@code p} is set it may be the PC. */
    static Operand shifted(Insn insn) {
        Expr value = insn.is('p') ? insn.register(insn.field('m')) : insn.get('m');
        Shift shift = Shift.of(insn.field('y'));
        int count = insn.field('i') == 0 && (shift == Shift.LSR || shift == Shift.ASR) ? 32 : insn.field('i');
        insn.show("operand", new Shifted(insn.field('m'), shift, count));
        insn.show("shift", shift);
        insn.show("count", count);
        if (shift == Shift.LSL && count == 0) {
            return new Operand(value, null);
        }
        insn.usage().readsEarly |= insn.usage().reads & 1 << insn.field('m') & ~(1 << Usage.FLAGS);
        if (count == 0) {
            return new Operand(
                    value.shiftRight(1).or(insn.readFlags(Flags.carry()).shiftLeft(31)), value.and(1));
        }
        return new Operand(shift.by(value, count), value.field(shift == Shift.LSL ? 32 - count : count - 1, 1, false));
    }

    /** Register {@code m} with shift {@code y} by register {@code s}. */
    static Operand shiftedByRegister(Insn insn) {
        Shift shift = Shift.of(insn.field('y'));
        Expr value = insn.get('m');
        Expr count = insn.get('s');
        insn.usage().readsEarly |= 1 << insn.field('m') | 1 << insn.field('s');
        insn.show("shift", shift);
        return new Operand(shift.of(value, count), shift.carry(value, count, Flags.carry()));
    }
}
