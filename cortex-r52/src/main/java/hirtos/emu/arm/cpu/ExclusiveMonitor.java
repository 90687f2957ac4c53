package hirtos.emu.arm.cpu;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * One core's local monitor, and its part of the global one. With several cores it watches the marked granule. Moving a
 * watch is slow, so it stays after a store-exclusive, until a store finds that nothing is marked.
 */
final class ExclusiveMonitor implements Stateful {
    /** The exclusives reservation granule, as the CTR gives it. */
    private static final int GRANULE = 64;

    private final R52 core;
    private final Cluster cluster;
    private Ram.@Nullable Watch watch;
    private int address;

    /** Zero while nothing is marked. */
    private int size;

    ExclusiveMonitor(R52 core, Cluster cluster) {
        this.core = core;
        this.cluster = cluster;
    }

    void mark(int newAddress, int newSize) {
        address = newAddress;
        size = newSize;
        if (cluster.cores.size() > 1) {
            watch().moveTo(Range.of(address & -GRANULE, GRANULE));
        }
    }

    void clear() {
        address = 0;
        size = 0;
    }

    Effect.Flow store(int target, int bytes, long value, int status) {
        boolean passes = target == address && bytes == size;
        for (int offset = 0; passes && offset < bytes; offset += 4) {
            if (!core.store(target + offset, Math.min(bytes, 4), (int) (value >>> (8 * offset)))) {
                return Effect.Flow.TRAPPED;
            }
        }
        clear();
        core.slots[status] = passes ? 0 : 1;
        return Effect.Flow.NEXT;
    }

    private Ram.Watch watch() {
        if (watch == null) {
            watch = cluster.machine.ram().watch(Range.EMPTY, this::written);
        }
        return watch;
    }

    private void written() {
        if (size == 0) {
            watch().moveTo(Range.EMPTY);
        } else if (cluster.storingCore != core.id()) {
            clear();
            core.sendEvent(true);
        }
    }

    @Override
    public void exchange(State state) {
        address = state.of(address);
        size = state.of(size);
        if (size != 0) {
            mark(address, size);
        }
    }
}
