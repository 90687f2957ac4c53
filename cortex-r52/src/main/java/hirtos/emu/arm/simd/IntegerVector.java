package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Fpscr;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Operation;
import hirtos.emu.core.ir.Shortcut;

/** A register, seen as integer lanes. */
record IntegerVector(Vector register, Element type) {
    /** What happens in one lane. {@code old} is the destination's, and the result is cut to its size. */
    @FunctionalInterface
    interface Lane {
        long apply(long a, long b, long old, int[] slots);
    }

    /** A {@link Lane} as IR. Only the low bits of {@code old} are the lane's. */
    @FunctionalInterface
    interface Formula {
        Expr of(Expr a, Expr b, Expr old);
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

    /** Says that the statements from number {@code first} on set each lane by a formula, as a shortcut has it. */
    void summarise(Insn insn, int first, Formula formula, boolean saturates, IntegerVector n, IntegerVector m) {
        Expr value = formula.of(Shortcut.Integers.A, Shortcut.Integers.B, Shortcut.Integers.OLD);
        Shortcut.Flag flag = saturates ? new Shortcut.Flag(Slots.FPSCR, Fpscr.SATURATED) : null;
        insn.ir().summarise(first, new Shortcut.Integers(lanes(), value, n.lanes(), m.lanes(), flag));
    }

    private Shortcut.Lanes lanes() {
        return new Shortcut.Lanes(register.slot(), register.words(), type.bits(), type.signed());
    }

    /** As {@link #compute}, but in IR, for lanes of up to 32 bits, a word of the result at a time. */
    void express(Insn insn, Formula formula, IntegerVector n, IntegerVector m) {
        IntegerVector first = n.safeFrom(insn, register, 0);
        IntegerVector second = m.safeFrom(insn, register, 1);
        int bits = type.bits();
        Expr.Slot a = insn.ir().temporary();
        Expr.Slot b = insn.ir().temporary();
        Expr.Slot word = insn.ir().temporary();
        for (int i = 0; i < register.words() * 32 / bits; i++) {
            int shift = i * bits % 32;
            insn.ir().set(a, first.lane(i));
            Expr other = a;
            if (second.register.slot() != first.register.slot() || second.type.bits() != first.type.bits()) {
                insn.ir().set(b, second.lane(i));
                other = b;
            }
            Expr lane = formula.of(a, other, register.word(i * bits / 32).shiftRight(shift));
            Expr placed = (shift + bits == 32 ? lane : lane.and((int) type.mask())).shiftLeft(shift);
            insn.ir()
                    .set(
                            shift + bits == 32 ? register.word(i * bits / 32) : word,
                            shift == 0 ? placed : word.or(placed));
        }
    }

    private Expr lane(int index) {
        return register.element(index, type.bits(), type.signed());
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
