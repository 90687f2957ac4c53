package hirtos.emu.kernel.port;

import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Supervisor;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.Arguments;
import hirtos.emu.kernel.Call;
import hirtos.emu.kernel.Configuration;
import hirtos.emu.kernel.FaultKind;
import hirtos.emu.kernel.Inspection;
import hirtos.emu.kernel.InterruptPort;
import hirtos.emu.kernel.Kernel;
import hirtos.emu.kernel.KernelFault;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.Port;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The part of a port that is the same on every processor. A subclass adds contexts, protection and the calling
 * convention, and passes each trap to {@link #call}, {@link #interrupt}, {@link #refusedAccess} or {@link #trap}.
 */
public abstract class CorePort implements Port, Supervisor {
    private static final int FILL_BYTES = 1024;

    /**
     * What a port is put together from.
     *
     * @param checked whether the kernel evaluates its safety properties after each operation
     * @param allPorts those of the image's earlier cores; by the time that the machine runs, those of all its cores
     */
    public record Setting(
            Machine machine,
            Cpu core,
            Image image,
            Configuration configuration,
            Layout layout,
            boolean checked,
            List<CorePort> allPorts) {}

    private static final long NOT_PAUSED = -1;

    protected final Kernel kernel;

    private final Machine machine;
    private final Cpu core;
    private final int cpu;
    private final List<CorePort> allPorts;
    private final Peripherals peripherals;
    private final InterruptDriver interrupts;
    private final Ticker ticker;
    private final Places places;
    private final ObjectNames objectNames;
    private final Reports reports;
    private final IdleTicks idleTicks;

    /** The time that a hypervisor has kept from this kernel, which is no thread's; and since when it has, if it is. */
    private long pausedFor;

    private long pausedAt = NOT_PAUSED;

    // These change nothing but speed, and are not saved.
    private boolean maySkip = true;
    private long skippedTicks;

    protected CorePort(Setting setting, Peripherals peripherals, InterruptDriver interrupts) {
        this.machine = setting.machine();
        this.core = setting.core();
        this.allPorts = setting.allPorts();
        this.cpu = allPorts.size();
        this.peripherals = peripherals;
        this.interrupts = interrupts;
        this.ticker = new Ticker(peripherals);
        this.kernel = new Kernel(setting.configuration(), setting.layout(), this, setting.checked());
        this.idleTicks = new IdleTicks(core, kernel, ticker);
        this.places = new Places(setting, this);
        this.objectNames = new ObjectNames(setting);
        this.reports = new Reports(setting, this, places);
    }

    /** Moves past the trap instruction that the core is at. */
    protected abstract void skipCall();

    /** The instruction, in the application's own code, that made the kernel call which a context is just past. */
    protected abstract int callSite(int context);

    /** The call instruction that the core's return address follows. */
    protected abstract int caller();

    /** The call instruction that a return address follows. */
    protected abstract int callBefore(int returnAddress);

    /** The registers with which a context last left the core. */
    protected abstract RegisterSet saved(int context);

    /** Serves a kernel call. One that is refused leaves the core as it was, at the trap instruction. */
    protected final void call(Call call, Arguments arguments) {
        int pc = core.pc;
        int context = core.context;
        if (core.listener != null) {
            core.listener.kernelCalled(core, call);
        }
        skipCall();
        try {
            kernel.call(call, arguments);
            announce();
        } catch (KernelFault fault) {
            Diagnosis diagnosis = reports.refusedCall(call, fault);
            if (!(fault instanceof KernelFault.BrokenProperty)) {
                core.pc = pc;
                core.context = context;
            }
            fail(diagnosis);
        }
    }

    /** Serves the interrupt that the core is about to take. */
    protected final void interrupt() {
        try {
            kernel.requireStack();
            int interrupt = interrupts.acknowledge();
            if (interrupt == InterruptDriver.TICK) {
                tick();
            } else if (interrupt != InterruptDriver.NOTHING) {
                kernel.interrupt(interrupt);
            }
            announce();
        } catch (KernelFault fault) {
            fail(reports.refusedInterrupt(fault));
        }
    }

    /** Every tick is served under a hypervisor, and before a hold. */
    private void tick() {
        boolean alone = machine.hypervisor().isEmpty() && !machine.mayHold(core);
        long skipped = maySkip && alone && kernel.isIdle() ? idleTicks.skip() : 0;
        skippedTicks += skipped;
        ticker.advance(skipped + 1);
        kernel.tick();
        if (!kernel.isIdle()) {
            idleTicks.forget();
        }
    }

    final void serveEveryTick() {
        maySkip = false;
    }

    final long skippedTicks() {
        return skippedTicks;
    }

    /** For a load, store or fetch that protection or the bus refused. */
    protected final void refusedAccess(Access access, int address) {
        fail(reports.refusedAccess(access, address));
    }

    /** For any other trap. */
    protected final void trap(FaultKind kind, String cause) {
        fail(reports.here(kind, cause));
    }

    /** Tells whoever listens how an operation has left the kernel. */
    private void announce() {
        if (core.listener != null && kernel.hasStarted()) {
            core.listener.kernelRan(core, kernel.notes(), kernel.handlerDepth(), kernel.masksAll());
        }
    }

    /** Ends the thread alone if the firmware has a fault handler, and otherwise the run. */
    private void fail(Diagnosis fault) {
        try {
            if (fault.kind() != null && kernel.contain(fault.kind())) {
                announce();
                machine.warnings()
                        .once("thread \"" + fault.thread() + "\" on core " + cpu + " was ended at "
                                + places.describe(fault.address()) + ": " + fault.cause());
            } else {
                machine.fault(core, fault.thread(), fault.cause(), fault.address(), fault.details());
            }
        } catch (KernelFault.BrokenProperty broken) {
            fail(reports.refusedInterrupt(broken));
        }
    }

    @Override
    public final int cpuId() {
        return cpu;
    }

    @Override
    public final int cpuCount() {
        return allPorts.size();
    }

    @Override
    public boolean isRam(Range range) {
        return machine.ram().contains((int) range.start(), range.bytes()) && machine.permits(core, range, Access.READ);
    }

    @Override
    public final boolean isDevices(Range range) {
        long at = range.start();
        while (at < range.end() && at < Range.ALL.end()) {
            Bus.Mapping device = machine.bus().mappingAt((int) at);
            if (device == null) {
                return false;
            }
            // A small device has the rest of its last granule to itself.
            at = (device.range().end() + Layout.ALIGNMENT - 1) & -Layout.ALIGNMENT;
        }
        return at >= range.end();
    }

    @Override
    public final InterruptPort interrupts() {
        return interrupts;
    }

    @Override
    public final void trigger(int interrupt, int target) {
        allPorts.get(target).interrupts.raise(interrupt);
    }

    @Override
    public final boolean hasHandlerOnAnotherCore(int interrupt) {
        for (CorePort other : allPorts) {
            if (other.cpu != cpu && other.kernel.hasHandler(interrupt)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public final void charge(int cycles) {
        core.charge(cycles);
    }

    @Override
    public final void startTick(int periodMicros) {
        ticker.start(periodMicros);
        interrupts.start();
    }

    @Override
    public final void stopTick() {
        peripherals.cancelAlarm();
    }

    @Override
    public final long resumeTick() {
        return ticker.catchUp();
    }

    @Override
    public final long timestampMicros() {
        return ticker.micros(peripherals.counter());
    }

    @Override
    public final long nanos() {
        // A debugger may ask of a sleeping core, whose own time stands still until it wakes.
        long now = core.isAsleep() ? Math.max(core.time(), machine.now()) : core.time();
        return ((pausedAt == NOT_PAUSED ? now : pausedAt) - pausedFor) / Time.NANOSECOND;
    }

    /** Its partition loses the core though it has work, so the running thread's time stops. */
    public final void pause() {
        pausedAt = core.time();
    }

    public final void proceed() {
        pausedFor += pausedAt == NOT_PAUSED ? 0 : core.time() - pausedAt;
        pausedAt = NOT_PAUSED;
    }

    @Override
    public final byte readByte(int address) {
        return reaches(address, 1, Access.READ) ? (byte) machine.ram().read(address, 1) : 0;
    }

    @Override
    public final int readWord(int address) {
        return reaches(address, Integer.BYTES, Access.READ) ? machine.ram().readWord(address) : 0;
    }

    @Override
    public final void writeWord(int address, int value) {
        if (reaches(address, Integer.BYTES, Access.WRITE)) {
            machine.ram().writeWord(address, value);
        }
    }

    /** A POSIX program's main thread has most of a megabyte of stack, which is slow to paint a word at a time. */
    @Override
    public final void fill(Range range, int value) {
        if (!machine.permits(core, range, Access.WRITE)) {
            Port.super.fill(range, value);
            return;
        }
        ByteBuffer block = ByteBuffer.allocate(FILL_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        while (block.hasRemaining()) {
            block.putInt(value);
        }
        for (long at = range.start(); at < range.end(); at += FILL_BYTES) {
            int bytes = (int) Math.min(FILL_BYTES, range.end() - at);
            machine.ram().writeBytes((int) at, Arrays.copyOf(block.array(), bytes));
        }
    }

    /** In a partition, the kernel's own accesses are confined as its threads' are. */
    private boolean reaches(int address, int size, Access access) {
        boolean permitted = machine.permits(core, Range.of(address, size), access);
        if (!permitted) {
            machine.fault(
                    core,
                    "a kernel call reached " + Hex.word(address) + " in a way that the manifest does not allow",
                    core.address(),
                    List.of());
        }
        return permitted;
    }

    @Override
    public final Optional<String> stackOwnerOnAnotherCore(Range range) {
        for (CorePort other : allPorts) {
            Optional<String> owner = other.cpu == cpu ? Optional.empty() : other.kernel.stackOwner(range);
            if (owner.isPresent()) {
                return Optional.of(owner.get() + " on core " + other.cpu);
            }
        }
        return Optional.empty();
    }

    @Override
    public final String variableFor(int address) {
        return objectNames.of(address);
    }

    @Override
    public final String functionAt(int address) {
        return places.functionAt(address).orElse("");
    }

    /** The registers of any context, loaded or not. */
    final RegisterSet registersOf(int context) {
        return context == kernel.current().id() ? core.debugView().capture() : saved(context);
    }

    @Override
    public final boolean consolePut(byte value) {
        return peripherals.put(value);
    }

    @Override
    public final int consoleGet() {
        int value = peripherals.get();
        if (value >= 0 || value == CONSOLE_ENDED) {
            return value;
        }
        // A UART may take time between bytes.
        return machine.input().hasEnded() && machine.input().size() == 0 ? CONSOLE_ENDED : CONSOLE_EMPTY;
    }

    @Override
    public final void setLed(boolean on) {
        if (!peripherals.setLed(on)) {
            machine.warnings().once("hirtos_debug_set_led does nothing: this board has no LED");
        }
    }

    @Override
    public final void exit(int status) {
        machine.exit(status);
    }

    @Override
    public final @Nullable String currentThread() {
        return kernel.hasStarted() ? kernel.current().name() : null;
    }

    @Override
    public final List<Sheet> inspect(Topic topic) {
        return new Inspection(
                        kernel,
                        machine.ram()::readWord,
                        address -> places.functionAt(address).orElse(Hex.word(address)))
                .inspect(topic);
    }

    @Override
    public final List<String> explainSleep() {
        return reports.explainSleep();
    }

    @Override
    public final Optional<RegisterSet> registersOf(String thread) {
        return kernel.applicationThreads().stream()
                .filter(status -> status.name().equals(thread))
                .findFirst()
                .map(status -> registersOf(status.id()));
    }

    @Override
    public final List<RegisterSet> interrupted() {
        return kernel.interruptedContexts().stream().map(this::saved).toList();
    }

    /** A subclass adds its contexts. */
    @Override
    public void exchange(State state) {
        kernel.exchange(state);
        ticker.exchange(state);
        interrupts.exchange(state);
        pausedFor = state.of(pausedFor);
        pausedAt = state.of(pausedAt);
        if (state.restoring()) {
            idleTicks.forget();
        }
    }
}
