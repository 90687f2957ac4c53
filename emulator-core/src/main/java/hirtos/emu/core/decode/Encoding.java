package hirtos.emu.core.decode;

/**
 * An encoding as a manual draws it, most significant bit first: {@code 0} and {@code 1} are fixed, {@code -} is
 * ignored, a letter is a bit of the field of that name, and spaces mean nothing.
 */
public final class Encoding {
    private final String bits;
    private final int mask;
    private final int value;

    public Encoding(String pattern) {
        bits = pattern.replace(" ", "");
        if (bits.length() != 16 && bits.length() != 32) {
            throw new IllegalArgumentException("'" + pattern + "' has " + bits.length() + " bits");
        }
        value = maskOf('1');
        mask = maskOf('0') | value;
    }

    /** In bytes. */
    public int length() {
        return bits.length() / 8;
    }

    /** The fixed bits. */
    public int mask() {
        return mask;
    }

    /** What the fixed bits are. */
    public int value() {
        return value;
    }

    public boolean matches(int word) {
        return (word & mask) == value;
    }

    public boolean has(char field) {
        return bits.indexOf(field) >= 0;
    }

    /** Gathers a field's bits from left to right. A field that the encoding lacks is zero. */
    public int field(char field, int word) {
        int result = 0;
        for (int i = bits.indexOf(field); i >= 0; i = bits.indexOf(field, i + 1)) {
            result = result << 1 | (word >>> (bits.length() - 1 - i) & 1);
        }
        return result;
    }

    /** How many bits a field has. */
    public int width(char field) {
        return Integer.bitCount(maskOf(field));
    }

    private int maskOf(char symbol) {
        int result = 0;
        for (int i = bits.indexOf(symbol); i >= 0; i = bits.indexOf(symbol, i + 1)) {
            result |= 1 << (bits.length() - 1 - i);
        }
        return result;
    }

    @Override
    public String toString() {
        return bits;
    }
}
