package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import org.jspecify.annotations.Nullable;

/**
 * A base register {@code n} and an offset, which is shown as {@code {address}}. Fields {@code P}, {@code U} and
 * {@code W} are as in the manual; without them the offset is added first and not written back.
 *
 * @param accessed where the access goes
 * @param updated what the base becomes, if it is written back
 */
record Address(Expr accessed, @Nullable Expr updated) {
    private record Text(int base, Object offset, boolean before, boolean up, boolean writesBack) {
        @Override
        public String toString() {
            String text = offset.toString();
            String signed = up ? text : text.startsWith("#") ? "#-" + text.substring(1) : "-" + text;
            String start = "[" + Slots.nameOf(base);
            if (!before) {
                return start + "], " + signed;
            }
            return start + (signed.equals("#0") && !writesBack ? "" : ", " + signed) + (writesBack ? "]!" : "]");
        }
    }

    /** The offset is a shifted register if there is a field {@code m}, and otherwise an immediate. */
    static Address of(Insn insn) {
        boolean before = !insn.has('P') || insn.is('P');
        boolean up = !insn.has('U') || insn.is('U');
        boolean writesBack = !before || insn.is('W');
        Expr offset = (insn.has('m') ? Operand.shifted(insn) : Operand.immediate(insn)).value();
        insn.show("address", new Text(insn.field('n'), insn.shown("operand"), before, up, writesBack));
        Expr base = insn.base('n');
        Expr moved = up ? base.plus(offset) : base.minus(offset);
        if (!writesBack) {
            return new Address(moved, null);
        }
        Expr kept = insn.ir().let(moved);
        return new Address(before ? kept : base, kept);
    }

    /** Where the base is also loaded, the loaded value wins. */
    void writeBack(Insn insn, boolean baseIsLoaded) {
        if (updated != null && !baseIsLoaded) {
            insn.writeBack(updated);
        }
    }
}
