package hirtos.emu.kernel.port.arm;

import hirtos.emu.arm.cpu.Mpu;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.Privilege;
import hirtos.emu.kernel.Window;
import java.util.List;

/**
 * The kernel's use of the EL1 MPU, which is the only state. The background map is off, so whatever no region covers is
 * closed to privileged code too: the null page, and the stacks that are not its own. Regions must not overlap.
 */
final class Protection {
    private static final int CODE = 0;
    private static final int CONSTANTS = 1;
    private static final int STACK = 2;
    private static final int OPEN_DATA = 3;
    private static final int CLOSED_DATA = 4;
    private static final int DATA_WINDOW = 5;
    private static final int MMIO_WINDOW = 6;

    /** Four regions: below and above the image, in each half of the addresses. */
    private static final int OUTSIDE = 7;

    /** Indexes into the MAIR0 that {@code entry.S} sets, placed as in a limit register. */
    private static final int NORMAL = 0;

    private static final int DEVICE = 1 << 1;

    /** As in the background map, the upper half holds the devices. */
    private static final Range LOWER_HALF = new Range(Layout.NULL_BYTES, 1L << 31);

    private static final Range UPPER_HALF = new Range(1L << 31, 1L << 32);

    private final Mpu mpu;
    private final Layout layout;
    private final Range closedData;
    private final Range interruptStacks;
    private final List<Range> outside;

    Protection(Mpu mpu, Layout layout) {
        this.mpu = mpu;
        this.layout = layout;
        this.closedData = new Range(layout.data().start(), layout.openData().start());
        this.interruptStacks =
                new Range(layout.mainStack().start(), layout.stacks().end());
        Range below = new Range(0, layout.image().start());
        Range above = new Range(layout.image().end(), Range.ALL.end());
        this.outside = List.of(
                below.intersect(LOWER_HALF),
                above.intersect(LOWER_HALF),
                below.intersect(UPPER_HALF),
                above.intersect(UPPER_HALF));
    }

    /** Also undoes whatever {@code main} has done to the MPU. */
    void reset() {
        mpu.setEnabled(0);
        set(CODE, layout.code(), Mpu.UNPRIVILEGED | Mpu.READ_ONLY, NORMAL);
        set(CONSTANTS, layout.constants(), Mpu.UNPRIVILEGED | Mpu.READ_ONLY | Mpu.XN, NORMAL);
        protect(Privilege.INTERRUPT_CONTEXT, layout.mainStack(), /* shared= */ false, Window.CLOSED, Window.CLOSED);
    }

    /** Privileged code needs no window. Its own regions stay on for other threads, unless a window would overlap. */
    void protect(Privilege privilege, Range stack, boolean shared, Window data, Window mmio) {
        Range open = layout.openData();
        if (privilege == Privilege.INTERRUPT_CONTEXT) {
            set(STACK, interruptStacks, Mpu.XN, NORMAL);
        } else if (shared) {
            set(STACK, new Range(layout.mainStack().start(), stack.start()), Mpu.UNPRIVILEGED | Mpu.XN, NORMAL);
            open = new Range(Layout.guard(stack).end(), open.end());
        } else {
            set(STACK, stack, Mpu.UNPRIVILEGED | Mpu.XN, NORMAL);
        }
        set(OPEN_DATA, open, Mpu.UNPRIVILEGED | Mpu.XN, NORMAL);
        boolean windows = privilege == Privilege.NONE
                && !(data.range().isEmpty() && mmio.range().isEmpty());
        Range dataRange = layout.data().contains(data.range()) ? data.range().intersect(closedData) : data.range();
        set(DATA_WINDOW, windows ? dataRange : Range.EMPTY, rights(data), NORMAL);
        set(MMIO_WINDOW, windows ? mmio.range() : Range.EMPTY, rights(mmio), DEVICE);
        set(CLOSED_DATA, windows ? Range.EMPTY : closedData, Mpu.XN, NORMAL);
        for (int i = 0; i < outside.size(); i++) {
            Range area = outside.get(i);
            set(OUTSIDE + i, windows ? Range.EMPTY : area, Mpu.XN, UPPER_HALF.contains(area) ? DEVICE : NORMAL);
        }
    }

    private static int rights(Window window) {
        return Mpu.UNPRIVILEGED | Mpu.XN | (window.writable() ? 0 : Mpu.READ_ONLY);
    }

    private void set(int region, Range area, int rights, int type) {
        if (area.isEmpty()) {
            mpu.set(region, 0, 0);
        } else {
            mpu.set(region, (int) area.start() | rights, (int) (area.end() - Mpu.GRANULE) | type | Mpu.ENABLED);
        }
    }
}
