package hirtos.emu.core.debuginfo;

/** A value on the stack of a DWARF expression (DWARF 5, 2.5.1). One with no type of its own is a generic word. */
record Operand(long bits, int size, Type.Encoding encoding, boolean generic) {
    Operand {
        int unused = Long.SIZE - 8 * size;
        bits = encoding.isSigned() ? bits << unused >> unused : bits << unused >>> unused;
    }

    static Operand word(long bits) {
        return new Operand(bits, 4, Type.Encoding.SIGNED, true);
    }

    static Operand truth(boolean value) {
        return word(value ? 1 : 0);
    }

    Operand with(long other) {
        return new Operand(other, size, encoding, generic);
    }

    long unsigned() {
        return size == 8 ? bits : bits & ((1L << (8 * size)) - 1);
    }

    /** Arithmetic on floating point is not followed, which costs the variable. */
    long integer() throws DamagedException {
        if (encoding == Type.Encoding.FLOAT) {
            throw new DamagedException("floating-point arithmetic");
        }
        return bits;
    }

    /** The operation with this code, with this value on its left. */
    Operand apply(int code, Operand right) throws DamagedException {
        long a = integer();
        long b = right.integer();
        if (b == 0 && (code == 0x1B || code == 0x1D)) {
            throw new DamagedException("division by zero");
        }
        boolean signed = encoding.isSigned();
        boolean far = Long.compareUnsigned(b, Long.SIZE) >= 0;
        int order = signed ? Long.compare(a, b) : Long.compareUnsigned(a, b);
        return switch (code) {
            case 0x1A -> with(a & b);
            case 0x1B -> with(signed ? a / b : Long.divideUnsigned(a, b));
            case 0x1C -> with(a - b);
            case 0x1D -> with(signed && !generic ? a % b : Long.remainderUnsigned(unsigned(), right.unsigned()));
            case 0x1E -> with(a * b);
            case 0x21 -> with(a | b);
            case 0x22 -> with(a + b);
            case 0x24 -> with(far ? 0 : a << b);
            case 0x25 -> with(far ? 0 : unsigned() >>> b);
            case 0x26 -> with(new Operand(a, size, Type.Encoding.SIGNED, false).bits >> (far ? 63 : b));
            case 0x27 -> with(a ^ b);
            case 0x29 -> truth(order == 0);
            case 0x2A -> truth(order >= 0);
            case 0x2B -> truth(order > 0);
            case 0x2C -> truth(order <= 0);
            case 0x2D -> truth(order < 0);
            case 0x2E -> truth(order != 0);
            default -> throw new DamagedException("operation " + code);
        };
    }
}
