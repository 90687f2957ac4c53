package hirtos.emu.arm.cpu;

import hirtos.emu.arm.decode.ArmDecoder;
import hirtos.emu.arm.decode.InstructionSet;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A Cortex-R52 core. It holds the program status, and hands each thing that an instruction asks to the part for it. */
public final class R52 extends Cpu implements SystemActions {
    private static final int SEMIHOSTING_SVC_A32 = 0x12_3456;
    private static final int SEMIHOSTING_SVC_T32 = 0xAB;
    private static final int SEMIHOSTING_HLT_A32 = 0xF000;
    private static final int SEMIHOSTING_HLT_T32 = 0x3C;

    private final Cluster cluster;
    private final BankedRegisters registers = new BankedRegisters(slots);
    private final StatusAccess status = new StatusAccess(this, registers);
    private final Exceptions exceptions = new Exceptions(this);
    private final FloatingPointAccess floatingPoint = new FloatingPointAccess(this);
    private final Interrupts interrupts;
    private final Waiting waiting;
    private final ExclusiveMonitor monitor;
    private final Protection protection;
    private final InterruptController controller;
    private final GenericTimer timer;
    private final Pmu pmu;
    private final SystemRegisters system;
    private final Coprocessors coprocessors;
    private final DecoderChoice choice;

    /** Set during an LDRT or STRT. */
    private boolean unprivileged;

    /** The board then adds the core to its machine. */
    public R52(int id, Cluster cluster, CoreConfiguration configuration, InterruptController controller) {
        super(id, cluster.clock, cluster.machine.bus());
        this.cluster = cluster;
        EventQueue events = cluster.machine.events();
        this.controller = controller;
        interrupts = new Interrupts(this, controller);
        waiting = new Waiting(this, events);
        monitor = new ExclusiveMonitor(this, cluster);
        protection = new Protection(this, cluster.machine, configuration);
        timer = new GenericTimer(this, cluster.counter(), events, controller);
        pmu = new Pmu(this, events, controller);
        system = new SystemRegisters(this, configuration);
        coprocessors = new Coprocessors(this, controller);
        choice = new DecoderChoice(this, cluster);
        cluster.cores.add(this);
        cluster.counter().onChange(this::counterChanged);
        controller.onSignalChange(this::signalsChanged);
    }

    // For boards, kernels and debuggers

    public Mode mode() {
        return registers.mode();
    }

    /** The exception level. */
    public int level() {
        return registers.mode().level;
    }

    public boolean isThumb() {
        return (pc & 1) != 0;
    }

    /** The whole CPSR, as an exception would save it. */
    public int cpsr() {
        return Flags.status(slots) | Psr.ofItState(context) | state() | (isThumb() ? Psr.T : 0);
    }

    /** Sets the whole CPSR with no check, and so bit 0 of the program counter. A mode that does not exist is ignored. */
    public void setCpsr(int value) {
        Flags.setStatus(slots, value);
        pc = address() | ((value & Psr.T) != 0 ? 1 : 0);
        context = Psr.itState(value);
        int changed = state() ^ value;
        attention = true;
        Mode target = Objects.requireNonNullElse(Mode.of(value), mode());
        slots[Slots.STATE.index()] = (value & (Psr.A | Psr.I | Psr.F | Psr.E | Psr.IL)) | target.bits;
        boolean newLevel = target.level != level();
        if (newLevel) {
            pmu.settle();
        }
        if (target != mode()) {
            registers.switchTo(target);
        }
        if (newLevel) {
            pmu.update();
        }
        if (newLevel || (changed & Psr.E) != 0) {
            refresh();
        }
    }

    @Override
    public DebugView debugView() {
        return new R52View(this, controller);
    }

    public BankedRegisters registers() {
        return registers;
    }

    public SystemRegisters system() {
        return system;
    }

    /** The MPU that exception level 1 or 2 controls. */
    public Mpu mpu(int level) {
        return protection.mpu(level);
    }

