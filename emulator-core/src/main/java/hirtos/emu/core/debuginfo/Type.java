package hirtos.emu.core.debuginfo;

import java.util.List;
import java.util.function.Supplier;

/** A type of C, on a 32-bit processor. */
public sealed interface Type {
    /** In bytes, and 0 if it is not known. */
    int size();

    /** Without typedefs and qualifiers. */
    default Type plain() {
        return this;
    }

    /** How a scalar's bits are read. */
    enum Encoding {
        SIGNED,
        UNSIGNED,
        SIGNED_CHARACTER,
        UNSIGNED_CHARACTER,
        BOOLEAN,
        FLOAT;

        public boolean isSigned() {
            return this == SIGNED || this == SIGNED_CHARACTER;
        }

        public boolean isCharacter() {
            return this == SIGNED_CHARACTER || this == UNSIGNED_CHARACTER;
        }
    }

    /** {@code void}, or a type that we cannot read. */
    record Opaque(String name) implements Type {
        public static final Type VOID = new Opaque("void");

        @Override
        public int size() {
            return 0;
        }
    }

    /** An integer or a floating-point number. */
    record Scalar(String name, int size, Encoding encoding) implements Type {}

    /** A pointer, or a reference of C++. */
    record Pointer(Type target, boolean reference) implements Type {
        @Override
        public int size() {
            return 4;
        }
    }

    /** {@code count} is negative if it is not known. */
    record Array(Type element, int count) implements Type {
        @Override
        public int size() {
            return (int) Math.min(Integer.MAX_VALUE, (long) element.size() * Math.max(0, count));
        }
    }

    /** A structure, union or class. Its members are read on demand, since they may lead back to it. */
    record Composite(String keyword, String name, int size, Supplier<List<Member>> members) implements Type {}

    /** {@code bits} is 0 unless it is a bit field. An anonymous member, or a base class, has an empty name. */
    record Member(String name, Type type, long bitOffset, int bits) {}

    /** Its constants are in the order of the source. */
    record Enumeration(String name, int size, boolean signed, List<Enumerator> constants) implements Type {}

    /** A constant of an enumeration. */
    record Enumerator(String name, long value) {}

    /** The type of a function. */
    record Signature(Type result, List<Type> parameters, boolean variadic) implements Type {
        @Override
        public int size() {
            return 0;
        }
    }

    /** A typedef, or a qualifier such as {@code const}. */
    record Alias(String name, boolean qualifier, Type target) implements Type {
        @Override
        public int size() {
            return target.size();
        }

        @Override
        public Type plain() {
            return target.plain();
        }
    }
}
