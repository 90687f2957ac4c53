package hirtos.emu.kernel.port.riscv;

import static hirtos.emu.kernel.port.riscv.Context.A0;
import static hirtos.emu.kernel.port.riscv.Context.A1;
import static hirtos.emu.kernel.port.riscv.Context.A7;
import static hirtos.emu.kernel.port.riscv.Context.RA;
import static hirtos.emu.kernel.port.riscv.Context.SP;
import static hirtos.emu.kernel.port.riscv.Context.TP;

import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.Arguments;
import hirtos.emu.kernel.Call;
import hirtos.emu.kernel.FaultKind;
import hirtos.emu.kernel.Privilege;
import hirtos.emu.kernel.Window;
import hirtos.emu.kernel.port.Contexts;
import hirtos.emu.kernel.port.CorePort;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Csr;
import hirtos.emu.riscv.CsrFile;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.TrapInterceptor;
import org.jspecify.annotations.Nullable;

/** The kernel on one hart. Threads run in user mode, and privileged code in machine mode. */
public final class RiscvPort extends CorePort implements TrapInterceptor, Arguments {
    private static final int ECALL_BYTES = 4;
    private static final int COMPRESSED_RET = 0x8082;

    /** The low twelve bits of {@code jal ra} and {@code jalr ra} differ only in the bit that this mask leaves out. */
    private static final int CALL_MASK = 0xFF7;

    private static final int CALL = 0x0E7;
    private static final int VECTOR_MODE = 3;

    /** In {@code mcounteren}: {@code cycle}, {@code time} and {@code instret}. */
    private static final int ALL_COUNTERS = 7;

    private final Hart hart;
    private final Chip chip;
    private final Ram ram;
    private final Protection protection;
    private final Contexts<Context> contexts = new Contexts<>() {
        @Override
        protected Context blank() {
            return new Context();
        }
    };

    /** Has meaning only during a call. */
    private int nextArgument;

    private RiscvPort(Setting setting, Hart hart, Chip chip) {
        super(setting, chip.peripherals(), chip.interrupts());
        this.chip = chip;
        this.hart = hart;
        this.ram = setting.machine().ram();
        this.protection = new Protection(hart.pmp(), setting.layout(), chip);
    }

    /** Takes over the core's traps. Gives null if the core or the board is not one of this port's. */
    public static @Nullable CorePort forBoard(String board, Setting setting) {
        if (!(setting.core() instanceof Hart hart)) {
            return null;
        }
        Chip chip = Chip.of(board, setting.machine(), hart);
        if (chip == null) {
            return null;
        }
        RiscvPort port = new RiscvPort(setting, hart, chip);
        port.protection.protectMain();
        hart.intercept(port);
        return port;
    }

    @Override
    public boolean intercept(Cause cause, int value) {
        Call call = cause == Cause.USER_ECALL || cause == Cause.MACHINE_ECALL ? Call.of(hart.x(A7)) : null;
        if (call != null) {
            nextArgument = A0;
            call(call, this);
        } else if (contexts.loaded() == MAIN && (hart.csrs().read(Csr.MTVEC) & ~VECTOR_MODE) != 0) {
            return false;
        } else if (contexts.loaded() != MAIN && cause.isInterrupt()) {
            interrupt();
        } else {
            report(cause, value);
        }
        return true;
    }

    private void report(Cause cause, int value) {
        switch (cause) {
            case LOAD_FAULT -> refusedAccess(Access.READ, value);
            case STORE_FAULT -> refusedAccess(Access.WRITE, value);
            case FETCH_FAULT -> refusedAccess(Access.FETCH, value);
            case USER_ECALL, MACHINE_ECALL ->
                trap(
                        FaultKind.CONTRACT,
                        "unknown kernel call: ecall with " + Integer.toUnsignedString(hart.x(A7)) + " in a7");
            default -> trap(FaultKind.INSTRUCTION, hart.describe(cause, value));
        }
    }

    /** Under ILP32 a named argument takes the next free registers, with no gap before a pair. */
    @Override
    public int word() {
        return hart.x(nextArgument++);
    }

    @Override
    public long doubleWord() {
        return Integer.toUnsignedLong(word()) | ((long) word() << 32);
    }

    @Override
    public void createContext(int context, Start start) {
        contexts.get(context).start(start, registers(MAIN));
    }

    @Override
    public void switchTo(int context) {
        if (contexts.loaded() == MAIN) {
            protection.leaveMain();
            hart.csrs().write(Csr.MCOUNTEREN, ALL_COUNTERS);
        }
        contexts.get(contexts.loaded()).save(hart);
        contexts.setLoaded(context);
        contexts.get(context).load(hart);
    }

    @Override
    public void setResult(int context, long result) {
        int[] x = registers(context);
        x[A0] = (int) result;
        x[A1] = (int) (result >> 32);
    }

    @Override
    public int stackPointer(int context) {
        return registers(context)[SP];
    }

    /** MPRV, with user mode in MPP, keeps the thread's loads and stores under the PMP entries that guard its stack. */
    @Override
    public void setPrivileged(boolean privileged) {
        hart.csrs().write(Csr.MSTATUS, CsrFile.STATUS_MIE | (privileged && chip.hasMprv() ? CsrFile.STATUS_MPRV : 0));
        hart.setUserMode(!privileged);
    }

    @Override
    public void setInterruptsEnabled(boolean enabled) {
        int others = hart.csrs().read(Csr.MSTATUS) & ~CsrFile.STATUS_MIE;
        hart.csrs().write(Csr.MSTATUS, others | (enabled ? CsrFile.STATUS_MIE : 0));
    }

    @Override
    public void setThreadPointer(int address) {
        hart.setX(TP, address);
    }

    /** Handlers are bound by the locked entries alone. */
    @Override
    public void protect(Privilege privilege, Range stack, boolean shared, Window data, Window mmio) {
        if (privilege != Privilege.INTERRUPT_CONTEXT) {
            protection.protectThread(privilege == Privilege.PRIVILEGED_THREAD, stack, shared, data, mmio);
            hart.expectWrites(hart.x(SP));
        }
    }

    /** A window on the other view of the image would get round its protection. */
    @Override
    public boolean isRam(Range range) {
        return super.isRam(range) && !range.overlaps(chip.mirroredRam());
    }

    @Override
    protected void skipCall() {
        hart.pc += ECALL_BYTES;
    }

    /** The SDK's stubs return straight after the trap. Any other {@code ecall} is in the application itself. */
    @Override
    protected int callSite(int context) {
        int next = context == contexts.loaded() ? hart.pc : contexts.get(context).pc;
        return ram.halfword(next) == COMPRESSED_RET ? callBefore(registers(context)[RA]) : next - ECALL_BYTES;
    }

    @Override
    protected int caller() {
        return callBefore(hart.x(RA));
    }

    @Override
    protected int callBefore(int returnAddress) {
        int wide = (returnAddress & ~1) - 4;
        return (ram.halfword(wide) & CALL_MASK) == CALL ? wide : wide + 2;
    }

    @Override
    protected RegisterSet saved(int context) {
        Context left = contexts.get(context);
        return RegisterSet.of(left.pc, left.x, left.x.length);
    }

    private int[] registers(int context) {
        return context == contexts.loaded() ? hart.slots : contexts.get(context).x;
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        contexts.exchange(state);
    }
}
