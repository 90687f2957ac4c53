package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Layout;
import hirtos.emu.riscv.Pmp;

/**
 * The kernel's use of the PMP. Each area takes two entries, one for its start and a TOR entry for its end. Locked areas
 * bind {@code main} too. The PMP itself is the only state.
 */
final class Protection {
    private static final int CODE = 0;
    private static final int CONSTANTS = 2;
    private static final int BELOW_MAIN_STACK = 4;
    private static final int DATA = 6;
    private static final int STACK = 8;
    private static final int FIRST_UNUSED = 10;

    private final Pmp pmp;
    private final Layout layout;

    Protection(Pmp pmp, Layout layout) {
        this.pmp = pmp;
        this.layout = layout;
    }

    void protectMain() {
        set(CODE, layout.code(), Pmp.LOCKED | Pmp.READ | Pmp.EXECUTE);
        set(CONSTANTS, layout.constants(), Pmp.LOCKED | Pmp.READ);
        set(
                BELOW_MAIN_STACK,
                new Range(layout.stacks().start(), layout.mainStack().start()),
                Pmp.LOCKED);
    }

    /** Also undoes whatever {@code main} did with the entries that are not locked. */
    void protectThreads() {
        set(DATA, layout.data(), Pmp.READ | Pmp.WRITE);
        set(STACK, layout.tickStack(), Pmp.READ | Pmp.WRITE);
        for (int entry = FIRST_UNUSED; entry < Pmp.ENTRIES; entry++) {
            pmp.setConfig(entry, 0);
        }
    }

    /**
     * Opens this stack in place of the last. Moving the leading end second leaves the area empty in between, so the hart
     * keeps what it knows of all other memory.
     */
    void openStack(Range stack) {
        int start = entryAddress(stack.start());
        int end = entryAddress(stack.end());
        if (start > pmp.address(STACK)) {
            pmp.setAddress(STACK, start);
            pmp.setAddress(STACK + 1, end);
        } else {
            pmp.setAddress(STACK + 1, end);
            pmp.setAddress(STACK, start);
        }
    }

    private void set(int entry, Range area, int rights) {
        pmp.setConfig(entry, 0);
        pmp.setAddress(entry, entryAddress(area.start()));
        pmp.setAddress(entry + 1, entryAddress(area.end()));
        pmp.setConfig(entry + 1, Pmp.TOR | rights);
    }

    private static int entryAddress(long address) {
        return (int) (address >> 2);
    }
}
