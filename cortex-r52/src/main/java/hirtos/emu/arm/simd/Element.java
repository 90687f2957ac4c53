package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Fpscr;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;

/** The type of an integer lane. A value is extended to a long, so an unsigned one of 64 bits may look negative. */
record Element(int bits, boolean signed) {
    /** The type that fields {@code s} and {@code U} name. */
    static Element of(Insn insn) {
        return of(insn, 8 << insn.field('s'));
    }

    /** The size is shown as {@code w}, and twice the size as {@code W}. */
    static Element of(Insn insn, int bits) {
        insn.show("w", bits);
        insn.show("W", 2 * bits);
        return new Element(bits, !insn.is('U'));
    }

    Element doubled() {
        return new Element(2 * bits, signed);
    }

    /** Lane {@code index} of a doubleword. */
    long at(long lanes, int index) {
        return signed ? lanes << (64 - bits - index * bits) >> (64 - bits) : (lanes >>> (index * bits)) & mask();
    }

    long mask() {
        return -1L >>> (64 - bits);
    }

    /** A word with the low bits of {@code value} in each lane. */
    int inEachLane(long value) {
        return (int) ((value & mask()) * (0xFFFF_FFFFL / mask()));
    }

    /** For any count from zero up. */
    long shiftRight(long value, int count) {
        return signed ? value >> Math.min(count, 63) : count < 64 ? value >>> count : 0;
    }

    /** The least or the greatest value, for a result beyond it. */
    long saturate(boolean below, int[] slots) {
        slots[Slots.FPSCR] |= Fpscr.SATURATED;
        long greatest = signed ? mask() >>> 1 : mask();
        return below ? ~greatest : greatest;
    }

    /** For a type of less than 64 bits. */
    long clamp(long value, int[] slots) {
        return at(value, 0) == value ? value : saturate(value < 0, slots);
    }

    long saturatingAdd(long a, long b, int[] slots) {
        long sum = a + b;
        if (bits < 64) {
            return clamp(sum, slots);
        }
        boolean overflows = signed ? ((a ^ sum) & (b ^ sum)) < 0 : Long.compareUnsigned(sum, a) < 0;
        return overflows ? saturate(signed && a < 0, slots) : sum;
    }

    long saturatingSubtract(long a, long b, int[] slots) {
        long difference = a - b;
        if (bits < 64) {
            return clamp(difference, slots);
        }
        boolean overflows = signed ? ((a ^ b) & (a ^ difference)) < 0 : Long.compareUnsigned(a, b) < 0;
        return overflows ? saturate(!signed || a < 0, slots) : difference;
    }
}
