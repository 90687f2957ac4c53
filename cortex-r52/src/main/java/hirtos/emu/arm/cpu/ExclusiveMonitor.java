package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import org.jspecify.annotations.Nullable;

/**
 * One core's part of the global monitor. The local one is two slots, which instructions set for themselves. Cores take
 * turns, so the marked granule needs watching only while the others run.
 */
final class ExclusiveMonitor {
    /** The exclusives reservation granule, as the CTR gives it. */
    private static final int GRANULE = 64;

    private final R52 core;
    private final Cluster cluster;
    private Ram.@Nullable Watch watch;

    ExclusiveMonitor(R52 core, Cluster cluster) {
        this.core = core;
        this.cluster = cluster;
    }

    void clear() {
        core.slots[Slots.MARKED_ADDRESS.index()] = 0;
        core.slots[Slots.MARKED_BYTES.index()] = 0;
    }

    /** Listens for a store to what is marked. The watch stays until there is one. */
    void watch() {
        if (isMarked() && cluster.cores.size() > 1) {
            theWatch().moveTo(Range.of(core.slots[Slots.MARKED_ADDRESS.index()] & -GRANULE, GRANULE));
        }
    }

    private boolean isMarked() {
        return core.slots[Slots.MARKED_BYTES.index()] != 0;
    }

    private Ram.Watch theWatch() {
        if (watch == null) {
            watch = cluster.machine.ram().watch(Range.EMPTY, this::written);
        }
        return watch;
    }

    private void written() {
        theWatch().moveTo(Range.EMPTY);
        if (isMarked() && cluster.machine.running().id() != core.id()) {
            clear();
            core.sendEvent(true);
        }
    }
}
