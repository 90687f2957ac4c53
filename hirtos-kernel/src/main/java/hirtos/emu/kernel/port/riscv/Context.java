package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.Port;
import hirtos.emu.riscv.Csr;
import hirtos.emu.riscv.CsrFile;
import hirtos.emu.riscv.Hart;
import java.util.Arrays;

/** A thread's or a handler's share of the hart, as it was when that last left it. */
final class Context implements Stateful {
    static final int RA = 1;
    static final int SP = 2;
    static final int GP = 3;
    static final int TP = 4;
    static final int A0 = 10;
    static final int A1 = 11;
    static final int A2 = 12;
    static final int A7 = 17;

    private static final int REGISTERS = 32;

    final int[] x = new int[REGISTERS];
    int pc;
    private boolean user;

    /** {@code mstatus}. */
    private int status;

    void start(Port.Start start, int[] mainRegisters) {
        Arrays.fill(x, 0);
        pc = start.address() & ~1;
        user = !start.privileged();
        status = CsrFile.STATUS_MIE;
        x[SP] = start.stackPointer();
        x[GP] = mainRegisters[GP];
        x[TP] = mainRegisters[TP];
        x[A0] = start.function();
        x[A1] = start.first();
        x[A2] = start.second();
    }

    void save(Hart hart) {
        System.arraycopy(hart.slots, 0, x, 0, REGISTERS);
        pc = hart.pc;
        user = hart.inUserMode();
        status = hart.csrs().read(Csr.MSTATUS);
    }

    void load(Hart hart) {
        System.arraycopy(x, 0, hart.slots, 0, REGISTERS);
        hart.pc = pc;
        if (hart.csrs().read(Csr.MSTATUS) != status) {
            hart.csrs().write(Csr.MSTATUS, status);
        }
        hart.setUserMode(user);
        hart.attention = true;
    }

    @Override
    public void exchange(State state) {
        state.each(x);
        pc = state.of(pc);
        user = state.of(user);
        status = state.of(status);
    }
}
