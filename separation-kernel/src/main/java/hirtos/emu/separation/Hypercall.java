package hirtos.emu.separation;

import java.util.Optional;

/** What a partition can ask of the kernel. {@code hirtos_partition.h} has the same numbers. */
public enum Hypercall {
    STOP,
    START_BACKUP,
    REBOOT,
    TRACE,
    RING,
    BOOT_COUNT;

    public static final int OK = 0;
    public static final int UNKNOWN = -1;
    public static final int NO_BACKUP = -2;
    public static final int BACKUP_NOT_SUSPENDED = -3;
    public static final int NO_DOORBELL = -4;

    static Optional<Hypercall> of(int number) {
        return number >= 0 && number < values().length ? Optional.of(values()[number]) : Optional.empty();
    }
}
