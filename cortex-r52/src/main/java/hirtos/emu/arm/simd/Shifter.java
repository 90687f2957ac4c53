package hirtos.emu.arm.simd;

/** Shifts a lane by any count from zero up, into a lane of the same or another type. */
record Shifter(Element from, Element to, boolean rounds, boolean saturates) {
    long left(long value, int count, int[] slots) {
        long shifted = count < 64 ? value << count : 0;
        if (!saturates || value == 0) {
            return shifted;
        }
        boolean negative = from.signed() && value < 0;
        boolean fits = to.shiftRight(to.at(shifted, 0), count) == value && (to.signed() || !negative);
        return fits ? shifted : to.saturate(negative, slots);
    }

    long right(long value, int count, int[] slots) {
        long shifted = from.shiftRight(value, count) + (rounds ? from.shiftRight(value, count - 1) & 1 : 0);
        if (!saturates || to.bits() == from.bits() || to.at(shifted, 0) == shifted) {
            return shifted;
        }
        return to.saturate(from.signed() && shifted < 0, slots);
    }
}
