package hirtos.emu.riscv;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.AccessTable;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * An RV32IMC hart with machine and user modes: privilege, traps, interrupts and protection. It is the standard's; a
 * subclass adds an interrupt controller of its own or a chip's peculiarities.
 */
public class Hart extends Cpu {
    /** In place of an interrupt's number. */
    public static final int NO_INTERRUPT = -1;

    /** What {@link #exchangeCsr} gives for an access that is an illegal instruction. */
    protected static final long ILLEGAL = -1;
    // The instructions either side of an ebreak that make it a semihosting call.
    private static final int SEMIHOSTING_BEFORE = 0x01F0_1013;
    private static final int EBREAK = 0x0010_0073;
    private static final int SEMIHOSTING_AFTER = 0x4070_5013;
    private static final int A0 = 10;
    private static final int A1 = 11;
    private static final int SMALL_REGION = 4096;

    private final Machine machine;
    private final Decoder decoder;
    private final CsrFile csrs = new CsrFile(this);
    private final Pmp pmp = new Pmp(this::protectionChanged);
    private final UnhandledTraps unhandled = new UnhandledTraps(this);
    private final AccessTable machineTable;
    private final AccessTable userTable;
    /** Where the latest trap to the firmware's own handler went, until that returns; otherwise 0. For backtraces. */
    int activeHandler;

    private TrapInterceptor interceptor = (cause, value) -> false;
    private boolean user;

    public Hart(int id, Clock clock, Machine machine, Decoder decoder) {
        super(id, clock, machine.bus());
        this.machine = machine;
        this.decoder = decoder;
        this.machineTable = table;
        this.userTable = bus.ram().newAccessTable();
    }

    public int x(int register) {
        return slots[register];
    }

    public void setX(int register, int value) {
        if (register != 0) {
            slots[register] = value;
        }
    }

    @Override
    public DebugView debugView() {
        return new HartView(this);
    }

    public CsrFile csrs() {
        return csrs;
    }

    /** The interrupts that are enabled or pending, as a debugger lists them. A subclass adds its controller's. */
    protected List<Inspectable.Sheet> interruptSheets() {
        int enabled = csrs().read(Csr.MIE);
        int pending = csrs().read(Csr.MIP);
        return List.of(interruptSheet(
                "mie and mip", Integer.toUnsignedLong(enabled), Integer.toUnsignedLong(pending), id -> "-"));
    }

    protected static Inspectable.Sheet interruptSheet(
            String title, long enabled, long pending, IntFunction<Object> priority) {
        Inspectable.Sheet sheet = Inspectable.Sheet.of(title, "irq", "priority", "enabled", "pending");
        for (long left = enabled | pending; left != 0; left &= left - 1) {
            int id = Long.numberOfTrailingZeros(left);
            sheet.add(
                    id,
                    priority.apply(id),
                    Inspectable.Sheet.flag(((enabled >> id) & 1) != 0, "enabled"),
                    Inspectable.Sheet.flag(((pending >> id) & 1) != 0, "pending"));
        }
        return sheet;
    }

    public Pmp pmp() {
        return pmp;
    }

    public boolean inUserMode() {
        return user;
    }

    public void setUserMode(boolean userMode) {
        if (user != userMode) {
            user = userMode;
            executable = Range.EMPTY;
        }
        selectAccessTable();
    }

    public void intercept(TrapInterceptor kernel) {
        interceptor = kernel;
    }

    /** The wire that raises one of the interrupt causes. */
    public InterruptLine line(Cause interrupt) {
        return asserted -> {
            csrs.pending = asserted ? csrs.pending | interrupt.bit() : csrs.pending & ~interrupt.bit();
            interruptsChanged();
        };
    }

    /** An interrupt controller calls this when what it asks of the hart may have changed. */
    public final void interruptsChanged() {
        if (listener != null) {
            listener.interruptsPending(this, 0, requests());
        }
        if (requested() != NO_INTERRUPT) {
            attention = true;
            wake();
        }
    }

    /** The interrupt that ends a {@code wfi}, and is taken if {@code mstatus.MIE} or user mode allows it. */
    protected int requested() {
        int due = csrs.pending & csrs.enabled;
        if ((due & Cause.EXTERNAL_INTERRUPT.bit()) != 0) {
            return Cause.EXTERNAL_INTERRUPT.number();
        }
        return due == 0 ? NO_INTERRUPT : Integer.numberOfTrailingZeros(due);
    }

    /** A bit for each interrupt that is pending and enabled, whatever its priority. */
    protected long requests() {
        return Integer.toUnsignedLong(csrs.pending & csrs.enabled);
    }

    /** Whether {@link #requested} numbers the inputs of a controller that stands in for {@code mie} and {@code mip}. */
    protected boolean hasController() {
        return false;
    }

    /** Whether {@code mcause} now has other fields than the standard's. */
    protected boolean extendsCause() {
        return false;
    }

