package hirtos.emu.arm.cpu;

import hirtos.emu.arm.cpu.Trap.Kind;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Routes exceptions, enters them and returns from them. */
final class Exceptions implements Stateful {

    private static final int EMPTY_PAGE = 4096;
    private static final int LONG_FORMAT = 1 << 9;
    private static final int DFSR_WRITE = 1 << 11;
    private static final int HDCR_TDE = 1 << 8;

    /** An exception that went to the firmware's own vector, from the program counter {@code interrupted}. */
    record Taken(Mode mode, int vector, int interrupted) {}

    private final R52 core;
    private final UnhandledTraps unhandled;
    private final List<TrapInterceptor> interceptors = new ArrayList<>();

    /** The latest exception, until a handler returns. For backtraces. */
    private Optional<Taken> active = Optional.empty();

    /** Whether the firmware has tried to leave Hyp mode by MSR or CPS. */
    private boolean modeChangeIgnored;

    Exceptions(R52 core) {
        this.core = core;
        this.unhandled = new UnhandledTraps(core);
    }

    void intercept(TrapInterceptor kernel) {
        interceptors.add(kernel);
    }

    Optional<Taken> active() {
        return active;
    }

    void reset() {
        active = Optional.empty();
        modeChangeIgnored = false;
        unhandled.forget();
    }

    /** A C library's start-up code does this only to give each mode a stack, so the user is not told yet. */
    void noteIgnoredModeChange() {
        modeChangeIgnored = true;
        if (core.system().hasVectors(1)) {
            warnIfModeIsMistaken();
        }
    }

    /** For when the firmware sets up or takes exceptions, and so its mode begins to matter. */
    void warnIfModeIsMistaken() {
        if (modeChangeIgnored && core.isUnawareOfHyp()) {
            core.warn("MSR and CPS cannot leave Hyp mode, in which the core starts; the change of mode was ignored,"
                    + " where hardware would take an exception");
        }
    }

    /** Takes an exception to its usual level, or to EL2 if {@code toHyp}. */
    Effect.Flow raise(Kind kind, boolean toHyp, int syndrome, int address) {
        boolean hyp = toHyp || core.level() == 2 || core.system().hcr(Hcr.TGE);
        Trap trap = new Trap(kind, hyp ? 2 : 1, syndrome, address);
        core.noteTrap(kind.isInterrupt(), kind.isCall(), kind, address);
        core.charge(Cost.EXCEPTION_ENTRY);
        core.attention = true;
        core.pmu().count(Pmu.EXCEPTION_TAKEN);
        for (int i = 0; i < interceptors.size(); i++) {
            if (interceptors.get(i).intercept(trap)) {
                return Effect.Flow.TRAPPED;
            }
        }
        enter(trap);
        return Effect.Flow.TRAPPED;
    }

    Effect.Flow undefined(int exceptionClass) {
        return raise(Kind.UNDEFINED, false, Syndrome.of(exceptionClass, 4, 0), 0);
    }

    /** In Hyp mode itself, what would be trapped is UNDEFINED, with the same syndrome. */
    Effect.Flow trapToHyp(int syndrome) {
        return raise(core.level() == 2 ? Kind.UNDEFINED : Kind.HYP_TRAP, true, syndrome, 0);
    }

    /** Zeroes are instructions that do nothing, so hardware would run on through all of its empty memory. */
    Effect.Flow stopInEmptyPage() {
        Ram ram = core.machine().ram();
        int page = core.address() & -EMPTY_PAGE;
        if (!ram.contains(page, EMPTY_PAGE) || !Arrays.equals(ram.readBytes(page, EMPTY_PAGE), new byte[EMPTY_PAGE])) {
            return Effect.Flow.NEXT;
        }
        core.charge(1);
        String why = "the 4 KiB from " + Hex.word(page) + " hold only zeroes";
        String advice = "look for a bad function pointer or return address, or code with no end";
        core.machine().fault(core, "execution has left the program", core.address(), List.of(why, advice));
        return Effect.Flow.TRAPPED;
    }

    Effect.Flow breakpoint() {
        boolean toHyp = (core.system().get(SysReg.HDCR) & HDCR_TDE) != 0;
        int syndrome = Syndrome.of(abortClass(Syndrome.PREFETCH_ABORT), 4, Syndrome.DEBUG_EVENT);
        return raise(Kind.BREAKPOINT, toHyp, syndrome, core.address());
    }

