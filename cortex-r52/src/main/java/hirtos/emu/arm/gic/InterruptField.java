package hirtos.emu.arm.gic;

/**
 * The arrays of registers that hold one field for each interrupt. They lie at the same offsets in the distributor and
 * in a redistributor's SGI frame.
 */
enum InterruptField {
    IGROUPR(0x080, 1),
    ISENABLER(0x100, 1),
    ICENABLER(0x180, 1),
    ISPENDR(0x200, 1),
    ICPENDR(0x280, 1),
    ISACTIVER(0x300, 1),
    ICACTIVER(0x380, 1),
    IPRIORITYR(0x400, 8),
    ICFGR(0xC00, 2),
    IROUTER(0x6000, 64);

    /** How many interrupts the distributor's arrays have room for. */
    static final int INTIDS = 1024;

    private final int offset;
    private final int bits;

    InterruptField(int offset, int bits) {
        this.offset = offset;
        this.bits = bits;
    }

    int offset() {
        return offset;
    }

    int words(int intids) {
        return intids * bits / 32;
    }
}
