package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Type;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values and types of constants (C11, 6.4.4) and strings. */
final class Literals {
    /** The letters of the escapes for the characters from 7 to 13. */
    static final String ESCAPES = "abtnvfr";

    private static final int LONGEST_NUMBER = 400;
    private static final Pattern INTEGER = Pattern.compile("(0x[\\da-f]+|0b[01]+|0[0-7]*|[1-9]\\d*)(u?l{0,2}|l{1,2}u)");
    private static final Pattern REAL =
            Pattern.compile("(\\d*\\.\\d*(e[+-]?\\d+)?|\\d+e[+-]?\\d+|0x[\\da-f]+\\.?[\\da-f]*p[+-]?\\d+)f?");
    private static final Pattern CHARACTER = Pattern.compile("\\\\(?:([0-7]{1,3})|x(\\p{XDigit}{1,2})|(.))|[^\\\\]+");

    private Literals() {}

    static Value number(String written) {
        if (written.length() > LONGEST_NUMBER) {
            throw new BadInputException("a number has more than " + LONGEST_NUMBER + " characters");
        }
        String text = written.toLowerCase(Locale.ROOT).replace("_", "");
        Matcher integer = INTEGER.matcher(text);
        if (integer.matches()) {
            return integer(written, integer.group(1), integer.group(2));
        } else if (!REAL.matcher(text).matches()) {
            throw new BadInputException("'" + written + "' is not a number");
        }
        return text.endsWith("f")
                ? Value.real(CTypes.FLOAT, Float.parseFloat(text))
                : Value.real(CTypes.DOUBLE, Double.parseDouble(text));
    }

    private static Value integer(String written, String digits, String suffix) {
        int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0b") ? 2 : digits.startsWith("0") ? 8 : 10;
        BigInteger number = new BigInteger(radix == 16 || radix == 2 ? digits.substring(2) : digits, radix);
        int length = number.bitLength();
        if (length > Long.SIZE) {
            throw new BadInputException(written + " does not fit in 64 bits");
        }
        boolean unsigned = suffix.contains("u");
        boolean wide = suffix.contains("ll") || length > (unsigned || radix != 10 ? 32 : 31);
        return Value.of(CTypes.integer(wide ? 8 : 4, !unsigned && length < (wide ? 64 : 32)), number.longValue());
    }

    static Value quoted(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher part = CHARACTER.matcher(text.substring(1, text.length() - 1));
        while (part.find()) {
            if (part.group(1) != null || part.group(2) != null) {
                bytes.write(
                        part.group(1) != null
                                ? Integer.parseInt(part.group(1), 8)
                                : Integer.parseInt(part.group(2), 16));
            } else if (part.group(3) == null) {
                bytes.writeBytes(part.group().getBytes(StandardCharsets.UTF_8));
            } else if (ESCAPES.contains(part.group(3)) || "\\'\"?".contains(part.group(3))) {
                bytes.write(
                        ESCAPES.contains(part.group(3))
                                ? 7 + ESCAPES.indexOf(part.group(3))
                                : part.group(3).charAt(0));
            } else {
                throw new BadInputException("unknown escape " + part.group() + " in " + text);
            }
        }
        boolean string = text.startsWith("\"");
        if (!string && bytes.size() != 1) {
            throw new BadInputException(text + " is not one character; a string takes double quotes");
        }
        Type type = string ? new Type.Array(CTypes.CHAR, bytes.size() + 1) : CTypes.CHAR;
        return Value.at(type, new Location.Computed(Storage.number(bytes.toByteArray())));
    }
}
