package hirtos.emu.core.decode;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An encoding as a manual draws it, most significant bit first: {@code 0} and {@code 1} are fixed, {@code -} is
 * ignored, a letter is a bit of the field of that name, and spaces mean nothing. Clauses may follow the bits:
 * {@code n=13} and {@code n=d} give a field that the encoding only implies, and {@code n!=15} leaves a value to other
 * encodings.
 */
public final class Encoding {
    private final String bits;
    private final int mask;
    private final int value;

    private final List<String> implied = new ArrayList<>(0);
    private final List<String> excluded = new ArrayList<>(0);

    public Encoding(String pattern) {
        int equals = pattern.indexOf('=');
        int clauses = equals < 0 ? pattern.length() : pattern.lastIndexOf(' ', equals);
        for (String clause : pattern.substring(clauses).split(" ", -1)) {
            if (!clause.isEmpty()) {
                (clause.charAt(1) == '!' ? excluded : implied).add(clause);
            }
        }
        bits = pattern.substring(0, clauses).replace(" ", "");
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
        boolean matches = (word & mask) == value;
        for (int i = 0; matches && i < excluded.size(); i++) {
            matches = field(excluded.get(i).charAt(0), word)
                    != Integer.parseInt(excluded.get(i).substring(3));
        }
        return matches;
    }

    public boolean has(char field) {
        return bits.indexOf(field) >= 0 || implication(field) != null;
    }

    private @Nullable String implication(char field) {
        for (int i = 0; i < implied.size(); i++) {
            if (implied.get(i).charAt(0) == field) {
                return implied.get(i).substring(2);
            }
        }
        return null;
    }

    /** Gathers a field's bits from left to right. A field that the encoding lacks is zero. */
    public int field(char field, int word) {
        String source = implication(field);
        if (source != null) {
            return Character.isDigit(source.charAt(0)) ? Integer.parseInt(source) : field(source.charAt(0), word);
        }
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

    /** Where a field's bits are. */
    public int maskOf(char symbol) {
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
