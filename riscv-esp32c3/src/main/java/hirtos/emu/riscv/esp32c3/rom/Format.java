package hirtos.emu.riscv.esp32c3.rom;

import java.util.Locale;
import java.util.function.IntUnaryOperator;

/** The text of one {@code ets_printf}: integers, pointers, characters and strings, with flags, width and precision. */
final class Format {
    /** Widths and the whole text are cut to this, so that no format can exhaust the host. */
    private static final int LONGEST = 1 << 16;

    private final Call call;
    private final IntUnaryOperator arguments;
    private final String format;
    private int at;
    private int argument = 1;

    Format(Call call, IntUnaryOperator arguments) {
        this.arguments = arguments;
        this.call = call;
        this.format = call.text(arguments.applyAsInt(0), LONGEST);
    }

    String text() {
        StringBuilder text = new StringBuilder();
        while (at < format.length() && text.length() < LONGEST) {
            char c = next();
            text.append(c == '%' ? conversion() : String.valueOf(c));
        }
        return text.toString();
    }

    private String conversion() {
        String flags = run("-+ #0");
        int width = number();
        int precision = run(".").isEmpty() ? -1 : number();
        String size = run("lhzjt");
        char kind = next();
        boolean wide = size.equals("ll") || size.equals("j");
        String prefix = kind == 'p' || (flags.contains("#") && (kind == 'x' || kind == 'X')) ? "0x" : "";
        String body;
        switch (kind) {
            case 'c' -> body = String.valueOf((char) (arguments.applyAsInt(argument++) & 0xFF));
            case 's' -> {
                int string = arguments.applyAsInt(argument++);
                body = string == 0 ? "<null>" : call.text(string, precision < 0 ? LONGEST : precision);
            }
            case 'd', 'i' -> {
                long value = wide ? wideArgument() : arguments.applyAsInt(argument++);
                prefix = value < 0 ? "-" : flags.contains("+") ? "+" : "";
                body = padded(Long.toUnsignedString(value < 0 ? -value : value), precision, "0");
            }
            case 'u', 'o', 'x', 'X', 'p' -> {
                long value = wide ? wideArgument() : Integer.toUnsignedLong(arguments.applyAsInt(argument++));
                body = padded(Long.toUnsignedString(value, kind == 'u' ? 10 : kind == 'o' ? 8 : 16), precision, "0");
                body = kind == 'X' ? body.toUpperCase(Locale.ROOT) : body;
            }
            default -> body = kind == '%' || kind == 0 ? "%" : "%" + kind;
        }
        if (flags.contains("-") || width < 0) {
            return prefix + body + " ".repeat(Math.max(0, Math.abs(width) - prefix.length() - body.length()));
        }
        return flags.contains("0")
                ? prefix + padded(body, width - prefix.length(), "0")
                : padded(prefix + body, width, " ");
    }

    private static String padded(String text, int width, String filler) {
        return filler.repeat(Math.max(0, width - text.length())) + text;
    }

    /** A variadic 64-bit argument starts at an even position. */
    private long wideArgument() {
        argument += (argument % 2) + 2;
        return Integer.toUnsignedLong(arguments.applyAsInt(argument - 2))
                | ((long) arguments.applyAsInt(argument - 1) << 32);
    }

    private int number() {
        if (!run("*").isEmpty()) {
            return Math.max(-LONGEST, Math.min(arguments.applyAsInt(argument++), LONGEST));
        }
        return run("0123456789").chars().reduce(0, (value, digit) -> Math.min((10 * value) + digit - '0', LONGEST));
    }

    /** Takes as many of these characters as come next. */
    private String run(String characters) {
        int start = at;
        while (at < format.length() && characters.indexOf(format.charAt(at)) >= 0) {
            at++;
        }
        return format.substring(start, at);
    }

    private char next() {
        return at < format.length() ? format.charAt(at++) : 0;
    }
}