    /** A trap in words, as in {@code load access fault at 0x00000000 (nothing is mapped there)}. */
    public String describe(Cause cause, int value) {
        return TrapText.describe(cause, value, bus);
    }

    @Override
    public Decoder decoder() {
        return decoder;
    }

    @Override
    public void reset(int entry) {
        Arrays.fill(slots, 0);
        setX(A0, id());
        pc = entry & ~1;
        csrs.reset();
        pmp.reset();
        activeHandler = 0;
        unhandled.forget();
        setUserMode(false);
        wake();
    }

    @Override
    public boolean takeInterrupt() {
        boolean open = user || (csrs.status() & CsrFile.STATUS_MIE) != 0;
        if (listener != null) {
            listener.interruptsPending(this, 0, requests());
            listener.masking(this, !open);
        }
        int number = requested();
        boolean closed = user || listener != null;
        csrs.set(CsrSlots.CLOSED, closed ? 1 : 0);
        csrs.set(CsrSlots.CAUSE_CLOSED, closed || extendsCause() ? 1 : 0);
        csrs.set(CsrSlots.AWAITED, number == NO_INTERRUPT ? 0 : CsrFile.STATUS_MIE);
        if (!open || number == NO_INTERRUPT) {
            return false;
        }
        if (hasController()) {
            trap(Cause.CONTROLLER_INTERRUPT, number);
        } else if (number == Cause.EXTERNAL_INTERRUPT.number()) {
            trap(Cause.EXTERNAL_INTERRUPT, 0);
        } else {
            trap(number == Cause.TIMER_INTERRUPT.number() ? Cause.TIMER_INTERRUPT : Cause.SOFTWARE_INTERRUPT, 0);
        }
        return true;
    }

    @Override
    protected Range permitted(int address, Access access) {
        return pmp.permitted(address, access, access == Access.FETCH ? !user : !accessesAsUser());
    }

    @Override
    protected void accessFault(int address, Access access, boolean denied) {
        trap(
                switch (access) {
                    case READ -> Cause.LOAD_FAULT;
                    case WRITE -> Cause.STORE_FAULT;
                    case FETCH -> Cause.FETCH_FAULT;
                },
                address);
    }

    Effect.Flow environmentCall() {
        return trap(user ? Cause.USER_ECALL : Cause.MACHINE_ECALL, 0);
    }

    Effect.Flow breakpoint() {
        if (wordAt(pc) != EBREAK || wordAt(pc - 4) != SEMIHOSTING_BEFORE || wordAt(pc + 4) != SEMIHOSTING_AFTER) {
            return trap(Cause.BREAKPOINT, pc);
        }
        setX(A0, machine.semihost(x(A0), x(A1)));
        return Effect.Flow.NEXT;
    }

    Effect.Flow illegalInstruction() {
        return trap(Cause.ILLEGAL_INSTRUCTION, wordAt(pc));
    }

    Effect.Flow returnFromTrap() {
        if (user) {
            return illegalInstruction();
        }
        int status = csrs.status();
        boolean toUser = (status & CsrFile.STATUS_MPP) == 0;
        int cleared = CsrFile.STATUS_MIE | CsrFile.STATUS_MPP | (toUser ? CsrFile.STATUS_MPRV : 0);
        csrs.set(CsrSlots.STATUS, (status & ~cleared) | (status & CsrFile.STATUS_MPIE) >> 4 | CsrFile.STATUS_MPIE);
        setUserMode(toUser);
        pc = csrs.get(CsrSlots.EPC);
        activeHandler = 0;
        unhandled.forget();
        if (listener != null) {
            listener.handlerReturned(this);
        }
        returned();
        if (user) {
            expectMovedRegions();
        }
        return Effect.Flow.JUMPED;
    }

    /** A small region that a kernel has just moved is probably the stack or the data of the thread that it resumes. */
    private void expectMovedRegions() {
        for (int left = pmp.takeMoved(); left != 0; left &= left - 1) {
            Range range = pmp.range(Integer.numberOfTrailingZeros(left));
            if (!range.isEmpty() && range.end() - range.start() <= SMALL_REGION) {
                expectWrites((int) (range.end() - 1));
            }
        }
    }

    /** An {@code mret} has done what the standard says. */
    protected void returned() {}

    /** An enabled interrupt ends the wait even while {@code mstatus.MIE} keeps it from being taken. */
    Effect.Flow waitForInterrupt() {
        if (user && (csrs.status() & CsrFile.STATUS_TW) != 0) {
            return illegalInstruction();
        }
        if (requested() == NO_INTERRUPT) {
            sleep();
        }
        return Effect.Flow.NEXT;
    }

