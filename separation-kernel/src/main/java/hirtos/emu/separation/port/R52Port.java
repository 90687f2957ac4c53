package hirtos.emu.separation.port;

import hirtos.emu.arm.cpu.Hcr;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.cpu.SystemRegisters;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.arm.gic.Group;
import hirtos.emu.arm.gic.Interrupt;
import hirtos.emu.arm.gic.VirtualInterface;
import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.Time;
import hirtos.emu.separation.CoreKernel;
import hirtos.emu.separation.Grant;
import hirtos.emu.separation.Partition;
import hirtos.emu.separation.PartitionSpec;
import hirtos.emu.separation.Port;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One core's kernel at EL2. Of the real GIC it uses only the Hyp timer's interrupt and one SGI, and no partition can
 * reach that GIC or mask either.
 */
final class R52Port implements Port, Stateful {
    /** Our estimate for saving and loading a context and both MPUs. */
    static final int SWITCH_CYCLES = 500;

    private static final int DISPATCH_SGI = 0;
    private static final int HYP_TIMER = 26;
    private static final int PMU = 23;

    /** The interrupts of those parts of the core that belong to whichever partition it holds. */
    private static final List<Integer> SWITCHED = List.of(GuestTimers.PHYSICAL, GuestTimers.VIRTUAL, PMU);

    private static final int CONFINEMENT = Hcr.VM | Hcr.IMO | Hcr.FMO | Hcr.AMO | Hcr.TWI;
    private static final int CPACR_FULL_ACCESS = 0x00F0_0000;
    private static final int FPEXC_ENABLE = 1 << 30;

    final R52 core;
    final Clock counter;

    private final Guests guests;
    private final Gic gic;
    private final SystemRegisters system;
    private final Regions regions;
    private final CoreKernel kernel;
    private final Snapshot idleContext;

    /** The guest whose context is whole in the core. */
    private @Nullable Guest held;

    private int lastLoaded;

    R52Port(Guests guests, R52 core) {
        this.guests = guests;
        this.core = core;
        this.system = core.system();
        this.gic = guests.machine.part(Gic.class).orElseThrow();
        this.counter = new Clock(system.read(SysReg.CNTFRQ));
        this.regions = new Regions(core, guests.gicRange());
        this.kernel = guests.partitions.addCore(this);
        confine(List.of(), 0);
        core.setCpsr(Mode.HYP.bits);
        this.idleContext = saveContext();
    }

    void start() {
        gic.start(core.id());
        gic.virtual(core.id()).setHypervisorControl(VirtualInterface.TRAP_ALL);
        for (int intid : List.of(DISPATCH_SGI, HYP_TIMER)) {
            physical(intid).setGroup(Group.ONE);
            physical(intid).setEnabled(true);
        }
        for (int intid : SWITCHED) {
            physical(intid).forwardTo(asserted -> {
                if (held != null) {
                    held.gic.interrupt(intid).set(asserted);
                }
            });
        }
        guests.partitions.onSwitch((id, partition, nanos) -> {
            if (core.listener != null && id == core.id()) {
                core.listener.partitionLoaded(core, partition == null ? SystemListener.NO_PARTITION : partition.id());
            }
        });
        core.intercept(new Traps(guests, this));
        guests.machine.supervise(core, new CoreView(guests, this));
        dispatch();
    }

    /** Puts the core in the state that a partition starts from. It is only for use before {@link #start}. */
    void prepare(PartitionSpec spec, int entry) {
        confine(spec.grants(), entry);
        system.write(SysReg.VMPIDR, system.read(SysReg.MPIDR) - core.id() + spec.apparentCore());
        // A C library's start-up code takes it that whatever started it has turned floating point on.
        system.write(SysReg.CPACR, CPACR_FULL_ACCESS);
        system.write(SysReg.FPEXC, FPEXC_ENABLE);
        core.setCpsr((core.cpsr() & ~Psr.MODE) | Mode.SUPERVISOR.bits);
    }

    private void confine(List<Grant> grants, int entry) {
        core.reset(entry);
        regions.program(grants);
        system.write(SysReg.HCR, CONFINEMENT);
    }

