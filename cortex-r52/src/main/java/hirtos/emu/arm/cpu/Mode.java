package hirtos.emu.arm.cpu;

import org.jspecify.annotations.Nullable;

/** The processor modes. */
public enum Mode {
    USER(0x10, 0),
    FIQ(0x11, 1),
    IRQ(0x12, 1),
    SUPERVISOR(0x13, 1),
    ABORT(0x17, 1),
    HYP(0x1A, 2),
    UNDEFINED(0x1B, 1),
    SYSTEM(0x1F, 1);

    /** The M field of a program status. */
    public final int bits;

    /** The exception level. */
    public final int level;

    Mode(int bits, int level) {
        this.bits = bits;
        this.level = level;
    }

    /** The mode that a program status names, or null if the R52 has no such mode. */
    public static @Nullable Mode of(int status) {
        return switch (status & Psr.MODE) {
            case 0x10 -> USER;
            case 0x11 -> FIQ;
            case 0x12 -> IRQ;
            case 0x13 -> SUPERVISOR;
            case 0x17 -> ABORT;
            case 0x1A -> HYP;
            case 0x1B -> UNDEFINED;
            case 0x1F -> SYSTEM;
            default -> null;
        };
    }

    public boolean hasSpsr() {
        return this != USER && this != SYSTEM;
    }
}
