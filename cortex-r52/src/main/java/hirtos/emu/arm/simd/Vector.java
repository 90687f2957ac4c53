package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Bulk;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.FloatTerm;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Operation;
import hirtos.emu.core.ir.Shortcut;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An S, D or Q register, as {@code words} slots from {@code slot} on. */
record Vector(int slot, int words) {
    /**
     * The register that a field and its capital name together, which the instruction reads. It is shown under the
     * field's letter.
     */
    static Vector source(Insn insn, char letter, int words) {
        return named(insn, letter, words).read(insn);
    }

    static Vector target(Insn insn, char letter, int words) {
        return named(insn, letter, words).written(insn);
    }

    static Vector named(Insn insn, char letter, int words) {
        int extra = insn.field(Character.toUpperCase(letter));
        int first = words == 1 ? insn.field(letter) << 1 | extra : 2 * (extra << 4 | insn.field(letter));
        insn.undefinedIf(first % words != 0);
        Vector vector = new Vector(Slots.VECTORS + first, words);
        insn.show(String.valueOf(letter), vector);
        return vector;
    }

    /** The words in a D register or, with field {@code Q} set, a Q register. */
    static int length(Insn insn) {
        return 2 << insn.field('Q');
    }

    /** One of the registers that an instruction has for its own use. */
    static Vector scratch(int which, int words) {
        return new Vector(Slots.SCRATCH + 4 * which, words);
    }

    /** A copy, in a scratch register. */
    Vector copied(Insn insn, int which) {
        Vector copy = scratch(which, words);
        copy.set(insn, this::word);
        return copy;
    }

    boolean overlaps(Vector other) {
        return slot < other.slot + other.words && other.slot < slot + words;
    }

    /** The register of this size that is {@code count} further on, which must exist. */
    Vector next(Insn insn, int count) {
        insn.unpredictableIf(slot - Slots.VECTORS + count * words >= Math.min(32 * words, Slots.VECTOR_WORDS));
        return new Vector(slot + count * words, words);
    }

    Vector read(Insn insn) {
        insn.usage().readsVectors |= mask();
        return this;
    }

    Vector written(Insn insn) {
        insn.usage().writesVectors |= mask();
        return this;
    }

    Expr.Slot word(int index) {
        return new Expr.Slot(slot + index);
    }

    /** An element of at most 32 bits, extended to a word. */
    Expr element(int index, int bits, boolean signed) {
        return word(index * bits / 32).field(index * bits % 32, bits, signed);
    }

    void setElement(Insn insn, int index, int bits, Expr value) {
        Expr.Slot word = word(index * bits / 32);
        int shift = index * bits % 32;
        int mask = -1 >>> (32 - bits) << shift;
        insn.ir()
                .set(
                        word,
                        bits == 32
                                ? value
                                : word.and(~mask).or(value.shiftLeft(shift).and(mask)));
    }

    /** Sets each word in turn. */
    void set(Insn insn, IntFunction<Expr> words) {
        for (int i = 0; i < this.words; i++) {
            insn.ir().set(word(i), words.apply(i));
        }
    }

    /** Sets every element to {@code value}, which has no bits beyond the element's. */
    void fill(Insn insn, int bits, Expr value) {
        Expr word = insn.ir().let(bits == 32 ? value : value.apply(Op.MULTIPLY, bits == 8 ? 0x0101_0101 : 0x1_0001));
        set(insn, i -> word);
    }

    /** The value of an S or D register, while the instruction runs. */
    long get(int[] slots) {
        long low = Bulk.get(slots, slot) & 0xFFFF_FFFFL;
        return words == 1 ? low : low | (long) Bulk.get(slots, slot + 1) << 32;
    }

    void put(int[] slots, long value) {
        Bulk.set(slots, slot, (int) value);
        if (words != 1) {
            Bulk.set(slots, slot + 1, (int) (value >> 32));
        }
    }

    /** The number in it, or the first of those in its lanes. */
    FloatTerm term(FloatUnit unit) {
        return new FloatTerm.Input(slot, unit.wide());
    }

    /** Sets it by one operation, or one for each lane. In ordinary cases they come to {@code value}, if there is one. */
    void compute(Insn insn, FloatUnit unit, @Nullable FloatTerm value, Operation... operations) {
        int first = insn.ir().size();
        for (Operation operation : operations) {
            insn.ir().operate(operation);
        }
        if (value != null) {
            insn.ir().summarise(first, new Shortcut.Floats(slot, value.wide() ? 1 : words, value, unit.controls()));
        }
    }

    /** One word, as a register of its own. */
    Vector single(int index) {
        return new Vector(slot + index, 1);
    }

    private long mask() {
        return ((1L << words) - 1) << (slot - Slots.VECTORS);
    }

    @Override
    public String toString() {
        return (words == 1 ? "s" : words == 2 ? "d" : "q") + (slot - Slots.VECTORS) / words;
    }
}
