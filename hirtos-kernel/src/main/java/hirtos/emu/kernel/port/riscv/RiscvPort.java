package hirtos.emu.kernel.port.riscv;

import static hirtos.emu.kernel.port.riscv.Context.A0;
import static hirtos.emu.kernel.port.riscv.Context.A1;
import static hirtos.emu.kernel.port.riscv.Context.A7;
import static hirtos.emu.kernel.port.riscv.Context.RA;
import static hirtos.emu.kernel.port.riscv.Context.SP;

import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.Arguments;
import hirtos.emu.kernel.Call;
import hirtos.emu.kernel.port.CorePort;
import hirtos.emu.kernel.port.Peripherals;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Csr;
import hirtos.emu.riscv.CsrFile;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.TrapInterceptor;
import hirtos.emu.riscv.virt.VirtBoard;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernel on one hart. Threads run in user mode; {@code main} and the idle thread run in machine mode. */
public final class RiscvPort extends CorePort implements TrapInterceptor, Arguments {
    private static final int ECALL_BYTES = 4;
    private static final int COMPRESSED_RET = 0x8082;

    /** The low twelve bits of {@code jal ra} and {@code jalr ra} differ only in the bit that this mask leaves out. */
    private static final int CALL_MASK = 0xFF7;

    private static final int CALL = 0x0E7;

    /** In {@code mcounteren}: {@code cycle}, {@code time} and {@code instret}. */
    private static final int ALL_COUNTERS = 7;

    private final Hart hart;
    private final Ram ram;
    private final Protection protection;
    private final List<Context> contexts = new ArrayList<>();
    private int loaded = MAIN;

    /** Has meaning only during a call. */
    private int nextArgument;

    private RiscvPort(Setting setting, Hart hart, Peripherals peripherals) {
        super(setting, peripherals);
        this.hart = hart;
        this.ram = setting.machine().ram();
        this.protection = new Protection(hart.pmp(), setting.layout());
    }

    /** Takes over the core's traps. Gives null if the core or the board is not one of this port's. */
    public static @Nullable CorePort forBoard(String board, Setting setting) {
        if (!(setting.core() instanceof Hart hart) || !board.equals(VirtBoard.NAME)) {
            return null;
        }
        RiscvPort port = new RiscvPort(
                setting, hart, new VirtPeripherals(setting.machine().bus(), hart));
        port.protection.protectMain();
        hart.intercept(port);
        return port;
    }

    @Override
    public boolean intercept(Cause cause, int value) {
        Call call = cause == Cause.USER_ECALL || cause == Cause.MACHINE_ECALL ? Call.of(hart.x(A7)) : null;
        if (call != null) {
            serve(call);
        } else if (loaded == MAIN && hart.csrs().read(Csr.MTVEC) != 0) {
            return false;
        } else if (loaded != MAIN && cause == Cause.TIMER_INTERRUPT) {
            tick();
        } else {
            report(cause, value);
        }
        return true;
    }

    private void serve(Call call) {
        nextArgument = A0;
        hart.pc += ECALL_BYTES;
        if (!call(call, this)) {
            hart.pc -= ECALL_BYTES;
        }
    }

    private void report(Cause cause, int value) {
        switch (cause) {
            case LOAD_FAULT -> refused(Access.READ, value);
            case STORE_FAULT -> refused(Access.WRITE, value);
            case FETCH_FAULT -> refused(Access.FETCH, value);
            case USER_ECALL, MACHINE_ECALL ->
                reports.trap("unknown kernel call: ecall with " + Integer.toUnsignedString(hart.x(A7)) + " in a7");
            case ILLEGAL_INSTRUCTION, BREAKPOINT -> reports.trap(hart.describe(cause, value));
            default -> reports.trap(hart.describe(cause, value), "it was enabled in mie, but has no handler");
        }
    }

    private void refused(Access access, int address) {
        reports.refusedAccess(access, address, hart.x(SP), callBefore(hart.x(RA)));
    }

    /** Under ILP32 a named argument takes the next free registers, with no gap before a pair. */
    @Override
    public int word() {
        return hart.x(nextArgument++);
    }

    @Override
    public long doubleWord() {
        return Integer.toUnsignedLong(word()) | (long) word() << 32;
    }

    @Override
    public void createContext(int thread, Start start) {
        resize(thread + 1);
        contexts.get(thread).start(start);
    }

    @Override
    public void switchTo(int thread) {
        if (loaded == MAIN) {
            leaveMain();
        } else {
            contexts.get(loaded).save(hart);
        }
        loaded = thread;
        Context context = contexts.get(thread);
        context.load(hart);
        if (!context.privileged) {
            protection.openStack(context.stack);
            hart.expectWrites(hart.x(SP));
        }
    }

    private void leaveMain() {
        protection.protectThreads();
        hart.csrs().write(Csr.MCOUNTEREN, ALL_COUNTERS);
        // For the idle thread. In user mode, interrupts are always enabled.
        hart.csrs().write(Csr.MSTATUS, CsrFile.STATUS_MIE);
    }

    @Override
    public void setResult(int thread, long result) {
        int[] x = registers(thread);
        x[A0] = (int) result;
        x[A1] = (int) (result >> 32);
    }

    /** The SDK's stubs return straight after the trap. Any other {@code ecall} is in the application itself. */
    @Override
    protected int callSite(int thread) {
        int next = thread == loaded ? hart.pc : contexts.get(thread).pc;
        return ram.halfword(next) == COMPRESSED_RET ? callBefore(registers(thread)[RA]) : next - ECALL_BYTES;
    }

    private int callBefore(int returnAddress) {
        int wide = (returnAddress & ~1) - 4;
        return (ram.halfword(wide) & CALL_MASK) == CALL ? wide : wide + 2;
    }

    private int[] registers(int thread) {
        return thread == loaded ? hart.slots : contexts.get(thread).x;
    }

    private void resize(int threads) {
        while (contexts.size() < threads) {
            contexts.add(new Context());
        }
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        loaded = state.of(loaded);
        int threads = state.of(contexts.size());
        if (state.restoring()) {
            contexts.clear();
            resize(threads);
        }
        for (Context context : contexts) {
            context.exchange(state);
        }
    }
}
