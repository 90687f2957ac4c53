package hirtos.emu.arm.fp;

/** A fixed-point type: whole numbers from {@code minimum} to {@code maximum}, of which {@code scale} stands for one. */
public record Fixed(long minimum, long maximum, double scale) {
    public static Fixed of(int width, boolean signed, int fractionBits) {
        long minimum = signed ? -(1L << (width - 1)) : 0;
        return new Fixed(minimum, minimum + (1L << width) - 1, (double) (1L << fractionBits));
    }

    /** Whether it is an integer of 32 bits. */
    public boolean isWord() {
        return scale == 1 && maximum - minimum == 0xFFFF_FFFFL;
    }

    /** The whole number in the low bits of a word. */
    long valueOf(int word) {
        return ((word - minimum) & (maximum - minimum)) + minimum;
    }
}
