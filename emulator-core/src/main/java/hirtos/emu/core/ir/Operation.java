package hirtos.emu.core.ir;

/**
 * Plain Java that translated code calls without leaving: floating point and vectors. It works on the
 * {@linkplain Expr.Slot#isBulk() bulk slots} alone, and cannot trap.
 */
@FunctionalInterface
public interface Operation {
    void apply(int[] slots);
}
