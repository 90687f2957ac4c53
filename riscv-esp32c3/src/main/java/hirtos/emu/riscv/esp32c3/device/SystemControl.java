package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** SYSTEM: the CPU's and the bus's clocks, each peripheral's gate and reset, and the four software interrupts. */
public final class SystemControl extends Block {
    public static final long FULL_SPEED = 160_000_000;

    private static final int SOFTWARE_INTERRUPTS = 4;
    private static final long PLL_APB_HERTZ = 80_000_000;
    private static final int PERIOD = 0x3;
    private static final int PERIOD_160_MHZ = 1;
    private static final int DIVIDER = 0x3FF;
    private static final int SOURCE_SHIFT = 10;
    private static final int SOURCE_PLL = 1;
    private static final int SOURCE_FAST_RC = 2;
    private static final int CRYSTAL_SHIFT = 12;

    private record Gate(int bit, Block block) {}

    private final Register cpuPeriod = setting("CPU_PER_CONF");
    private final Register source = setting("SYSCLK_CONF");
    private final Register enables = setting("PERIP_CLK_EN0");
    private final Register resets = named("PERIP_RST_EN0").onWrite(this::resetPeripherals);
    private final Register[] requests = new Register[SOFTWARE_INTERRUPTS];
    private final InterruptLine[] lines = new InterruptLine[SOFTWARE_INTERRUPTS];
    private final List<Gate> gates = new ArrayList<>();
    private final LongConsumer cpu;

    /** {@code cpu} is told its frequency. */
    public SystemControl(Wiring wiring, InterruptMatrix matrix, LongConsumer cpu) {
        super("system", "system", wiring);
        this.cpu = cpu;
        source.reads(() -> source.get() | ((int) (CRYSTAL_HERTZ / 1_000_000) << CRYSTAL_SHIFT));
        for (int i = 0; i < SOFTWARE_INTERRUPTS; i++) {
            int index = i;
            lines[i] = matrix.source(InterruptMatrix.SOFTWARE + i);
            requests[i] = named("CPU_INTR_FROM_CPU_" + i);
            requests[i].onWrite(() -> setSoftwareInterrupt(index, requests[index].has(1)));
        }
    }

    /** Puts a block under one bit of the clock-enable and reset registers. */
    public void govern(int bit, Block block) {
        gates.add(new Gate(1 << bit, block));
    }

    public void setSoftwareInterrupt(int index, boolean asserted) {
        requests[index].set(asserted ? 1 : 0);
        lines[index].set(asserted);
    }

    /** {@code hertz} is {@link #FULL_SPEED} or half of it. */
    public void runFromPll(long hertz) {
        cpuPeriod.set((cpuPeriod.get() & ~PERIOD) | (hertz == FULL_SPEED ? PERIOD_160_MHZ : 0));
        source.set(SOURCE_PLL << SOURCE_SHIFT);
        refresh();
    }

    /** To the kilohertz, which keeps its period a ratio of small numbers. */
    public long cpuHertz() {
        if (selected() == SOURCE_PLL) {
            return (cpuPeriod.get() & PERIOD) == PERIOD_160_MHZ ? 2 * PLL_APB_HERTZ : PLL_APB_HERTZ;
        }
        long input = selected() == SOURCE_FAST_RC ? FAST_RC_HERTZ : CRYSTAL_HERTZ;
        return input / ((source.get() & DIVIDER) + 1) / 1000 * 1000;
    }

    private int selected() {
        return (source.get() >> SOURCE_SHIFT) & 3;
    }

    private void resetPeripherals() {
        gates.stream().filter(gate -> resets.has(gate.bit)).forEach(gate -> gate.block.reset());
        refresh();
    }

    @Override
    public void refresh() {
        long apb = selected() == SOURCE_PLL ? PLL_APB_HERTZ : cpuHertz();
        for (Gate gate : gates) {
            gate.block.supply(apb, enables.has(gate.bit) && !resets.has(gate.bit));
        }
        cpu.accept(cpuHertz());
    }

    @Override
    void clear() {
        for (InterruptLine line : lines) {
            line.set(false);
        }
    }
}