    Effect.Flow abort(int address, Access access, int status, boolean secondStage) {
        if (access == Access.FETCH) {
            int syndrome = status == Syndrome.ALIGNMENT_FAULT
                    ? Syndrome.of(Syndrome.PC_ALIGNMENT, 4, 0)
                    : Syndrome.of(abortClass(Syndrome.PREFETCH_ABORT), 4, status);
            return raise(Kind.PREFETCH_ABORT, secondStage, syndrome, address);
        }
        int transfer = secondStage ? core.examine().syndrome() : 0;
        int details = transfer | (access == Access.WRITE ? Syndrome.WRITE : 0) | status;
        int length = transfer == 0 ? 4 : core.instructionLength();
        return raise(
                Kind.DATA_ABORT, secondStage, Syndrome.of(abortClass(Syndrome.DATA_ABORT), length, details), address);
    }

    private int abortClass(int fromBelow) {
        return core.level() == 2 ? fromBelow + 1 : fromBelow;
    }

    /** AArch32.EnterMode and AArch32.EnterHypMode. */
    private void enter(Trap trap) {
        Kind kind = trap.kind();
        boolean hyp = trap.level() == 2;
        SystemRegisters system = core.system();
        int control = system.get(hyp ? SysReg.HSCTLR : SysReg.SCTLR);
        int offset = hyp && core.level() < 2 && !kind.isInterrupt() ? Kind.HYP_TRAP.vector : kind.vector;
        int vector = system.get(hyp ? SysReg.HVBAR : SysReg.VBAR) + offset + ((control & Control.TE) != 0 ? 1 : 0);
        if (kind.isInterrupt() || kind.isCall()) {
            warnIfModeIsMistaken();
        }
        if (unhandled.stops(trap, vector)) {
            return;
        }
        if (core.listener != null) {
            core.listener.handlerEntered(core, kind.isInterrupt());
        }
        if (hyp) {
            reportToHyp(trap);
        } else {
            report(trap);
        }
        if (kind.isCall()) {
            core.skipInstruction();
        }
        Mode mode = hyp ? Mode.HYP : kind.mode;
        active = Optional.of(new Taken(mode, vector, core.pc));
        int status = core.cpsr();
        int past = kind == Kind.UNDEFINED && core.isThumb() ? 2 : kind.linkOffset;
        core.registers().setSpsr(mode, status);
        core.registers().setLink(mode, core.address() + (hyp ? 0 : past));
        int masks = switch (mode) {
            case HYP, FIQ -> Psr.A | Psr.I | Psr.F;
            case ABORT, IRQ -> Psr.A | Psr.I;
            default -> Psr.I;
        };
        int kept = status & (Flags.APSR | Psr.A | Psr.F);
        core.setCpsr(kept | masks | mode.bits | ((control & Control.EE) != 0 ? Psr.E : 0));
        core.pc = vector;
    }

    private void report(Trap trap) {
        SystemRegisters system = core.system();
        int status = LONG_FORMAT | trap.faultStatus();
        switch (trap.kind()) {
            case BREAKPOINT -> system.set(SysReg.IFSR, status);
            case PREFETCH_ABORT -> {
                system.set(SysReg.IFSR, status);
                system.set(SysReg.IFAR, trap.address());
            }
            case DATA_ABORT -> {
                system.set(SysReg.DFSR, status | (trap.isWrite() ? DFSR_WRITE : 0));
                system.set(SysReg.DFAR, trap.address());
            }
            case VIRTUAL_ABORT -> system.set(SysReg.DFSR, status);
            default -> {}
        }
    }

    private void reportToHyp(Trap trap) {
        SystemRegisters system = core.system();
        if (!trap.kind().isInterrupt()) {
            system.set(SysReg.HSR, trap.syndrome());
        }
        if (trap.kind() == Kind.PREFETCH_ABORT || trap.kind() == Kind.DATA_ABORT) {
            system.set(trap.kind() == Kind.DATA_ABORT ? SysReg.HDFAR : SysReg.HIFAR, trap.address());
            system.set(SysReg.HPFAR, trap.address() >>> 12 << 4);
        }
    }

    /** AArch32.ExceptionReturn. An illegal return keeps the mode, and the instruction that it reaches is UNDEFINED. */
    void leave(int address, int status) {
        Mode target = Mode.of(status);
        boolean legal = target != null
                && target.level <= core.level()
                && !(target.level == 1 && core.system().hcr(Hcr.TGE));
        active = Optional.empty();
        if (core.listener != null) {
            core.listener.handlerReturned(core);
        }
        core.pmu().count(Pmu.EXCEPTION_RETURN);
        core.pc = address & ((status & Psr.T) != 0 ? ~1 : ~3);
        core.setCpsr(legal ? status : (status & ~Psr.MODE) | core.mode().bits | Psr.IL);
        unhandled.forget();
    }

    @Override
    public void exchange(State state) {
        unhandled.exchange(state);
        active = state.value(active);
        modeChangeIgnored = state.of(modeChangeIgnored);
    }
}
