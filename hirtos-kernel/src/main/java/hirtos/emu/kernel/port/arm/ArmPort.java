package hirtos.emu.kernel.port.arm;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Syndrome;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.cpu.Trap;
import hirtos.emu.arm.cpu.TrapInterceptor;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.machine.Machine;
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
import hirtos.emu.kernel.port.InterruptDriver;
import hirtos.emu.kernel.port.Peripherals;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The kernel on one Cortex-R52, at EL1. Threads run in User mode, and privileged code in System mode. */
public final class ArmPort extends CorePort implements TrapInterceptor, Arguments {
    /** A kernel call is an SVC with this immediate, and its number in r12. */
    private static final int KERNEL_SVC = 0x48;

    private static final int NUMBER_REGISTER = 12;
    private static final int ARGUMENT_REGISTERS = 4;
    private static final int A32_BX_LR = 0xE12F_FF1E;

    private final R52 core;
    private final Ram ram;
    private final Protection protection;
    private final Contexts<Context> contexts = new Contexts<>() {
        @Override
        protected Context blank() {
            return new Context();
        }
    };

    /** Counts words, through the registers and on up the stack. Has meaning only during a call. */
    private int nextArgument;

    private ArmPort(Setting setting, R52 core, Peripherals peripherals, InterruptDriver interrupts) {
        super(setting, peripherals, interrupts);
        this.core = core;
        this.ram = setting.machine().ram();
        this.protection = new Protection(core.mpu(1), setting.layout());
    }

    /** Takes over the core's exceptions to EL1. Gives null if the core or the board is not one of this port's. */
    public static @Nullable CorePort forBoard(String board, Setting setting) {
        Machine machine = setting.machine();
        if (!(setting.core() instanceof R52 core)) {
            return null;
        }
        Peripherals peripherals = ArmPeripherals.forBoard(board, machine.bus(), core);
        if (peripherals == null) {
            return null;
        }
        ArmPort port = new ArmPort(
                setting,
                core,
                peripherals,
                new GicDriver(machine.part(Gic.class).orElseThrow(), core.id()));
        port.protection.reset();
        core.intercept(port);
        return port;
    }

    /** A kernel under a hypervisor, which must offer it the exceptions. {@code board} is the machine's. */
    public static ArmPort forPartition(String board, Setting setting, Gic gic, int gicCore, boolean readsInput) {
        Machine machine = setting.machine();
        R52 core = (R52) setting.core();
        ArmPeripherals devices = Objects.requireNonNull(ArmPeripherals.forBoard(board, machine.bus(), core));
        ArmPort port = new ArmPort(
                setting, core, new GuestPeripherals(devices, machine, core, readsInput), new GicDriver(gic, gicCore));
        port.protection.reset();
        return port;
    }

    @Override
    public boolean intercept(Trap trap) {
        if (trap.level() != 1) {
            return false;
        }
        boolean ours = trap.kind() == Trap.Kind.SUPERVISOR_CALL && trap.immediate() == KERNEL_SVC;
        Call call = ours ? Call.of(core.slots[NUMBER_REGISTER]) : null;
        if (call != null) {
            nextArgument = 0;
            call(call, this);
        } else if (contexts.loaded() == MAIN && core.system().read(SysReg.VBAR) != 0) {
            return false;
        } else if (contexts.loaded() != MAIN
                && (trap.kind() == Trap.Kind.IRQ || trap.kind() == Trap.Kind.VIRTUAL_IRQ)) {
            if (core.listener != null) {
                core.listener.handlerEntered(core, true);
            }
            interrupt();
        } else {
            report(trap);
        }
        return true;
    }