    /** Adds a kernel. Each is offered an exception in the order in which they were added, until one takes it. */
    public void intercept(TrapInterceptor kernel) {
        exceptions.intercept(kernel);
    }

    /** Moves past the current instruction, and on through its IT block. */
    public void skipInstruction() {
        pc += instructionLength();
        context = Insn.advance(context);
    }

    /**
     * Does a trapped access to the GIC's CPU interface on {@code other}, and moves past it. Gives false, and does
     * nothing, if it is UNDEFINED there.
     */
    public boolean completeTransfer(Trap trap, InterruptController other, InterruptController.Origin origin) {
        return coprocessors.complete(trap, other, origin);
    }

    /** An exception in words, as in {@code data abort: write to 0x00000000 (no MPU region covers it)}. */
    public String describe(Trap trap) {
        return TrapText.describe(this, trap);
    }

    // The core, as the engines see it

    @Override
    public ArmDecoder decoder() {
        return choice.decoder();
    }

    @Override
    public void reset(int entry) {
        Arrays.fill(slots, 0);
        registers.reset();
        system.reset(entry, cluster.counter().hertz());
        protection.reset();
        timer.reset();
        pmu.reset();
        exceptions.reset();
        waiting.reset();
        interrupts.sample();
        pc = entry;
        setCpsr(Psr.A | Psr.I | Psr.F | Mode.HYP.bits | (isThumb() ? Psr.T : 0));
        refresh();
    }

    @Override
    public boolean takeInterrupt() {
        if (listener != null) {
            listener.masking(this, (state() & Psr.I) != 0);
        }
        slots[Slots.GUARDED_STATE.index()] = level() == 0 || listener != null ? -1 : Psr.MODE | interrupts.pending();
        if (interrupts.take()) {
            return true;
        }
        if ((state() & Psr.IL) != 0) {
            exceptions.undefined(Syndrome.ILLEGAL_STATE);
            return true;
        }
        return false;
    }

    @Override
    protected Range permitted(int address, Access access) {
        return protection.permitted(address, access, level());
    }

    @Override
    protected boolean mayReadDevice(int address, int size) {
        return protection.mayRead(address, size, accessLevel());
    }

    @Override
    protected boolean admit(int address, int size, Access access) {
        return protection.admit(address, size, access, accessLevel());
    }

    @Override
    protected void accessFault(int address, Access access, boolean denied) {
        protection.fault(address, access, level());
    }

    // Exceptions

    @Override
    public Effect.Flow undefined() {
        return exceptions.undefined(Syndrome.UNKNOWN);
    }

    @Override
    public Effect.Flow notModelled(String what) {
        warn(what + " is not modelled, and is UNDEFINED here");
        return undefined();
    }

    @Override
    public Effect.Flow stopInEmptyPage() {
        return exceptions.stopInEmptyPage();
    }

    @Override
    public Effect.Flow alignmentFault(int address, Access access) {
        return exceptions.abort(address, access, Syndrome.ALIGNMENT_FAULT, false);
    }

    @Override
    public Effect.Flow floatingPointTrap(boolean simd) {
        return floatingPoint.trap(simd);
    }

    @Override
    public Effect.Flow supervisorCall(int immediate) {
        if (immediate == (isThumb() ? SEMIHOSTING_SVC_T32 : SEMIHOSTING_SVC_A32)) {
            return semihost();
        }
        int syndrome = Syndrome.of(Syndrome.SVC, isThumb() ? 2 : 4, immediate & 0xFFFF);
        return exceptions.raise(Trap.Kind.SUPERVISOR_CALL, false, syndrome, 0);
    }

    @Override
    public Effect.Flow hypervisorCall(int immediate) {
        return level() == 0 || system.hcr(Hcr.HCD)
                ? undefined()
                : exceptions.raise(Trap.Kind.HYPERVISOR_CALL, true, Syndrome.of(Syndrome.HVC, 4, immediate), 0);
    }

    @Override
    public Effect.Flow breakpoint(int immediate) {
        return exceptions.breakpoint();
    }

