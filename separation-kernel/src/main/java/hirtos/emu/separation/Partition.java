package hirtos.emu.separation;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Locale;

/** One partition, as the kernel keeps it. Its registers and memory are the port's. */
public final class Partition implements Stateful {
    /** Only a reboot brings back one that has exited or faulted. */
    public enum Status {
        RUNNING,
        READY,
        /** For an interrupt. */
        WAITING,
        SUSPENDED,
        EXITED,
        FAULTED;

        /** Whether it can run again with nobody's help. */
        public boolean isLive() {
            return this == RUNNING || this == READY || this == WAITING;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Status status = Status.SUSPENDED;

    /** Set from a wait until it next runs. Its own clock goes on for that long, and otherwise only while it runs. */
    boolean resting;

    /** It has been rebooted, but the core still holds its old state. */
    boolean stale;

    int boots;
    long switchesIn;

    private final int id;
    private final PartitionSpec spec;

    Partition(int id, PartitionSpec spec) {
        this.id = id;
        this.spec = spec;
    }

    /** Its place in the manifest, from 0. */
    public int id() {
        return id;
    }

    public String name() {
        return spec.name();
    }

    public PartitionSpec spec() {
        return spec;
    }

    public Status status() {
        return status;
    }

    public int boots() {
        return boots;
    }

    public long switchesIn() {
        return switchesIn;
    }

    @Override
    public String toString() {
        return "partition \"" + name() + "\"";
    }

    @Override
    public void exchange(State state) {
        status = state.value(status);
        resting = state.of(resting);
        stale = state.of(stale);
        boots = state.of(boots);
        switchesIn = state.of(switchesIn);
    }
}
