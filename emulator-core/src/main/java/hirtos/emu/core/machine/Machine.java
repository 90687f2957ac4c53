package hirtos.emu.core.machine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.engine.Engine;
import hirtos.emu.core.engine.Holds;
import hirtos.emu.core.engine.Probe;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.semihosting.Semihosting;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A board's cores, memory and devices with an image in them. A run is a pure function of the image, the options and
 * the input that is offered between calls of {@link #run}.
 */
public final class Machine implements Stateful {
    /** How far one core may run ahead of another. */
    public static final long QUANTUM = Scheduler.QUANTUM;

    private final Image image;
    private final Host host;
    private final Warnings warnings;
    private final Bus bus;
    private final Engine engine;
    private final Scheduler scheduler;
    private final EventQueue.Event resetEvent;
    private final InputQueue input = new InputQueue();

    private final Options options;
    private final Semihosting semihosting;
    private final List<Device> devices = new ArrayList<>();
    private final List<Stateful> components = new ArrayList<>();
    private final Map<Integer, Supervisor> supervisors = new TreeMap<>();

    private @Nullable Hypervisor hypervisor;
    private @Nullable SystemListener listener;
    private Runnable boot = this::loadAndStart;

    /** A machine with RAM alone. The board adds the rest. */
    public Machine(List<Range> memory, Image image, Options options, Host host) {
        this.image = image;
        this.host = host;
        this.warnings = new Warnings(host::warn);
        this.bus = new Bus(new Ram(memory));
        this.engine = new Engine(bus.ram(), options.engine());
        this.scheduler = new Scheduler(engine);
        this.resetEvent = scheduler.events.event(this::reset);
        this.options = options;
        this.semihosting = newSemihosting(image, bus.ram(), memory, HostShare.ALL);
        components.addAll(List.of(bus.ram(), scheduler, input, semihosting));
    }

    public void add(Cpu core) {
        scheduler.add(core);
    }

    public void map(int address, long size, int waitCycles, Device device) {
        bus.map(Range.of(address, size), device, waitCycles);
        attach(device);
    }

    /** Resets, saves and restores a device that is not itself on the bus. */
    public void attach(Device device) {
        devices.add(device);
        include(device);
    }

    /** The device or other included component of this type, if the board has one; the first, if it has several. */
    public <T> Optional<T> part(Class<T> type) {
        return parts(type).stream().findFirst();
    }

    public <T> List<T> parts(Class<T> type) {
        return components.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** The core whose turn it is, or else the first. */
    public Cpu running() {
        return scheduler.running();
    }

    /** Calls {@code only} whenever a core's turn begins. */
    public void onTurn(Runnable only) {
        scheduler.onTurn = only;
    }

    /** Saves and restores something else with the machine. */
    public void include(Stateful component) {
        components.add(component);
    }

    public void supervise(Cpu core, Supervisor kernel) {
        supervisors.put(core.id(), kernel);
        include(kernel);
    }

    /** Hands the guests' exits, faults, resets and semihosting calls to {@code kernel}, and saves it with the machine. */
    public void partition(Hypervisor kernel) {
        hypervisor = kernel;
        include(kernel);
    }

    /** Whether Java may make this access for what {@code core} is running. Only a hypervisor forbids any. */
    public boolean permits(Cpu core, Range range, Access access) {
        return hypervisor == null || hypervisor.permits(core, range, access);
    }

    public Optional<Hypervisor> hypervisor() {
        return Optional.ofNullable(hypervisor);
    }

    /**
     * Semihosting for one program.
     *
     * @param memory all that its calls may read and write
     * @param banks where its heap and stack may go
     */
    public Semihosting newSemihosting(Image program, GuestMemory memory, List<Range> banks, HostShare share) {
        return new Semihosting(memory, options.files(), new SemihostingBridge(this, host, program, banks, share));
    }

    /** Puts the devices of this name in their reset state. */
    public void resetDevice(String name) {
        devices.stream().filter(device -> device.name().equals(name)).forEach(Device::reset);
    }

    /** The kernel of ours that runs on {@code core}, if one does. */
    public Optional<Supervisor> supervisor(Cpu core) {
        return Optional.ofNullable(supervisors.get(core.id()));
    }

    public Image image() {
        return image;
    }

    /** The image whose symbols describe what {@code core} is running. */
    public Image imageOn(Cpu core) {
        return hypervisor == null ? image : hypervisor.imageOf(hypervisor.guestOn(core));
    }

    /** Every program in the machine: its image, or those of its partitions. */
    public List<Image> images() {
        Hypervisor kernel = hypervisor;
        return kernel == null
                ? List.of(image)
                : IntStream.range(0, kernel.guests().size())
                        .mapToObj(kernel::imageOf)
                        .toList();
    }

    public Speeds speeds() {
        return options.speeds();
    }

    public Bus bus() {
        return bus;
    }

    public Ram ram() {
        return bus.ram();
    }

    public List<Cpu> cores() {
        return Collections.unmodifiableList(scheduler.cores);
    }

    public EventQueue events() {
        return scheduler.events;
    }

    public InputQueue input() {
        return input;
    }

    public Warnings warnings() {
        return warnings;
    }

    public long now() {
        return scheduler.now();
    }

    /** See {@link Engine#translatedInstructions()}. */
    public long translatedInstructions() {
        return engine.translatedInstructions();
    }

    /** See {@link Engine#decodedInstructions()}. */
    public long decodedInstructions() {
        return engine.decodedInstructions();
    }

    /** Where debuggers and tracers attach. A machine that is never asked for it pays nothing. */
    public Probe probe() {
        return engine.probe(cores());
    }

    /** Where instructions are made slow. Ask before the first snapshot; a machine that is never asked pays nothing. */
    public Holds holds() {
        if (part(Holds.class).isEmpty()) {
            include(engine.allowHolds());
        }
        return part(Holds.class).orElseThrow();
    }

    /** Whether one of the {@link #holds()} may yet keep {@code core}. */
    public boolean mayHold(Cpu core) {
        return engine.mayHold(core);
    }

    /** Has the interrupt controllers, cores and kernels report to {@code only}. */
    public void listen(SystemListener only) {
        listener = only;
        cores().forEach(core -> core.listener = only);
    }

    public @Nullable SystemListener listener() {
        return listener;
    }

    /** Ends the run, as {@link Outcome.OutOfTime}, if it lasts until {@code time}. */
    public void limit(long time) {
        scheduler.limit(time);
    }

    /**
     * Runs until the end, or until time reaches {@code pauseAt}. Pausing changes nothing, so a host may do it as often
     * as it likes to flush output, offer input or keep pace with a clock.
     */
    public Outcome run(long pauseAt) {
        return scheduler.run(pauseAt);
    }

    /** Ends the run after the current instruction, unless it has ended already. */
    public void end(Outcome outcome) {
        scheduler.end(outcome);
    }

    /** The running guest has exited. That ends the run, or under a hypervisor that guest. */
    public void exit(int status) {
        if (hypervisor == null) {
            end(new Outcome.Exited(status));
        } else {
            hypervisor.exit(running(), status);
        }
    }

    /** Ends the run, or the guest, that {@code core} cannot go on with; {@code address} is the instruction to show the user. */
    public void fault(Cpu core, String cause, int address, List<String> details) {
        fault(core, threadOn(core), cause, address, details);
    }

    /** The same, for a thread that need not be the running one. */
    public void fault(Cpu core, @Nullable String thread, String cause, int address, List<String> details) {
        Outcome.Faulted fault = new Outcome.Faulted(cause, core.id(), thread, address, List.copyOf(details));
        if (hypervisor == null) {
            end(fault);
        } else {
            hypervisor.fault(fault);
        }
    }

    /** The thread that a kernel of ours is running on {@code core}, if there is one. */
    public @Nullable String threadOn(Cpu core) {
        Supervisor kernel = supervisors.get(core.id());
        return kernel == null ? null : kernel.currentThread();
    }

    /** What a kernel of ours knows of why {@code core} has nothing to do. */
    public List<String> explainSleep(Cpu core) {
        Supervisor kernel = supervisors.get(core.id());
        return kernel == null ? List.of() : kernel.explainSleep();
    }

    /** The instruction at {@code pc} as {@code core} would read it, if that is RAM. */
    public Optional<String> disassemble(Cpu core, int pc) {
        // A report's address has lost the bit that chooses the instruction set.
        boolean thumb = pc == core.address()
                ? pc != core.pc
                : imageOn(core).symbols().functionAt(pc).map(Symbol::thumb).orElse(false);
        int at = pc | (thumb ? 1 : 0);
        return ram().halfword(pc & ~1) < 0
                ? Optional.empty()
                : Optional.of(core.decoder().disassemble(ram()::halfword, at, core.contextAt(at)));
    }

    /** A byte of guest output from the running core. */
    public void output(int value) {
        host.output(hypervisor == null ? running().id() : hypervisor.guestOn(running()), value);
    }

    /** Performs a semihosting call for the running core. */
    public int semihost(int operation, int argument) {
        return hypervisor == null
                ? semihosting.call(operation, argument)
                : hypervisor.semihost(running(), operation, argument);
    }

    /** The same as {@link #requestReset()}, for a device that acts by itself and not for the running core. */
    public void requestReset(Device device) {
        if (hypervisor == null) {
            requestReset();
        } else {
            hypervisor.reset(device);
        }
    }

    /** Resets the board, or under a hypervisor the running guest, once the current instruction is over. */
    public void requestReset() {
        if (hypervisor != null) {
            hypervisor.reset(running());
        } else if (supervisors.isEmpty()) {
            resetEvent.at(now());
        } else {
            Cpu core = scheduler.running();
            fault(
                    core,
                    "the board was reset, which is not modelled under the HiRTOS kernel",
                    core.address(),
                    List.of());
        }
    }

    /** For a chip whose resets do more, or less, than load the image and reset every device and core. */
    public void bootWith(Runnable sequence) {
        boot = sequence;
    }

    /** RAM that the image does not cover keeps its contents, and time goes on. */
    void reset() {
        semihosting.reset();
        boot.run();
    }

    private void loadAndStart() {
        image.load(ram());
        devices.forEach(Device::reset);
        for (Cpu core : scheduler.cores) {
            core.reset(image.entry().orElseThrow());
        }
    }

    @Override
    public void exchange(State state) {
        components.forEach(component -> component.exchange(state));
    }
}
