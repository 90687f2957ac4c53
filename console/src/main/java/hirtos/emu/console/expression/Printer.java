package hirtos.emu.console.expression;

import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.image.Symbols;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Prints values as GDB does with its default settings. */
public final class Printer {
    private static final String OPTIMIZED_OUT = "<optimized out>";
    private static final int MOST_ELEMENTS = 200;
    private static final int MOST_REPEATS = 10;
    private static final int DEEPEST = 20;

    private final Context context;
    private final Storage storage;
    private final Format format;

    /** Bounds the work on huge or circular types. */
    private int budget = 200_000;

    private Printer(Context context, Format format) {
        this.context = context;
        this.storage = new Storage(context);
        this.format = format;
    }

    public static String print(Value value, Format format, Context context) {
        String text = new Printer(context, format).text(value, 0);
        boolean named = format == Format.NATURAL
                && !text.equals(OPTIMIZED_OUT)
                && value.type().plain() instanceof Type.Pointer
                && !TypeText.of(value.type()).matches("(const |volatile )*char \\*( const)?");
        return named ? "(" + TypeText.of(value.type()) + ") " + text : text;
    }

    private String text(Value value, int depth) {
        Type type = value.type().plain();
        budget--;
        if (value.location().equals(Location.NOWHERE)) {
            return OPTIMIZED_OUT;
        } else if (CTypes.isScalar(type)) {
            return storage.read(value).map(bits -> scalar(value, bits)).orElse(OPTIMIZED_OUT);
        } else if (depth >= DEEPEST || budget < 0) {
            return "{...}";
        } else if (type instanceof Type.Array array) {
            return array(value, array, depth);
        } else if (type instanceof Type.Composite composite) {
            return composite(value, composite, depth);
        } else if (type instanceof Type.Signature) {
            return "{" + TypeText.of(type) + "} " + address(value.address().orElse(0), true);
        }
        return "<cannot show " + TypeText.of(type) + ">";
    }

    private String composite(Value value, Type.Composite type, int depth) {
        StringJoiner members = new StringJoiner(", ", "{", "}")
                .setEmptyValue(type.size() == 0 ? "<incomplete type>" : "{<No data fields>}");
        for (Type.Member member : type.members().get()) {
            members.add((member.name().isEmpty() ? "" : member.name() + " = ") + text(value.member(member), depth + 1));
        }
        return members.toString();
    }

    private String array(Value value, Type.Array type, int depth) {
        boolean characters = format == Format.NATURAL && CTypes.isCharacter(type.element());
        if (type.count() <= 0) {
            return value.address().isEmpty()
                    ? "{}"
                    : pointer(type.element(), value.address().getAsInt());
        } else if (characters) {
            int length = Math.min(type.count(), 1 << 16);
            Optional<BigInteger> bits = storage.read(value.element(new Type.Array(type.element(), length), 0));
            if (bits.isPresent()) {
                byte[] reversed = bits.get().setBit(8 * length).toByteArray();
                int[] codes = IntStream.range(0, length)
                        .map(i -> reversed[length - i] & 0xFF)
                        .toArray();
                return string(codes, codes[length - 1] == 0 ? length - 1 : length, length < type.count());
            }
        }
        IntFunction<String> element = index -> text(value.element(type.element(), index), depth + 1);
        StringJoiner parts = new StringJoiner(", ");
        int at = 0;
        for (int shown = 0; at < type.count() && shown < MOST_ELEMENTS && budget > 0; ) {
            String first = element.apply(at);
            int run = 1;
            while (at + run < type.count()
                    && budget > 0
                    && element.apply(at + run).equals(first)) {
                run++;
            }
            int copies = run > MOST_REPEATS ? 1 : Math.min(run, MOST_ELEMENTS - shown);
            Collections.nCopies(copies, run > MOST_REPEATS ? first + repeats(run) : first)
                    .forEach(parts::add);
            at += run > MOST_REPEATS ? run : copies;
            shown += run > MOST_REPEATS ? MOST_REPEATS : copies;
        }
        return "{" + parts + (at < type.count() ? "...}" : "}");
    }