    @Override
    public Effect.Flow halt(int immediate) {
        return immediate == (isThumb() ? SEMIHOSTING_HLT_T32 : SEMIHOSTING_HLT_A32) ? semihost() : undefined();
    }

    private Effect.Flow semihost() {
        Optional<Hypervisor> kernel = cluster.machine.hypervisor();
        if (kernel.isPresent() && kernel.get().defersSemihosting(this, slots[0], slots[1])) {
            return Effect.Flow.TRAPPED;
        }
        slots[0] = cluster.machine.semihost(slots[0], slots[1]);
        return Effect.Flow.NEXT;
    }

    @Override
    public Effect.Flow requireExceptionMode(boolean needsSpsr) {
        return level() != 1 || (needsSpsr && !mode().hasSpsr()) ? undefined() : Effect.Flow.NEXT;
    }

    @Override
    public Effect.Flow returnFromException(int address, int savedStatus) {
        exceptions.leave(address, savedStatus);
        monitor.clear();
        waiting.signalEvent();
        return Effect.Flow.JUMPED;
    }

    @Override
    public Effect.Flow exceptionReturn() {
        return mode().hasSpsr() ? returnFromException(registers.link(mode()), savedStatus()) : undefined();
    }

    // Waiting

    @Override
    public Effect.Flow waitForInterrupt() {
        return waiting.waitForInterrupt();
    }

    @Override
    public Effect.Flow waitForEvent() {
        return waiting.waitForEvent();
    }

    @Override
    public Effect.Flow sendEvent(boolean localOnly) {
        Optional<Hypervisor> kernel = cluster.machine.hypervisor();
        for (R52 core : localOnly ? List.of(this) : cluster.cores) {
            if (kernel.isEmpty() || kernel.get().passesEvent(this, core)) {
                core.waiting.signalEvent();
            }
        }
        return Effect.Flow.NEXT;
    }

    // The program status

    @Override
    public Effect.Flow readSavedStatus(int rd) {
        return status.readSaved(rd);
    }

    @Override
    public Effect.Flow writeStatus(int value, int byteMask, boolean spsr) {
        return status.write(value, byteMask, spsr);
    }

    @Override
    public Effect.Flow readBanked(int rd, int sysm, boolean spsr) {
        return status.readBanked(rd, sysm, spsr);
    }

    @Override
    public Effect.Flow writeBanked(int value, int sysm, boolean spsr) {
        return status.writeBanked(value, sysm, spsr);
    }

    @Override
    public Effect.Flow changeState(int set, int clear, int mode) {
        return status.changeState(set, clear, mode);
    }

    @Override
    public Effect.Flow setEndianness(boolean big) {
        if ((control() & Control.SED) != 0) {
            return undefined();
        }
        setCpsr((cpsr() & ~Psr.E) | (big ? Psr.E : 0));
        return Effect.Flow.NEXT;
    }

    @Override
    public int savedStatus() {
        return registers.spsr(mode());
    }

    @Override
    public int bankedRegister(int mode, int register) {
        return registers.get(status.reachable(mode), register);
    }

    @Override
    public void setBankedRegister(int mode, int register, int value) {
        registers.set(status.reachable(mode), register, value);
    }

    // Memory

    @Override
    public long loadUnprivileged(int address, int size) {
        long value = dropPrivilege() ? load(address, size) : TRAPPED;
        unprivileged = false;
        return value;
    }

    @Override
    public boolean storeUnprivileged(int address, int size, int value) {
        boolean stored = dropPrivilege() && store(address, size, value);
        unprivileged = false;
        return stored;
    }

    private boolean dropPrivilege() {
        unprivileged = level() < 2;
        if (!unprivileged) {
            undefined();
        }
        return unprivileged;
    }

    @Override
    public Effect.Flow refuseExclusive(int statusRegister) {
        monitor.clear();
        slots[statusRegister] = 1;
        skipInstruction();
        return Effect.Flow.JUMPED;
    }