    Snapshot saveContext() {
        return Snapshot.of(core::exchangeContext);
    }

    Interrupt physical(int intid) {
        return gic.interrupt(core.id(), intid);
    }

    int lastLoaded() {
        return lastLoaded;
    }

    void signalChanged(Guest guest) {
        if (guest.equals(held)) {
            system.write(SysReg.HCR, CONFINEMENT | guest.gic.signals());
        }
        if (guest.gic.signals() != 0) {
            wake(guest.partition);
        }
    }

    void wake(Partition partition) {
        kernel.interrupt(partition);
    }

    /** The running partition gives up the core until it is woken. */
    void putToSleep() {
        kernel.waitForInterrupt();
        dispatch();
    }

    void dispatch() {
        physical(DISPATCH_SGI).setPending(false);
        kernel.dispatch();
    }

    // The porting layer

    @Override
    public long now() {
        // Before the machine runs, and while it is paused, a core may be ahead of the machine's own time.
        return Math.max(guests.machine.now(), core.time()) / Time.NANOSECOND;
    }

    @Override
    public void setAlarm(long time) {
        system.write(SysReg.CNTHP_CVAL, counter.firstTickFrom(time * Time.NANOSECOND));
        system.write(SysReg.CNTHP_CTL, 1);
    }

    @Override
    public void cancelAlarm() {
        system.write(SysReg.CNTHP_CTL, 0);
    }

    @Override
    public void requestDispatch() {
        physical(DISPATCH_SGI).setPending(true);
    }

    @Override
    public void spendSwitch(long since) {
        core.charge(Math.max(0, core.clock().firstTickFrom(since * Time.NANOSECOND) + SWITCH_CYCLES - core.cycles));
    }

    @Override
    public void boot(Partition partition) {
        guests.of(partition).boot();
    }

    @Override
    public void unload(Partition partition, boolean clockRuns) {
        Guest guest = guests.of(partition);
        cancelAlarm();
        guest.timers.leave(clockRuns);
        if (guest.rtos != null && !clockRuns) {
            guest.rtos.pause();
        }
        guest.context = saveContext();
        guest.vectorBase = (int) system.read(SysReg.VBAR);
        held = null;
    }

    @Override
    public void load(Partition partition) {
        Guest guest = guests.of(partition);
        guest.context.restore(core::exchangeContext);
        guest.timers.enter();
        if (guest.rtos != null) {
            guest.rtos.proceed();
        }
        held = guest;
        lastLoaded = partition.id();
        for (int intid : SWITCHED) {
            guest.gic.interrupt(intid).set(physical(intid).isAsserted());
        }
        signalChanged(guest);
    }

    @Override
    public void idle() {
        if (held == null) {
            // Nothing runs there, but a report shows where the last partition was.
            int address = core.address();
            idleContext.restore(core::exchangeContext);
            core.pc = address;
        }
        // The kernel's own wait must not trap, even with a waiting partition's context still in the core.
        system.write(SysReg.HCR, CONFINEMENT & ~Hcr.TWI);
        core.waitForInterrupt();
        system.write(SysReg.HCR, CONFINEMENT);
    }

    @Override
    public void raise(Partition partition, int interrupt) {
        guests.of(partition).gic.interrupt(interrupt).setPending(true);
    }

    @Override
    public boolean confinesTo(List<Grant> grants) {
        return regions.areExactly(grants);
    }

    @Override
    public boolean hasVectorsOf(Partition partition) {
        return (int) system.read(SysReg.VBAR) == guests.of(partition).vectorBase;
    }

    // For reports

    @Nullable
    Guest held() {
        return held;
    }

    /** See {@link hirtos.emu.core.machine.Hypervisor#show}. */
    void show(Guest guest) {
        held = null;
        guest.context.restore(core::exchangeContext);
        held = guest;
        lastLoaded = guest.partition.id();
    }

    @Override
    public void exchange(State state) {
        int id = state.of(held == null ? -1 : held.partition.id());
        held = id < 0 ? null : guests.of(guests.partitions.all().get(id));
        lastLoaded = state.of(lastLoaded);
    }
}
