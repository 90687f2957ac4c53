package hirtos.emu.separation;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One core's instance: round robin over its own partitions. Operations only change statuses and the queue, so they may
 * come from anywhere; the core changes hands in {@link #dispatch} alone.
 */
public final class CoreKernel implements Stateful {
    private static final long NEVER = Long.MAX_VALUE;

    final Port port;
    final Deque<Partition> queue = new ArrayDeque<>();

    /** The partition whose state the core holds. A waiting one stays until another wants the core. */
    @Nullable
    Partition loaded;

    private final Partitions system;
    private final int core;
    private final long slice;
    private long sliceEnd = NEVER;

    CoreKernel(Partitions system, int core, long slice, Port port) {
        this.system = system;
        this.core = core;
        this.slice = slice;
        this.port = port;
    }

    public int core() {
        return core;
    }

    public Optional<Partition> loaded() {
        return Optional.ofNullable(loaded);
    }

    /** The running partition has nothing to do until its next interrupt. */
    public void waitForInterrupt() {
        Partition partition = Objects.requireNonNull(loaded);
        partition.resting = true;
        remove(partition, Partition.Status.WAITING);
    }

    /** An interrupt is being signalled to a partition of this core. */
    public void interrupt(Partition partition) {
        if (partition.status == Partition.Status.WAITING) {
            enqueue(partition);
        }
    }

    /** Ends every entry to the kernel: decides who has the core, and gives it to them. */
    public void dispatch() {
        long now = port.now();
        if (loaded != null && isBusy() && !queue.isEmpty() && now >= sliceEnd) {
            loaded.status = Partition.Status.READY;
            queue.add(loaded);
        }
        if (!isBusy()) {
            handOver(queue.poll(), Math.min(now, sliceEnd));
        }
        if (queue.isEmpty()) {
            port.cancelAlarm();
        } else {
            port.setAlarm(sliceEnd);
        }
        system.check();
        if (!isBusy()) {
            port.idle();
        }
        system.checkProtection(this);
    }

    /** The next one's slice starts when the switch is over, so nothing that the last one did can shorten it. */
    private void handOver(@Nullable Partition next, long due) {
        Partition last = loaded;
        boolean stays = last != null
                && !last.stale
                && (next == null ? last.status == Partition.Status.WAITING : next.equals(last));
        if (last != null && !stays) {
            port.unload(last, last.resting);
            loaded = null;
            if (last.stale) {
                boot(last);
            }
        }
        sliceEnd = NEVER;
        if (next != null) {
            next.status = Partition.Status.RUNNING;
            next.resting = false;
            next.switchesIn++;
            if (!stays) {
                port.spendSwitch(due);
                loaded = next;
                port.load(next);
                system.checkVectors(this, next);
            }
            sliceEnd = port.now() + slice;
        }
        system.switched(core, next, port.now());
    }

    /** Puts a partition at the tail, whatever its status. */
    void enqueue(Partition partition) {
        remove(partition, Partition.Status.READY);
        long late = port.now() - sliceEnd;
        if (queue.isEmpty() && late > 0) {
            // With nobody to hand over to, no alarm was set, and slices followed each other unseen.
            sliceEnd += ((late / slice) + 1) * slice;
        }
        queue.add(partition);
        if (isBusy()) {
            port.setAlarm(sliceEnd);
        } else {
            port.requestDispatch();
        }
    }

    /** Takes a partition off the core or out of the queue. */
    void remove(Partition partition, Partition.Status status) {
        queue.remove(partition);
        partition.status = status;
        if (partition.equals(loaded)) {
            port.requestDispatch();
        }
    }

    void reboot(Partition partition) {
        enqueue(partition);
        if (partition.equals(loaded)) {
            partition.stale = true;
        } else {
            boot(partition);
        }
    }

    void boot(Partition partition) {
        partition.stale = false;
        partition.resting = false;
        partition.boots++;
        port.boot(partition);
    }

    private boolean isBusy() {
        return loaded != null && loaded.status == Partition.Status.RUNNING;
    }

    @Override
    public void exchange(State state) {
        List<Integer> order = state.value(queue.stream().map(Partition::id).toList());
        queue.clear();
        order.forEach(id -> queue.add(system.all().get(id)));
        int held = state.of(loaded == null ? -1 : loaded.id());
        loaded = held < 0 ? null : system.all().get(held);
        sliceEnd = state.of(sliceEnd);
    }
}
