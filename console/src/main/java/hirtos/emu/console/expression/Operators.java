package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What C's operators do to values. A pointer also counts as an unsigned word, and a word as a pointer to one. */
final class Operators {
    private static final int LONGEST_STRING = 4096;
    private static final int MOST_ANONYMOUS_MEMBERS = 2000;
    private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", ">", "<=", ">=");

    private final Storage storage;
    private final boolean dry;

    Operators(Storage storage, boolean dry) {
        this.storage = storage;
        this.dry = dry;
    }

    static Value sizeOf(Type type) {
        if (type.size() == 0) {
            throw new BadInputException("the size of " + TypeText.of(type) + " is not known");
        }
        return Value.of(CTypes.UNSIGNED, type.size());
    }

    long integer(Value value) {
        if (CTypes.isReal(value.type())) {
            throw new BadInputException("an integer is needed, not a " + TypeText.of(value.type()));
        }
        return bits(value);
    }

    boolean isTrue(Value value) {
        return real(decay(value)) != 0;
    }

    Value unary(String operator, Value operand) {
        return switch (operator) {
            case "!" -> Value.truth(!isTrue(operand));
            case "*" -> dereference(operand);
            case "&" -> Value.of(CTypes.pointerTo(operand.type()), addressOf(operand));
            case "~" -> Value.of(CTypes.promoted(operand), ~integer(operand));
            case "-" ->
                CTypes.isReal(operand.type())
                        ? Value.real(operand.type(), -real(operand))
                        : Value.of(CTypes.promoted(operand), -integer(operand));
            default -> convert(operand, CTypes.promoted(operand));
        };
    }

    Value binary(String operator, Value first, Value second) {
        if (operator.equals("@")) {
            long count = integer(second);
            if (count <= 0 || count > Integer.MAX_VALUE) {
                throw new BadInputException("@ needs a positive count, not " + count);
            }
            return Value.at(new Type.Array(first.type(), (int) count), new Location.InMemory(addressOf(first)));
        }
        Value left = decay(first);
        Value right = decay(second);
        if ((operator.equals("+") || operator.equals("-")) && (isPointer(left) || isPointer(right))) {
            return offset(operator, left, right);
        } else if (operator.equals("<<") || operator.equals(">>")) {
            return shift(operator, left, integer(right));
        }
        Type type = CTypes.common(left, right);
        if (CTypes.isReal(type)) {
            return onReals(operator, type, real(convert(left, type)), real(convert(right, type)));
        }
        // On Arm, bit 0 of a pointer to a function is not part of its address.
        long mask = COMPARISONS.contains(operator) && pointsToCode(left) && pointsToCode(right) ? ~1 : ~0;
        return onIntegers(operator, type, bits(convert(left, type)) & mask, bits(convert(right, type)) & mask);
    }

    Value convert(Value operand, Type type) {
        if (!CTypes.isScalar(type)) {
            throw new BadInputException("cannot convert to " + TypeText.of(type) + "; cast a pointer instead");
        }
        Value value = decay(operand);
        if (CTypes.is(type, Type.Encoding.BOOLEAN)) {
            return Value.of(type, isTrue(value) ? 1 : 0);
        } else if (CTypes.isReal(value.type())) {
            double number = real(value);
            return CTypes.isReal(type)
                    ? Value.real(type, number)
                    : Value.of(type, Double.isFinite(number) ? new BigDecimal(number).longValue() : 0);
        } else if (CTypes.isReal(type)) {
            BigInteger exact = exact(value);
            return Value.real(type, type.size() == 4 ? exact.floatValue() : exact.doubleValue());
        }
        return Value.of(type, bits(value));
    }

    Value index(Value array, Value index) {
        if (array.type().plain() instanceof Type.Array type && array.address().isEmpty()) {
            long at = dry ? 0 : integer(index);
            if (at < 0 || at >= type.count()) {
                throw new BadInputException("index " + at + " is outside " + TypeText.of(type));
            }
            return array.element(type.element(), at);
        }
        Value sum = binary("+", array, index);
        if (!isPointer(sum)) {
            throw new BadInputException("cannot index " + TypeText.of(array.type()));
        }
        return dereference(sum);
    }

    /** Either of {@code .} and {@code ->} does for both. */
    Value member(Value outer, String name) {
        Value whole = isPointer(outer) || outer.type().plain() instanceof Type.Array ? dereference(outer) : outer;
        return find(whole, name)
                .map(this::referent)
                .orElseThrow(() -> new BadInputException(TypeText.of(whole.type()) + " has no member '" + name + "'"));
    }

    /** A reference of C++ stands for what it refers to. */
    Value referent(Value value) {
        boolean follows = value.type().plain() instanceof Type.Pointer pointer
                && pointer.reference()
                && !value.location().equals(Location.NOWHERE);
        return follows ? dereference(value) : value;
    }

    /** The characters before the first zero. */
    String string(Value value) {
        int room = value.type().plain() instanceof Type.Array array && array.count() > 0
                ? array.count()
                : Integer.MAX_VALUE;
        StringBuilder text = new StringBuilder();
        while (!dry && text.length() < room) {
            Value element = index(value, Value.of(text.length()));
            if (!CTypes.isCharacter(element.type()) || text.length() > LONGEST_STRING) {
                throw new BadInputException(
                        TypeText.of(value.type()) + " is not a string of up to " + LONGEST_STRING + " characters");
            } else if (bits(element) == 0) {
                break;
            }
            text.append((char) (bits(element) & 0xFF));
        }
        return text.toString();
    }

