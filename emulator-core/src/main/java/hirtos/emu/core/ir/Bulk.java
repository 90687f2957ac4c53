package hirtos.emu.core.ir;

import hirtos.emu.core.ArrayLayout;
import jdk.internal.misc.Unsafe;

/**
 * How the hot path of an {@link Operation} reaches slots. It is inlined many times over, and each bounds check would be
 * much work for HotSpot. The array must have {@link Expr.Slot#COUNT} words, and an index wraps round within them.
 */
public final class Bulk {
    private static final Unsafe UNSAFE = Unsafe.getUnsafe();

    private Bulk() {}

    public static int get(int[] slots, int index) {
        return UNSAFE.getInt(slots, ArrayLayout.FIRST_INT + 4L * (index & (Expr.Slot.COUNT - 1)));
    }

    public static void set(int[] slots, int index, int value) {
        UNSAFE.putInt(slots, ArrayLayout.FIRST_INT + 4L * (index & (Expr.Slot.COUNT - 1)), value);
    }
}