    public void clearExclusive() {
        monitor.clear();
    }

    @Override
    public void giveWay() {
        monitor.watch();
    }

    // System registers

    @Override
    public Effect.Flow readSystemRegister(SystemRegister register, int rt, int rt2) {
        return coprocessors.transfer(register, rt, rt2, true);
    }

    @Override
    public boolean isMonotonic(SystemRegister register) {
        return coprocessors.isMonotonic(register);
    }

    @Override
    public Effect.Flow writeSystemRegister(SystemRegister register, int rt, int rt2) {
        return coprocessors.transfer(register, rt, rt2, false);
    }

    @Override
    public Effect.Flow accessFloatingPointControl(int register, int rt, boolean read) {
        return floatingPoint.transfer(register, rt, read);
    }

    // For the core's own parts

    Machine machine() {
        return cluster.machine;
    }

    Exceptions exceptions() {
        return exceptions;
    }

    Interrupts interrupts() {
        return interrupts;
    }

    Protection protection() {
        return protection;
    }

    DecoderChoice choice() {
        return choice;
    }

    GenericTimer timer() {
        return timer;
    }

    Pmu pmu() {
        return pmu;
    }

    /** The level whose rights the current load or store has. */
    int accessLevel() {
        return unprivileged ? 0 : level();
    }

    int state() {
        return slots[Slots.STATE.index()];
    }

    /** The SCTLR or the HSCTLR, whichever governs the current level. */
    int control() {
        return system.get(level() == 2 ? SysReg.HSCTLR : SysReg.SCTLR);
    }

    /** Whether the firmware runs in Hyp mode only because the core starts there, as a C library's start-up code does. */
    boolean isUnawareOfHyp() {
        return level() == 2 && !system.hasVectors(2);
    }

    Insn examine() {
        return decoder().examine(bus.ram()::halfword, pc, context);
    }

    int instructionLength() {
        return isThumb() ? InstructionSet.fetch(bus.ram()::halfword, pc).length() : 4;
    }

    void warn(String message) {
        cluster.machine.warnings().once(message);
    }

    void setAsleep(boolean asleep) {
        if (asleep) {
            sleep();
        } else {
            wake();
            pmu.update();
        }
    }

    /** Works out again all that follows from the level, the byte order and the control registers. */
    void refresh() {
        choice.forget();
        floatingPoint.refresh();
        protection.select(level());
        attention = true;
    }

    void signalsChanged() {
        interrupts.sample();
        attention = true;
        waiting.interruptsChanged();
    }

    private void counterChanged() {
        timer.counterChanged();
        waiting.counterChanged();
    }

    /**
     * All that software can see or change in this core, but none of its counts. Unlike the core's own state, it may be
     * restored at a later time, as a hypervisor does; that ends as an exception return does, with the exclusive monitor
     * clear and the event register set.
     */
    public void exchangeContext(State state) {
        exchangeRegisters(state);
        for (int i = 0; i < Expr.Slot.FIRST_TEMPORARY; i++) {
            slots[i] = state.of(slots[i]);
        }
        pc = state.of(pc);
        context = state.of(context);
        if (state.restoring()) {
            refresh();
            pmu.resume();
            timer.counterChanged();
            monitor.clear();
            waiting.signalEvent();
            signalsChanged();
        }
    }

    @Override
    public void exchange(State state) {
        exchangeRegisters(state);
        super.exchange(state);
        interrupts.exchange(state);
        waiting.exchange(state);
        if (state.restoring()) {
            monitor.watch();
            refresh();
        }
    }

    private void exchangeRegisters(State state) {
        // Equal flags have many forms, and the engines need not leave the same one.
        Flags.setStatus(slots, Flags.status(slots));
        for (int i = Slots.VECTORS; i <= Slots.STATE.index(); i++) {
            slots[i] = state.of(slots[i]);
        }
        for (Stateful part : List.of(registers, system, protection, timer, pmu, exceptions)) {
            part.exchange(state);
        }
    }
}