    /** An array or a function becomes a pointer. */
    Value decay(Value value) {
        Type type = value.type().plain();
        if (type instanceof Type.Array || type instanceof Type.Signature) {
            return Value.of(
                    CTypes.pointerTo(type instanceof Type.Array array ? array.element() : type), addressOf(value));
        }
        return value;
    }

    /** Looks in anonymous members and base classes too, the outermost first. Damage can make them circular. */
    static Optional<Value> find(Value whole, String name) {
        List<Value> holders = new ArrayList<>(List.of(whole));
        for (int i = 0; i < holders.size(); i++) {
            Value holder = holders.get(i);
            for (Type.Member member : holder.type().plain() instanceof Type.Composite type
                    ? type.members().get()
                    : List.<Type.Member>of()) {
                if (member.name().equals(name)) {
                    return Optional.of(holder.member(member));
                } else if (member.name().isEmpty() && holders.size() < MOST_ANONYMOUS_MEMBERS) {
                    holders.add(holder.member(member));
                }
            }
        }
        return Optional.empty();
    }

    private Value dereference(Value operand) {
        if (operand.type().plain() instanceof Type.Array array) {
            return operand.element(array.element(), 0);
        }
        Value pointer = decay(operand);
        Type target = pointer.type().plain() instanceof Type.Pointer type
                        && !type.target().plain().equals(Type.Opaque.VOID)
                ? type.target()
                : CTypes.UNSIGNED;
        return Value.at(target, new Location.InMemory((int) integer(pointer)));
    }

    private int addressOf(Value value) {
        if (value.address().isPresent() || dry) {
            return value.address().orElse(0);
        }
        throw new BadInputException(
                value.location().equals(Location.NOWHERE)
                        ? "the value has been optimized out"
                        : "this " + TypeText.of(value.type()) + " has no address"
                                + (value.type() instanceof Type.Array ? "; $_streq(a, b) compares strings" : ""));
    }

    private Value offset(String operator, Value left, Value right) {
        boolean adds = operator.equals("+");
        if (isPointer(right) && adds == isPointer(left)) {
            throw new BadInputException(adds ? "cannot add two pointers" : "cannot subtract a pointer from a number");
        }
        Value pointer = isPointer(left) ? left : right;
        int stride =
                Math.max(1, ((Type.Pointer) pointer.type().plain()).target().size());
        if (isPointer(left) && isPointer(right)) {
            return Value.of(CTypes.INT, (int) (bits(left) - bits(right)) / stride);
        }
        long distance = stride * integer(isPointer(left) ? right : left);
        return Value.of(pointer.type(), bits(pointer) + (adds ? distance : -distance));
    }

    private Value shift(String operator, Value left, long count) {
        Type type = CTypes.promoted(left);
        long bits = integer(left);
        if (!dry && (count < 0 || count >= 8L * type.size())) {
            throw new BadInputException("cannot shift " + TypeText.of(type) + " by " + count + " bits");
        }
        return Value.of(
                type, operator.equals("<<") ? bits << count : CTypes.isSigned(type) ? bits >> count : bits >>> count);
    }

    private Value onIntegers(String operator, Type type, long a, long b) {
        boolean signed = CTypes.isSigned(type);
        if (COMPARISONS.contains(operator)) {
            return compare(operator, signed ? Long.compare(a, b) : Long.compareUnsigned(a, b), 0);
        } else if (dry) {
            return Value.of(type, 1);
        } else if (b == 0 && (operator.equals("/") || operator.equals("%"))) {
            throw new BadInputException("division by zero");
        }
        return Value.of(
                type,
                switch (operator) {
                    case "+" -> a + b;
                    case "-" -> a - b;
                    case "*" -> a * b;
                    case "/" -> signed ? a / b : Long.divideUnsigned(a, b);
                    case "%" -> signed ? a % b : Long.remainderUnsigned(a, b);
                    case "&" -> a & b;
                    case "|" -> a | b;
                    default -> a ^ b;
                });
    }

    private static Value onReals(String operator, Type type, double a, double b) {
        return COMPARISONS.contains(operator)
                ? compare(operator, a, b)
                : Value.real(
                        type,
                        switch (operator) {
                            case "+" -> a + b;
                            case "-" -> a - b;
                            case "*" -> a * b;
                            case "/" -> a / b;
                            default ->
                                throw new BadInputException(operator + " needs integers, not " + TypeText.of(type));
                        });
    }

    private static Value compare(String operator, double a, double b) {
        return Value.truth(
                switch (operator) {
                    case "==" -> a == b;
                    case "!=" -> a != b;
                    case "<" -> a < b;
                    case ">" -> a > b;
                    case "<=" -> a <= b;
                    default -> a >= b;
                });
    }

    private static boolean isPointer(Value value) {
        return value.type().plain() instanceof Type.Pointer;
    }

    private static boolean pointsToCode(Value value) {
        return value.type().plain() instanceof Type.Pointer pointer
                && pointer.target().plain() instanceof Type.Signature;
    }

    private double real(Value value) {
        return CTypes.isReal(value.type())
                ? Storage.real(value.type(), bits(value))
                : exact(value).doubleValue();
    }

    private BigInteger exact(Value value) {
        long bits = bits(value);
        return CTypes.isSigned(value.type()) ? BigInteger.valueOf(bits) : new BigInteger(Long.toUnsignedString(bits));
    }

    private long bits(Value value) {
        if (!CTypes.isScalar(value.type())) {
            throw new BadInputException("a number or a pointer is needed, not " + TypeText.of(value.type()));
        }
        return dry && !(value.location() instanceof Location.Computed)
                ? 1
                : Storage.extend(value, storage.require(value));
    }
}