    /** Leaves the CSR's old value in {@code read}. */
    Effect.Flow accessCsr(Operands f, CsrOperation operation, boolean writes, Expr.Slot read) {
        // An instruction has either a register or an immediate, and the other is zero.
        long old = exchangeCsr(f.csr(), new CsrAccess(operation, x(f.rs1()) | f.imm(), writes));
        if (old == ILLEGAL) {
            return illegalInstruction();
        }
        slots[read.index()] = (int) old;
        return Effect.Flow.NEXT;
    }

    /** Whether a read of the CSR is one that a wait may be foreseen from: see {@link Effect.Reading}. */
    protected boolean isMonotonic(int number) {
        return csrs.allows(number, user, false)
                && switch (Objects.requireNonNull(Csr.at(number))) {
                    case MCYCLE, MCYCLEH, CYCLE, CYCLEH, TIME, TIMEH, MHARTID, MIP -> true;
                    default -> false;
                };
    }

    /** Performs a CSR instruction, and gives what it reads, zero-extended, or {@link #ILLEGAL}. */
    protected long exchangeCsr(int number, CsrAccess access) {
        Csr csr = Csr.at(number);
        if (csr == null || !csrs.allows(number, user, access.writes())) {
            return ILLEGAL;
        }
        int old = csrs.read(csr, number - csr.number);
        if (access.writes()) {
            csrs.write(csr, number - csr.number, access.applyTo(old));
        }
        return Integer.toUnsignedLong(old);
    }

    private Effect.Flow trap(Cause cause, int value) {
        noteTrap(cause.isInterrupt(), cause == Cause.USER_ECALL || cause == Cause.MACHINE_ECALL, cause, value);
        charge(Timing.TRAP_ENTRY);
        if (listener != null && cause.isInterrupt()) {
            listener.handlerEntered(this, true);
            listener.interruptTaken(this, "irq", cause.codeWith(value) & Integer.MAX_VALUE);
        }
        if (!interceptor.intercept(cause, value)) {
            enterHandler(cause, value);
        }
        return Effect.Flow.TRAPPED;
    }

    /** Takes a trap that is the firmware's to handle. */
    protected void enterHandler(Cause cause, int value) {
        boolean vectored = cause.isInterrupt() && (csrs.vector & 3) == 1;
        int handler = (csrs.vector & ~3) + (vectored ? 4 * cause.codeWith(value) : 0);
        if (canHandle(cause, value, handler)) {
            enter(cause, value, handler);
        }
    }

    /** Stops the run if {@code handler} is of no use. */
    final boolean canHandle(Cause cause, int value, int handler) {
        return !unhandled.stops(machine, cause, value, handler);
    }

    /** Whether there is memory at {@code address} that the hart's instruction bus reaches. */
    protected boolean holdsCode(int address) {
        return bus.ram().contains(address, 2);
    }

    final void enter(Cause cause, int value, int handler) {
        String missing = cause == Cause.ILLEGAL_INSTRUCTION ? TrapText.missingExtension(value) : null;
        if (missing != null) {
            // A C library's handler prints registers at most, which leaves the user to guess.
            warn("the firmware's trap handler was given an illegal instruction (" + missing + ")");
        }
        int status = csrs.status();
        int cleared = CsrFile.STATUS_MIE | CsrFile.STATUS_MPIE | CsrFile.STATUS_MPP;
        csrs.set(
                CsrSlots.STATUS,
                (status & ~cleared) | (status & CsrFile.STATUS_MIE) << 4 | (user ? 0 : CsrFile.STATUS_MPP));
        if (listener != null && !cause.isInterrupt()) {
            listener.handlerEntered(this, false);
        }
        csrs.set(CsrSlots.EPC, pc);
        csrs.set(CsrSlots.CAUSE, cause.codeWith(value));
        csrs.set(CsrSlots.TVAL, cause.isInterrupt() ? 0 : value);
        setUserMode(false);
        pc = handler;
        activeHandler = handler;
    }

    int wordAt(int address) {
        return Rv32Decoder.wordAt(bus.ram()::halfword, address);
    }

    protected final void warn(String message) {
        machine.warnings().once(message);
    }

    void selectAccessTable() {
        table = accessesAsUser() ? userTable : machineTable;
    }

    /** With MPRV set, machine mode's loads and stores have the rights of the mode in MPP. */
    private boolean accessesAsUser() {
        return user || (csrs.status() & (CsrFile.STATUS_MPRV | CsrFile.STATUS_MPP)) == CsrFile.STATUS_MPRV;
    }

    private void protectionChanged(Range range, boolean forMachineMode) {
        userTable.close(range);
        if (forMachineMode) {
            machineTable.close(range);
        }
        if (!executable.intersect(range).isEmpty()) {
            executable = Range.EMPTY;
        }
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        csrs.exchange(state);
        pmp.exchange(state);
        unhandled.exchange(state);
        activeHandler = state.of(activeHandler);
        setUserMode(state.of(user));
    }
}
