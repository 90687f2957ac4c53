package hirtos.emu.arm.gic;

/** Group 0 is signalled as FIQ, and Group 1 as IRQ. */
public enum Group {
    ZERO,
    ONE;

    static Group of(boolean one) {
        return one ? ONE : ZERO;
    }

    /** Its bit in every register that has one enable for each group. */
    int bit() {
        return this == ONE ? 2 : 1;
    }
}
