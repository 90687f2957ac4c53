package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.Type;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** C's own types and its rules of conversion (C11, 6.3.1). On both processors, {@code long} is a word and {@code char} is unsigned. */
final class CTypes {
    static final Type CHAR = new Type.Scalar("char", 1, Type.Encoding.UNSIGNED_CHARACTER);
    static final Type INT = integer(4, true);
    static final Type UNSIGNED = integer(4, false);
    static final Type LONG_LONG = integer(8, true);
    static final Type FLOAT = new Type.Scalar("float", 4, Type.Encoding.FLOAT);
    static final Type DOUBLE = new Type.Scalar("double", 8, Type.Encoding.FLOAT);
    static final Type CODE = new Type.Signature(Type.Opaque.VOID, List.of(), true);

    private static final Pattern EXACT_WIDTH = Pattern.compile("(u?)int(8|16|32|64|ptr)_t");

    private CTypes() {}

    static Type integer(int size, boolean signed) {
        if (size == 1) {
            return signed
                    ? new Type.Scalar("signed char", 1, Type.Encoding.SIGNED_CHARACTER)
                    : new Type.Scalar("unsigned char", 1, Type.Encoding.UNSIGNED_CHARACTER);
        }
        String name = size == 2 ? "short" : size == 4 ? "int" : "long long";
        return new Type.Scalar(
                signed ? name : "unsigned " + name, size, signed ? Type.Encoding.SIGNED : Type.Encoding.UNSIGNED);
    }

    static Type pointerTo(Type target) {
        return new Type.Pointer(target, false);
    }

    /** The type that keywords such as {@code unsigned long} spell. */
    static Type spelled(List<String> words) {
        String sorted = String.join(
                " ",
                words.stream().filter(word -> !word.endsWith("signed")).sorted().toList());
        long signs = words.stream().filter(word -> word.endsWith("signed")).count();
        int size = switch (sorted) {
            case "char" -> 1;
            case "short", "int short" -> 2;
            case "", "int", "long", "int long" -> 4;
            case "long long", "int long long" -> 8;
            default -> 0;
        };
        if (size > 0 && signs <= 1) {
            return size == 1 && signs == 0 ? CHAR : integer(size, !words.contains("unsigned"));
        }
        return switch (String.join(" ", words)) {
            case "void" -> Type.Opaque.VOID;
            case "float" -> FLOAT;
            case "double" -> DOUBLE;
            case "bool", "_Bool" -> new Type.Scalar("_Bool", 1, Type.Encoding.BOOLEAN);
            default ->
                throw new BadInputException("'" + String.join(" ", words) + "' is not a type that expressions know");
        };
    }

    /** The usual typedefs, for firmware that does not describe them. */
    static Optional<Type> standard(String name) {
        Matcher exact = EXACT_WIDTH.matcher(name.equals("size_t") ? "uintptr_t" : name);
        if (!exact.matches()) {
            return Optional.empty();
        }
        int size = exact.group(2).equals("ptr") ? 4 : Integer.parseInt(exact.group(2)) / 8;
        return Optional.of(
                new Type.Alias(name, false, integer(size, exact.group(1).isEmpty())));
    }

    static boolean is(Type type, Type.Encoding encoding) {
        return type.plain() instanceof Type.Scalar scalar && scalar.encoding() == encoding;
    }

    static boolean isReal(Type type) {
        return is(type, Type.Encoding.FLOAT);
    }

    static boolean isCharacter(Type type) {
        return type.plain() instanceof Type.Scalar scalar && scalar.encoding().isCharacter();
    }

    static boolean isSigned(Type type) {
        return (type.plain() instanceof Type.Scalar scalar && scalar.encoding().isSigned())
                || (type.plain() instanceof Type.Enumeration enumeration && enumeration.signed());
    }

    static boolean isArithmetic(Type type) {
        return type.plain() instanceof Type.Scalar || type.plain() instanceof Type.Enumeration;
    }

    static boolean isScalar(Type type) {
        return isArithmetic(type) || type.plain() instanceof Type.Pointer;
    }

    static Type promoted(Value value) {
        if (isReal(value.type())) {
            return value.type().plain();
        }
        return value.bits() < Integer.SIZE ? INT : integer(value.bits() > Integer.SIZE ? 8 : 4, isSigned(value.type()));
    }

    /** The usual arithmetic conversions. */
    static Type common(Value left, Value right) {
        Type a = promoted(left);
        Type b = promoted(right);
        if (isReal(a) != isReal(b)) {
            return isReal(a) ? a : b;
        }
        return a.size() > b.size() || (a.size() == b.size() && !isSigned(a)) ? a : b;
    }
}
