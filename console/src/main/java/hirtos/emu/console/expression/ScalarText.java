package hirtos.emu.console.expression;

import hirtos.emu.core.debuginfo.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.StringJoiner;

/** Numbers and characters, spelled as GDB spells them. */
final class ScalarText {
    private ScalarText() {}

    static String character(long code) {
        return "'" + escape((int) code & 0xFF, '\'') + "'";
    }

    static String escape(int code, char quote) {
        if (code == quote || code == '\\') {
            return "\\" + (char) code;
        } else if (code >= 7 && code < 7 + Literals.ESCAPES.length()) {
            return "\\" + Literals.ESCAPES.charAt(code - 7);
        }
        return code >= ' ' && code <= '~' ? Character.toString(code) : String.format(Locale.ROOT, "\\%03o", code);
    }

    /** As {@code %.9g} or {@code %.17g}, which give back the same bits when read. */
    static String real(Type type, long bits) {
        boolean single = type.size() == 4;
        double number = Storage.real(type, bits);
        String sign = (single ? (int) bits : bits) < 0 ? "-" : "";
        if (Double.isNaN(number)) {
            return sign + "nan(0x" + Long.toHexString(bits & ((1L << (single ? 23 : 52)) - 1)) + ")";
        } else if (Double.isInfinite(number)) {
            return sign + "inf";
        }
        int digits = single ? 9 : 17;
        BigDecimal rounded = new BigDecimal(Math.abs(number))
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return sign
                + (exponent >= -4 && exponent < digits
                        ? rounded.toPlainString()
                        : rounded.movePointLeft(exponent).toPlainString()
                                + String.format(Locale.ROOT, "e%+03d", exponent));
    }

    /** Constants that are single bits are taken for flags. */
    static String enumeration(Type.Enumeration type, long value) {
        long mask = -1L >>> (Long.SIZE - 8 * type.size());
        for (Type.Enumerator constant : type.constants()) {
            if (((constant.value() ^ value) & mask) == 0) {
                return constant.name();
            }
        }
        if (value == 0
                || type.constants().stream()
                        .anyMatch(constant -> constant.value() < 0 || Long.bitCount(constant.value()) > 1)) {
            return Long.toString(value);
        }
        StringJoiner flags = new StringJoiner(" | ", "(", ")");
        long left = value;
        for (Type.Enumerator constant : type.constants()) {
            if ((left & constant.value()) != 0) {
                flags.add(constant.name());
                left &= ~constant.value();
            }
        }
        return (left == 0 ? flags : flags.add("unknown: 0x" + Long.toHexString(left))).toString();
    }
}
