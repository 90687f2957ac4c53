package hirtos.emu.arm.gic;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The state of 32 interrupts, as masks: one core's SGIs and PPIs, or some SPIs. */
final class Bank implements Stateful {
    static final int SIZE = 32;

    final int firstIntid;
    final byte[] priorities = new byte[SIZE];

    /** The affinity that each SPI is routed to. */
    final int[] routes = new int[SIZE];

    /** Who else hears each wire. */
    final @Nullable InterruptLine[] taps = new InterruptLine[SIZE];

    int groupOne;
    int enabled;
    int active;
    int edge;

    /** Pending by an edge or by software, until acknowledged or cleared. */
    int latched;

    /** The levels of the wires. */
    int asserted;

    private final Runnable onChange;

    Bank(int firstIntid, Runnable onChange) {
        this.firstIntid = firstIntid;
        this.onChange = onChange;
        reset();
    }

    static int with(int mask, int bits, boolean set) {
        return set ? mask | bits : mask & ~bits;
    }

    int pending() {
        return latched | (asserted & ~edge);
    }

    /** Those that wait for a core. */
    int ready() {
        return pending() & enabled & ~active;
    }

    /** Those whose group is among {@code groups}, a set of {@link Group#bit}s. */
    int inGroups(int groups) {
        return ((groups & 1) == 0 ? 0 : ~groupOne) | ((groups & 2) == 0 ? 0 : groupOne);
    }

    /** SGIs are always edge-triggered. */
    void setEdge(int mask) {
        edge = firstIntid == 0 ? mask | 0xFFFF : mask;
    }

    void changed() {
        onChange.run();
    }

    /** The wires keep their levels, which are the devices' to change. */
    void reset() {
        groupOne = 0;
        enabled = 0;
        active = 0;
        latched = 0;
        setEdge(0);
        Arrays.fill(priorities, (byte) 0);
        Arrays.fill(routes, 0);
    }

    @Override
    public void exchange(State state) {
        groupOne = state.of(groupOne);
        enabled = state.of(enabled);
        active = state.of(active);
        edge = state.of(edge);
        latched = state.of(latched);
        asserted = state.of(asserted);
        for (int i = 0; i < SIZE; i++) {
            int both = state.of((routes[i] << 8) | (priorities[i] & 0xFF));
            routes[i] = both >>> 8;
            priorities[i] = (byte) both;
        }
    }
}
