package hirtos.emu.arm.gic;

import java.util.Optional;

/**
 * The arrays of registers that hold one field for each interrupt. They lie at the same offsets in the distributor and
 * in a redistributor's SGI frame. A hypervisor can tell from this which interrupts a guest's access touches.
 */
public enum InterruptField {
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

    /** The array that holds the byte at {@code offset}. */
    public static Optional<InterruptField> at(int offset) {
        for (InterruptField field : values()) {
            if (offset >= field.offset && offset < field.offset + (4 * field.words(INTIDS))) {
                return Optional.of(field);
            }
        }
        return Optional.empty();
    }

    public int offset() {
        return offset;
    }

    /** The width of one interrupt's field. */
    public int bits() {
        return bits;
    }

    /** The interrupt whose field holds the lowest bit of the byte at {@code at}. */
    public int intidAt(int at) {
        return (at - offset) * 8 / bits;
    }

    /** Whether writing 0 to a field leaves it as it is. */
    public boolean ignoresZeros() {
        return bits == 1 && this != IGROUPR;
    }

    int words(int intids) {
        return intids * bits / 32;
    }
}
