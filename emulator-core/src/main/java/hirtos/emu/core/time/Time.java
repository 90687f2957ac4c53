package hirtos.emu.core.time;

import hirtos.emu.core.BadInputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** Units and text forms of simulated time, which is a {@code long} count of picoseconds. */
public final class Time {
    public static final long NANOSECOND = 1_000;
    public static final long MICROSECOND = 1_000 * NANOSECOND;
    public static final long MILLISECOND = 1_000 * MICROSECOND;
    public static final long SECOND = 1_000 * MILLISECOND;

    /** Later than anything that can happen. */
    public static final long NEVER = Long.MAX_VALUE;

    /** One hundred days. Anything due after it never happens, which leaves sums of times room not to overflow. */
    public static final long HORIZON = 100 * 86_400 * SECOND;

    /** Reading a number takes time that grows with the square of its length. */
    private static final int MOST_DIGITS = 100;

    private Time() {}

    /** Reads a duration such as {@code 250ms}, {@code 250 ms} or {@code 0.25s}. */
    public static long parse(String text) {
        String trimmed = text.strip();
        int end = 0;
        while (end < Math.min(trimmed.length(), MOST_DIGITS) && "0123456789.".indexOf(trimmed.charAt(end)) >= 0) {
            end++;
        }
        long unit = switch (trimmed.substring(end).strip().toLowerCase(Locale.ROOT)) {
            case "ns" -> NANOSECOND;
            case "us", "\u00b5s", "\u03bcs" -> MICROSECOND;
            case "ms" -> MILLISECOND;
            case "s" -> SECOND;
            default -> throw notATime(text);
        };
        BigDecimal picos;
        try {
            picos = new BigDecimal(trimmed.substring(0, end)).multiply(BigDecimal.valueOf(unit));
        } catch (NumberFormatException e) {
            throw notATime(text);
        }
        if (picos.compareTo(BigDecimal.valueOf(HORIZON)) > 0) {
            throw new BadInputException("'" + text + "' is too long: simulated time ends after 100 days");
        }
        return picos.longValue();
    }

    /** Writes a time in the largest unit that it reaches, to the nanosecond: {@code 1.5ms}. */
    public static String format(long picos) {
        long nanos = picos / NANOSECOND;
        List<String> units = List.of("ns", "us", "ms", "s");
        int unit = Math.min((Long.toString(nanos).length() - 1) / 3, units.size() - 1);
        return BigDecimal.valueOf(nanos, 3 * unit).stripTrailingZeros().toPlainString() + units.get(unit);
    }

    private static BadInputException notATime(String text) {
        return new BadInputException("'" + text + "' is not a time: give a number and ns, us, ms or s, as in 250ms");
    }
}
