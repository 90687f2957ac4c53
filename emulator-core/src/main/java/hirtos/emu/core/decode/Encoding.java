package hirtos.emu.core.decode;

import java.util.Arrays;

/**
 * An encoding as a manual draws it, most significant bit first: {@code 0} and {@code 1} are fixed, {@code -} is
 * ignored, a letter is a bit of the field of that name, and spaces mean nothing. Clauses may follow the bits:
 * {@code n=13} and {@code n=d} give a field that the encoding only implies, and {@code n!=15} leaves a value to other
 * encodings.
 */
public final class Encoding {
    private static final int LETTERS = 'z' - 'A' + 1;

    private final String pattern;
    private final int length;
    private final int mask;
    private final int value;

    /** For each letter: its own bits, the bits that it is read from, and a constant that it implies. */
    private final int[] masks = new int[LETTERS];

    private final int[] sources;
    private final int[] constants = new int[LETTERS];
    private long present;

    /** Pairs of a letter and a value that it may not have. */
    private int[] excluded = {};

    public Encoding(String pattern) {
        this.pattern = pattern;
        int equals = pattern.indexOf('=');
        int clauses = equals < 0 ? pattern.length() : pattern.lastIndexOf(' ', equals);
        char[] symbols = pattern.toCharArray();
        int count = 0;
        int fixed = 0;
        int ones = 0;
        for (int i = clauses - 1; i >= 0; i--) {
            char symbol = symbols[i];
            if (symbol >= 'A') {
                masks[symbol - 'A'] |= 1 << count;
                present |= 1L << (symbol - 'A');
            } else if (symbol >= '0') {
                fixed |= 1 << count;
                ones |= (symbol - '0') << count;
            }
            count += symbol == ' ' ? 0 : 1;
        }
        if (count != 16 && count != 32) {
            throw new IllegalArgumentException("'" + pattern + "' has " + count + " bits");
        }
        length = count / 8;
        mask = fixed;
        value = ones;
        sources = masks.clone();
        for (int at = equals; at >= 0; at = pattern.indexOf('=', at + 1)) {
            addClause(symbols, at);
        }
    }

    private void addClause(char[] symbols, int equals) {
        int number = 0;
        for (int i = equals + 1; i < symbols.length && symbols[i] >= '0' && symbols[i] <= '9'; i++) {
            number = 10 * number + symbols[i] - '0';
        }
        if (symbols[equals - 1] == '!') {
            excluded = Arrays.copyOf(excluded, excluded.length + 2);
            excluded[excluded.length - 2] = symbols[equals - 2];
            excluded[excluded.length - 1] = number;
            return;
        }
        int letter = symbols[equals - 1] - 'A';
        present |= 1L << letter;
        constants[letter] = number;
        sources[letter] = symbols[equals + 1] >= 'A' ? masks[symbols[equals + 1] - 'A'] : 0;
    }

    /** In bytes. */
    public int length() {
        return length;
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
        boolean matches = (word & mask) == value;
        for (int i = 0; matches && i < excluded.length; i += 2) {
            matches = field((char) excluded[i], word) != excluded[i + 1];
        }
        return matches;
    }

    public boolean has(char field) {
        return ((present >> (field - 'A')) & 1) != 0;
    }

    /** Gathers a field's bits from left to right. A field that the encoding lacks is zero. */
    public int field(char field, int word) {
        int result = constants[field - 'A'];
        int place = 1;
        for (int left = sources[field - 'A']; left != 0; left &= left - 1) {
            result |= (word & left & -left) == 0 ? 0 : place;
            place <<= 1;
        }
        return result;
    }

    /** How many bits a field has. */
    public int width(char field) {
        return Integer.bitCount(maskOf(field));
    }

    /** Where a field's bits are. */
    public int maskOf(char field) {
        return masks[field - 'A'];
    }

    @Override
    public String toString() {
        return pattern.strip();
    }
}
