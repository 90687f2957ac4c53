package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;

/** The CPU's one 32-bit counter, which stands in for {@code mcycle} and {@code minstret}. */
final class PerformanceCounter implements Stateful {
    static final int CYCLES = 1;
    static final int INSTRUCTIONS = 2;

    private static final int ENABLE = 1;
    private static final int SATURATE = 2;
    private static final long LARGEST = 0xFFFF_FFFFL;

    private final Cpu cpu;
    private int events;
    private int mode;
    private long offset;

    PerformanceCounter(Cpu cpu) {
        this.cpu = cpu;
    }

    int events() {
        return events;
    }

    int mode() {
        return mode;
    }

    int count() {
        long count = offset + source();
        return (int) ((mode & SATURATE) != 0 ? Math.min(count, LARGEST) : count);
    }

    void set(int newEvents, int newMode, int count) {
        events = newEvents & 0x7FF;
        mode = newMode & (ENABLE | SATURATE);
        offset = Integer.toUnsignedLong(count) - source();
    }

    /** As the mask ROM leaves it. */
    void reset() {
        set(CYCLES, ENABLE, 0);
    }

    /** Events in one cycle count once, and the cycles of a {@code wfi} not at all. */
    private long source() {
        if ((mode & ENABLE) == 0) {
            return 0;
        }
        return (events & CYCLES) != 0
                ? cpu.cycles - cpu.idleCycles()
                : (events & INSTRUCTIONS) != 0 ? cpu.instructions : 0;
    }

    @Override
    public void exchange(State state) {
        events = state.of(events);
        mode = state.of(mode);
        offset = state.of(offset);
    }
}
