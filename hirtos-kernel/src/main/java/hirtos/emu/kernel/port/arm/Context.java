package hirtos.emu.kernel.port.arm;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.Port;
import java.util.Arrays;

/** A thread's or a handler's share of the core, as it was when that last left it. User and System modes share it. */
final class Context implements Stateful {
    private static final int REGISTERS = Slots.LR + 1;

    /** D0 to D31, and the FPSCR after them. Copying them costs the host less than trapping their first use would. */
    private static final int VECTOR_WORDS = Slots.VECTOR_WORDS + 1;

    private static final int DWARF_S0 = 64;

    final int[] r = new int[REGISTERS];
    private final int[] vectors = new int[VECTOR_WORDS];

    /** With bit 0 set in T32. */
    int pc;

    /** TPIDRURO, by which the C library finds thread-local variables. */
    int threadPointer;

    /** TPIDRURW. */
    private int scratchPointer;

    private int cpsr;

    void start(Port.Start start, int mainThreadPointer) {
        Arrays.fill(r, 0);
        Arrays.fill(vectors, 0);
        boolean thumb = (start.address() & 1) != 0;
        pc = thumb ? start.address() : start.address() & ~3;
        cpsr = (start.privileged() ? Mode.SYSTEM : Mode.USER).bits | (thumb ? Psr.T : 0);
        threadPointer = mainThreadPointer;
        scratchPointer = 0;
        r[0] = start.function();
        r[1] = start.first();
        r[2] = start.second();
        r[Slots.SP] = start.stackPointer();
    }

    RegisterSet registers() {
        return RegisterSet.of(pc, r, REGISTERS).with(DWARF_S0, Arrays.copyOf(vectors, Slots.VECTOR_WORDS));
    }

    void save(R52 core) {
        System.arraycopy(core.slots, 0, r, 0, REGISTERS);
        System.arraycopy(core.slots, Slots.VECTORS, vectors, 0, VECTOR_WORDS);
        pc = core.pc;
        cpsr = core.cpsr();
        threadPointer = (int) core.system().read(SysReg.TPIDRURO);
        scratchPointer = (int) core.system().read(SysReg.TPIDRURW);
    }

    void load(R52 core) {
        core.setCpsr(cpsr);
        core.pc = pc;
        System.arraycopy(r, 0, core.slots, 0, REGISTERS);
        System.arraycopy(vectors, 0, core.slots, Slots.VECTORS, VECTOR_WORDS);
        core.system().write(SysReg.TPIDRURO, threadPointer);
        core.system().write(SysReg.TPIDRURW, scratchPointer);
        // Or this context's store-exclusive could succeed on the last one's load.
        core.clearExclusive();
    }

    @Override
    public void exchange(State state) {
        state.each(r);
        state.each(vectors);
        pc = state.of(pc);
        cpsr = state.of(cpsr);
        threadPointer = state.of(threadPointer);
        scratchPointer = state.of(scratchPointer);
    }
}
