package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.port.InterruptDriver;
import hirtos.emu.riscv.esp32c3.device.InterruptMatrix;
import hirtos.emu.riscv.esp32c3.device.SystemControl;

/**
 * The ESP32-C3's interrupt matrix. What we call a line is one of its sources. All those of priority p share the CPU's
 * line p, which has that priority, so the CPU's lines never run out.
 */
final class MatrixDriver implements InterruptDriver {
    private static final int TICK_SOURCE = InterruptMatrix.SYSTIMER + Esp32c3Peripherals.COMPARATOR;

    private final InterruptMatrix matrix;
    private final SystemControl system;
    private final int[] priorities = new int[InterruptMatrix.SOURCES];

    MatrixDriver(Machine machine) {
        this.matrix = machine.part(InterruptMatrix.class).orElseThrow();
        this.system = machine.part(SystemControl.class).orElseThrow();
    }

    @Override
    public boolean hasLine(int line) {
        return line < InterruptMatrix.SOURCES && line != TICK_SOURCE && !isSoftware(line);
    }

    @Override
    public boolean isShared(int line) {
        return false;
    }

    @Override
    public void start() {
        route(FIRST_LINE + TICK_SOURCE, TICK_PRIORITY);
        mask(0);
        for (int priority = LOWEST_PRIORITY; priority <= TICK_PRIORITY; priority++) {
            matrix.setEdgeTriggered(priority, false);
            matrix.setPriority(priority, priority);
            matrix.setEnabled(priority, true);
        }
    }

    @Override
    public void route(int interrupt, int priority) {
        int source = interrupt < FIRST_LINE ? InterruptMatrix.SOFTWARE + interrupt : interrupt - FIRST_LINE;
        priorities[source] = priority;
        matrix.route(source, priority);
    }

    @Override
    public void raise(int interrupt) {
        system.setSoftwareInterrupt(interrupt, true);
    }

    /** The controller's threshold is the lowest priority that it lets through. */
    @Override
    public void mask(int priority) {
        matrix.setThreshold(priority + 1);
    }

    @Override
    public int acknowledge() {
        int line = matrix.highest();
        if (line == InterruptMatrix.NO_LINE) {
            return NOTHING;
        } else if (line == TICK_PRIORITY && matrix.isAsserted(TICK_SOURCE)) {
            return TICK;
        }
        int source = sourceOn(line);
        if (!isSoftware(source)) {
            return FIRST_LINE + source;
        }
        system.setSoftwareInterrupt(source - InterruptMatrix.SOFTWARE, false);
        return source - InterruptMatrix.SOFTWARE;
    }

    /** If the firmware has routed a source behind the kernel's back, gives one that has no handler, to be reported. */
    private int sourceOn(int line) {
        int stray = TICK_SOURCE;
        for (int source = 0; source < priorities.length; source++) {
            if (matrix.isAsserted(source) && priorities[source] == line) {
                return source;
            } else if (matrix.isAsserted(source) && priorities[source] == DISABLED && !isSoftware(source)) {
                stray = source;
            }
        }
        return stray;
    }

    /** Sources are level-triggered, and the handler has cleared its own at the device. */
    @Override
    public void finish(int interrupt) {}

    private static boolean isSoftware(int source) {
        return source >= InterruptMatrix.SOFTWARE && source < InterruptMatrix.SOFTWARE + SOFTWARE_INTERRUPTS;
    }

    @Override
    public void exchange(State state) {
        state.each(priorities);
    }
}
