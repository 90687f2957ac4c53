package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptInputs;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;

/**
 * The matrix that routes 62 sources to the CPU's lines 1 to 31, and the controller that ranks those. Its methods do
 * what writes to the registers would.
 */
public final class InterruptMatrix extends Device implements InterruptInputs {
    public static final int SOURCES = 62;
    public static final int LINES = 32;
    public static final int MAX_PRIORITY = 15;
    public static final int NO_LINE = -1;

    // The sources that are wired. Where a block has several, the others follow.
    public static final int GPIO = 16;
    public static final int UART0 = 21;
    public static final int USB = 26;
    public static final int RTC = 27;
    public static final int TIMG0 = 32;
    public static final int SYSTIMER = 37;
    public static final int SOFTWARE = 50;

    private final Register[] routes = new Register[SOURCES];
    private final Register[] priorities = new Register[LINES];
    private final Register enabled;
    private final Register edgeTriggered;
    private final Register threshold;
    private Runnable onChange = () -> {};

    // A bit for each source, then for each line.
    private long sources;
    private int levels;
    private int edges;
    private int unmasked;
    private int highest = NO_LINE;

    public InterruptMatrix(Warnings warnings) {
        super("interrupt", warnings);
        for (int source = 0; source < SOURCES; source++) {
            routes[source] = setting(4 * source, "MAP" + source, LINES - 1);
        }
        register(0xF8, "INTR_STATUS0").readOnly(() -> (int) sources);
        register(0xFC, "INTR_STATUS1").readOnly(() -> (int) (sources >> 32));
        register(0x100, "CLOCK_GATE").mask(1).resetsTo(1);
        enabled = setting(0x104, "CPU_INT_ENABLE", -1);
        edgeTriggered = setting(0x108, "CPU_INT_TYPE", -1);
        Register clear = register(0x10C, "CPU_INT_CLEAR");
        clear.onWrite(() -> clearEdges(clear.get()));
        register(0x110, "CPU_INT_EIP_STATUS").readOnly(() -> unmasked);
        for (int line = 0; line < LINES; line++) {
            priorities[line] = setting(0x114 + (4 * line), "CPU_INT_PRI" + line, MAX_PRIORITY);
        }
        threshold = setting(0x194, "CPU_INT_THRESH", MAX_PRIORITY);
    }

    private Register setting(int offset, String name, int bits) {
        return register(offset, name).mask(bits).onWrite(this::update);
    }

    public void connect(Runnable cpu) {
        onChange = cpu;
    }

    /** The wire of a source. */
    public InterruptLine source(int source) {
        return asserted -> {
            if (asserted != isAsserted(source)) {
                sources ^= 1L << source;
                update();
            }
        };
    }

    @Override
    public int inputCount() {
        return SOURCES;
    }

    @Override
    public void request(int core, int number, boolean raised) {
        source(number).set(raised);
    }

    public boolean isAsserted(int source) {
        return (sources & (1L << source)) != 0;
    }

    /** Line 0 is none. */
    public void route(int source, int line) {
        set(routes[source], line & (LINES - 1));
    }

    public void setEnabled(int line, boolean on) {
        enabled.setBits(1 << line, on);
        update();
    }

    public void setEdgeTriggered(int line, boolean edge) {
        edgeTriggered.setBits(1 << line, edge);
        update();
    }

    /** A line of priority 0 is never taken. */
    public void setPriority(int line, int priority) {
        set(priorities[line], priority & MAX_PRIORITY);
    }

    public int priorityOf(int line) {
        return priorities[line].get();
    }

    /** Holds back the lines of a lower priority than this, in machine and user mode alike. */
    public void setThreshold(int priority) {
        set(threshold, priority & MAX_PRIORITY);
    }

    /** Forgets the edges that were seen on the lines whose bits are set. */
    public void clearEdges(int lines) {
        edges &= ~lines;
        update();
    }

    /** The line that the CPU is asked to take: of the highest priority, then the lowest number. */
    public int highest() {
        return highest;
    }

    /** The lines that are pending and enabled, whatever the threshold. */
    public int requests() {
        return (edges | (levels & ~edgeTriggered.get())) & enabled.get() & ~1;
    }

    public int enabledLines() {
        return enabled.get();
    }

    private void set(Register register, int value) {
        register.set(value);
        update();
    }

    private void update() {
        int now = 0;
        for (long left = sources; left != 0; left &= left - 1) {
            now |= 1 << routes[Long.numberOfTrailingZeros(left)].get();
        }
        edges = (edges | (now & ~levels)) & edgeTriggered.get();
        levels = now;
        rank();
        onChange.run();
    }

    private void rank() {
        unmasked = 0;
        highest = NO_LINE;
        for (int left = requests(); left != 0; left &= left - 1) {
            int line = Integer.numberOfTrailingZeros(left);
            if (priorityOf(line) >= Math.max(1, threshold.get())) {
                unmasked |= 1 << line;
                highest = highest == NO_LINE || priorityOf(line) > priorityOf(highest) ? line : highest;
            }
        }
    }

    @Override
    public void reset() {
        super.reset();
        update();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        sources = state.of(sources);
        levels = state.of(levels);
        edges = state.of(edges);
        rank();
    }
}