    private void report(Trap trap) {
        switch (trap.kind()) {
            case DATA_ABORT, PREFETCH_ABORT -> {
                if (trap.faultStatus() == Syndrome.ALIGNMENT_FAULT) {
                    trap(FaultKind.MEMORY, core.describe(trap));
                } else if (trap.kind() == Trap.Kind.PREFETCH_ABORT) {
                    refusedAccess(Access.FETCH, trap.address());
                } else {
                    refusedAccess(trap.isWrite() ? Access.WRITE : Access.READ, trap.address());
                }
            }
            case SUPERVISOR_CALL ->
                trap(
                        FaultKind.CONTRACT,
                        "unknown kernel call: svc " + Hex.of(trap.immediate()) + " with "
                                + Integer.toUnsignedString(core.slots[NUMBER_REGISTER]) + " in r12");
            default -> trap(FaultKind.INSTRUCTION, core.describe(trap));
        }
    }

    @Override
    public int word() {
        int index = nextArgument++;
        return index < ARGUMENT_REGISTERS
                ? core.slots[index]
                : kernel.stackedArgument(core.slots[Slots.SP] + (Integer.BYTES * (index - ARGUMENT_REGISTERS)));
    }

    /** The AAPCS starts a 64-bit argument at an even word. */
    @Override
    public long doubleWord() {
        nextArgument += nextArgument & 1;
        return Integer.toUnsignedLong(word()) | ((long) word() << 32);
    }

    @Override
    public void createContext(int context, Start start) {
        int mainPointer = contexts.loaded() == MAIN
                ? (int) core.system().read(SysReg.TPIDRURO)
                : contexts.get(MAIN).threadPointer;
        contexts.get(context).start(start, mainPointer);
    }

    @Override
    public void switchTo(int context) {
        if (contexts.loaded() == MAIN) {
            protection.reset();
        }
        contexts.get(contexts.loaded()).save(core);
        contexts.setLoaded(context);
        contexts.get(context).load(core);
    }

    @Override
    public void setResult(int context, long result) {
        int[] r = registers(context);
        r[0] = (int) result;
        r[1] = (int) (result >> 32);
    }

    @Override
    public int stackPointer(int context) {
        return registers(context)[Slots.SP];
    }

    @Override
    public void setPrivileged(boolean privileged) {
        core.setCpsr((core.cpsr() & ~(Psr.MODE | Psr.I)) | (privileged ? Mode.SYSTEM : Mode.USER).bits);
    }

    @Override
    public void setInterruptsEnabled(boolean enabled) {
        core.setCpsr((core.cpsr() & ~Psr.I) | (enabled ? 0 : Psr.I));
    }

    @Override
    public void setThreadPointer(int address) {
        core.system().write(SysReg.TPIDRURO, address);
    }

    @Override
    public void protect(Privilege privilege, Range stack, boolean shared, Window data, Window mmio) {
        protection.protect(privilege, stack, shared, data, mmio);
        core.expectWrites(core.slots[Slots.SP]);
    }

    @Override
    protected void skipCall() {
        core.skipInstruction();
    }

    /** The SDK's stubs are A32, and return straight after the trap. Any other SVC is in the application itself. */
    @Override
    protected int callSite(int context) {
        int next = context == contexts.loaded() ? core.pc : contexts.get(context).pc;
        if ((next & 1) != 0) {
            return next - 3;
        }
        boolean inStub = ram.contains(next, 4) && ram.readWord(next) == A32_BX_LR;
        return inStub ? callBefore(registers(context)[Slots.LR]) : next - 4;
    }

    @Override
    protected int caller() {
        return callBefore(core.slots[Slots.LR]);
    }

    /** The only 16-bit call is T32's {@code blx} with a register. */
    @Override
    protected int callBefore(int returnAddress) {
        int next = returnAddress & ~1;
        boolean narrow = (returnAddress & 1) != 0 && (ram.halfword(next - 2) & 0xFF87) == 0x4780;
        return next - (narrow ? 2 : 4);
    }

    @Override
    protected RegisterSet saved(int context) {
        return contexts.get(context).registers();
    }

    private int[] registers(int context) {
        return context == contexts.loaded() ? core.slots : contexts.get(context).r;
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        contexts.exchange(state);
    }
}
