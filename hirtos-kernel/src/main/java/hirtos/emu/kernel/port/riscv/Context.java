package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.Port;
import hirtos.emu.riscv.Hart;

/** A thread's share of the hart, as it was when the thread last left it. */
final class Context implements Stateful {
    static final int RA = 1;
    static final int SP = 2;
    static final int A0 = 10;
    static final int A1 = 11;
    static final int A7 = 17;

    private static final int REGISTERS = 32;

    final int[] x = new int[REGISTERS];
    int pc;
    boolean privileged;
    Range stack = new Range(0, 0);

    void start(Port.Start start) {
        pc = start.address();
        privileged = start.privileged();
        stack = start.stack();
        x[SP] = (int) stack.end();
        x[A0] = start.firstArgument();
        x[A1] = start.secondArgument();
    }

    void save(Hart hart) {
        System.arraycopy(hart.slots, 0, x, 0, REGISTERS);
        pc = hart.pc;
    }

    void load(Hart hart) {
        System.arraycopy(x, 0, hart.slots, 0, REGISTERS);
        hart.pc = pc;
        hart.setUserMode(!privileged);
    }

    @Override
    public void exchange(State state) {
        state.each(x);
        pc = state.of(pc);
        privileged = state.of(privileged);
        stack = state.value(stack);
    }
}
