package hirtos.emu.separation;

import hirtos.emu.core.memory.Range;

/**
 * Addresses that a partition may reach. Each takes one region of the hypervisor's MPU.
 *
 * @param name the device's or the window's; for memory, the partition's
 */
public record Grant(Kind kind, String name, Range range) {
    /** What is there, and who else may reach it. */
    public enum Kind {
        MEMORY,
        DEVICE,
        SHARED_DEVICE,
        WINDOW,
        READ_ONLY_WINDOW;

        public boolean isDevice() {
            return this == DEVICE || this == SHARED_DEVICE;
        }

        public boolean isShared() {
            return this != MEMORY && this != DEVICE;
        }
    }

    /** Devices go by name, because each core may have its own at one address. */
    public boolean collidesWith(Grant other) {
        return (kind.isDevice() && other.kind.isDevice()) ? name.equals(other.name) : range.overlaps(other.range);
    }
}
