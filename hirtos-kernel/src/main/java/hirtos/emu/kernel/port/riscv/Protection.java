package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.Window;
import hirtos.emu.riscv.Pmp;

/**
 * The kernel's use of the PMP. Each area takes two entries, one for its start and a TOR entry for its end. Locked areas
 * bind {@code main} and handlers too. The PMP itself is the only state.
 */
final class Protection {
    private static final int NULL_PAGE = 0;
    private static final int CODE = 1;
    private static final int CONSTANTS = 3;
    private static final int BELOW_MAIN_STACK = 5;
    private static final int DATA = 7;
    private static final int MMIO_WINDOW = 9;
    private static final int DATA_WINDOW = 11;
    private static final int STACK = 13;
    private static final int UNUSED = 15;

    private static final int READ_WRITE = Pmp.READ | Pmp.WRITE;

    private final Pmp pmp;
    private final Layout layout;
    private final Chip chip;
    private final Range belowStacks;
    private final Range aboveStacks;

    Protection(Pmp pmp, Layout layout, Chip chip) {
        this.chip = chip;
        this.pmp = pmp;
        this.layout = layout;
        this.belowStacks = new Range(Layout.NULL_BYTES, layout.stacks().start());
        this.aboveStacks = new Range(layout.data().start(), Range.ALL.end());
    }

    void protectMain() {
        pmp.setAddress(NULL_PAGE, entryAddress(Layout.NULL_BYTES));
        pmp.setConfig(NULL_PAGE, Pmp.TOR | Pmp.LOCKED);
        set(CODE, layout.code(), Pmp.LOCKED | Pmp.READ | Pmp.EXECUTE);
        // On mirrored RAM, the data bus shows the code just below the constants.
        Range mirrored = chip.mirroredRam();
        Range constants = layout.constants();
        set(
                CONSTANTS,
                mirrored.contains(constants) ? new Range(mirrored.start(), constants.end()) : constants,
                Pmp.LOCKED | Pmp.READ);
        set(
                BELOW_MAIN_STACK,
                new Range(layout.stacks().start(), layout.mainStack().start()),
                Pmp.LOCKED);
    }

    /** Undoes whatever {@code main} did with the entries that are not locked. */
    void leaveMain() {
        for (int entry = DATA; entry <= UNUSED; entry++) {
            pmp.setConfig(entry, 0);
        }
    }

    /**
     * With MPRV, a privileged thread is checked against these entries too, and they give it all but other stacks. Without
     * it, only the locked ones bind that thread, and nothing may overlap them: on the ESP32-C3 that would open them.
     */
    void protectThread(boolean privileged, Range stack, boolean shared, Window data, Window mmio) {
        Range above = layout.openData();
        if (privileged && chip.hasMprv()) {
            above = aboveStacks;
            set(MMIO_WINDOW, belowStacks, READ_WRITE);
            set(DATA_WINDOW, Window.CLOSED);
        } else {
            set(MMIO_WINDOW, mmio);
            set(DATA_WINDOW, data);
        }
        // A shared stack's guard is the gap between two areas, since the ESP32-C3's entries cannot take rights away.
        set(DATA, shared ? new Range(Layout.guard(stack).end(), above.end()) : above, READ_WRITE);
        set(STACK, shared ? new Range(layout.mainStack().start(), stack.start()) : stack, READ_WRITE);
    }

    private void set(int entry, Window window) {
        if (window.range().isEmpty()) {
            pmp.setConfig(entry + 1, 0);
        } else {
            set(entry, window.range(), window.writable() ? READ_WRITE : Pmp.READ);
        }
    }

    /** Moving the leading end second leaves the area empty in between, so the hart keeps what it knows of the rest. */
    private void set(int entry, Range area, int rights) {
        int start = entryAddress(area.start());
        int end = entryAddress(area.end());
        if (start > pmp.address(entry)) {
            pmp.setAddress(entry, start);
            pmp.setAddress(entry + 1, end);
        } else {
            pmp.setAddress(entry + 1, end);
            pmp.setAddress(entry, start);
        }
        pmp.setConfig(entry + 1, Pmp.TOR | rights);
    }

    private static int entryAddress(long address) {
        return (int) (address >> 2);
    }
}
