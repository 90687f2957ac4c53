package hirtos.emu.arm.device;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;

/** One interrupt for several sources. */
public final class OrGate implements Stateful {
    private final InterruptLine output;
    private int levels;

    public OrGate(InterruptLine output) {
        this.output = output;
    }

    public InterruptLine input(int index) {
        return asserted -> {
            levels = asserted ? levels | (1 << index) : levels & ~(1 << index);
            output.set(levels != 0);
        };
    }

    @Override
    public void exchange(State state) {
        levels = state.of(levels);
    }
}