    private static String string(int[] codes, int length, boolean more) {
        StringJoiner parts = new StringJoiner(", ").setEmptyValue("\"\"");
        StringBuilder plain = new StringBuilder();
        int at = 0;
        for (int shown = 0; at < length && shown < MOST_ELEMENTS; ) {
            int run = 1;
            while (at + run < length && codes[at + run] == codes[at]) {
                run++;
            }
            if (run > MOST_REPEATS) {
                flush(plain, parts).add(ScalarText.character(codes[at]) + repeats(run));
            } else {
                plain.append(ScalarText.escape(codes[at], '"').repeat(run));
            }
            at += run;
            shown += run;
        }
        return flush(plain, parts) + (more || at < length ? "..." : "");
    }

    private static StringJoiner flush(StringBuilder plain, StringJoiner parts) {
        if (!plain.isEmpty()) {
            parts.add("\"" + plain + "\"");
            plain.setLength(0);
        }
        return parts;
    }

    private static String repeats(int count) {
        return " <repeats " + count + " times>";
    }

    private String scalar(Value value, BigInteger bits) {
        Type type = value.type().plain();
        long number = Storage.extend(value, bits);
        if (format == Format.NATURAL) {
            return natural(type, number);
        }
        number = CTypes.isReal(type) ? (long) Storage.real(type, number) : number;
        int unused = Long.SIZE - 8 * type.size();
        long unsigned = number << unused >>> unused;
        String hex = Long.toHexString(unsigned);
        return switch (format) {
            case HEX -> "0x" + hex;
            case PADDED_HEX -> "0x" + "0".repeat(2 * type.size() - hex.length()) + hex;
            case UNSIGNED -> Long.toUnsignedString(unsigned);
            case OCTAL -> unsigned == 0 ? "0" : "0" + Long.toOctalString(unsigned);
            case BINARY -> Long.toBinaryString(unsigned);
            case CHARACTER ->
                (CTypes.isSigned(type) ? (byte) number : number & 0xFF) + " " + ScalarText.character(number);
            case ADDRESS -> address((int) number, false);
            default -> Long.toString(number << unused >> unused);
        };
    }

    private String natural(Type type, long number) {
        if (type instanceof Type.Pointer pointer) {
            return (pointer.reference() ? "@" : "") + pointer(pointer.target(), (int) number);
        } else if (type instanceof Type.Enumeration enumeration) {
            return ScalarText.enumeration(enumeration, number);
        } else if (CTypes.isReal(type)) {
            return ScalarText.real(type, number);
        } else if (CTypes.is(type, Type.Encoding.BOOLEAN) && number <= 1) {
            return Boolean.toString(number == 1);
        }
        String digits = CTypes.isSigned(type) ? Long.toString(number) : Long.toUnsignedString(number);
        return CTypes.isCharacter(type) ? digits + " " + ScalarText.character(number) : digits;
    }

    private String pointer(Type target, int address) {
        String text = address(address, target.plain() instanceof Type.Signature);
        if (address == 0 || !CTypes.isCharacter(target)) {
            return text;
        }
        int[] codes = new int[MOST_ELEMENTS + 1];
        for (int length = 0; length < codes.length; length++) {
            Optional<byte[]> next = context.memory().read(address + length, 1);
            if (next.isEmpty()) {
                return text + " " + (length == 0 ? "" : string(codes, length, false)) + "<error: cannot read memory at "
                        + Hex.word(address + length) + ">";
            }
            codes[length] = next.get()[0] & 0xFF;
            if (codes[length] == 0) {
                return text + " " + string(codes, length, false);
            }
        }
        return text + " " + string(codes, MOST_ELEMENTS, true);
    }

    private String address(int address, boolean code) {
        Symbols symbols = context.image().symbols();
        int at = code ? address & ~1 : address;
        Optional<Symbol> symbol =
                address == 0 ? Optional.empty() : symbols.objectAt(at).or(() -> symbols.functionAt(at));
        return Hex.of(address)
                + symbol.map(found ->
                                " <" + found.name() + (found.address() == at ? "" : "+" + (at - found.address())) + ">")
                        .orElse("");
    }
}
