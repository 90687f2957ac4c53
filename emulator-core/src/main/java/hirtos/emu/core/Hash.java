package hirtos.emu.core;

/** Fibonacci hashing, for tables whose size is a power of two. */
public final class Hash {
    public static final int MULTIPLIER = 0x9E37_79B1;

    private Hash() {}

    /** The index for a key in a table of 2^{@code bits} entries. */
    public static int index(int key, int bits) {
        return (key * MULTIPLIER) >>> (Integer.SIZE - bits);
    }
}
