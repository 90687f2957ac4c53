package hirtos.emu.arm.simd;

import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Operation;

/** A register, seen as integer lanes. */
record IntegerVector(Vector register, Element type) {
    /** What happens in one lane. {@code old} is the destination's, and the result is cut to its size. */
    @FunctionalInterface
    interface Lane {
        long apply(long a, long b, long old, int[] slots);
    }

    /** Sets each lane from the same lanes of {@code n} and {@code m}, a doubleword of the widest at a time. */
    void compute(Insn insn, Lane function, IntegerVector n, IntegerVector m) {
        int parts = Math.max(register.words(), n.register.words()) / 2;
        IntegerVector first = n.safeFrom(insn, register, 0);
        IntegerVector second = m.safeFrom(insn, register, 1);
        for (int i = 0; i < parts; i++) {
            insn.ir().operate(part(i, parts).operation(function, first.part(i, parts), second.part(i, parts)));
        }
    }

    /** This, or a copy if writing one part of {@code target} would change another part of this. */
    private IntegerVector safeFrom(Insn insn, Vector target, int scratch) {
        boolean isSafe = register.words() == target.words() || !register.overlaps(target);
        return isSafe ? this : new IntegerVector(register.copied(insn, scratch), type);
    }

    private IntegerVector part(int index, int parts) {
        int words = register.words() / parts;
        return new IntegerVector(new Vector(register.slot() + index * words, words), type);
    }

    private Operation operation(Lane function, IntegerVector n, IntegerVector m) {
        int count = 32 * register.words() / type.bits();
        return s -> {
            long a = n.register.get(s);
            long b = m.register.get(s);
            long old = register.get(s);
            long result = 0;
            for (int i = 0; i < count; i++) {
                long lane = function.apply(n.type.at(a, i), m.type.at(b, i), type.at(old, i), s);
                result |= (lane & type.mask()) << (i * type.bits());
            }
            register.put(s, result);
        };
    }
}
