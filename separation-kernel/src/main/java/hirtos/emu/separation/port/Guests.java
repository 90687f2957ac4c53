package hirtos.emu.separation.port;

import hirtos.emu.arm.board.ArmBoard;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptInputs;
import hirtos.emu.core.device.SwitchedDevice;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Time;
import hirtos.emu.separation.Partition;
import hirtos.emu.separation.Partitions;
import hirtos.emu.separation.manifest.Manifest;
import java.util.ArrayList;
import java.util.List;

/** Joins the kernels to a machine, so that whatever a guest does to the machine is done to its partition alone. */
final class Guests implements Hypervisor, Partitions.Outside, InterruptInputs {
    /** What a partition pays for an access to its GIC, as for any device outside the processor. */
    private static final int GIC_WAIT = 10;

    final Machine machine;
    final ArmBoard board;
    final Partitions partitions;
    final boolean checked;

    private final Host host;
    private final List<Guest> guests = new ArrayList<>();
    private final List<R52Port> ports = new ArrayList<>();
    private final Readers readers;
    private final long slice;

    Guests(Machine machine, Host host, ArmBoard board, Manifest manifest, boolean checked) {
        this.machine = machine;
        this.host = host;
        this.board = board;
        this.checked = checked;
        this.partitions = new Partitions(manifest.partitions(), manifest.sliceNanos(), this, checked);
        this.slice = manifest.sliceNanos() * Time.NANOSECOND;
        machine.cores().forEach(core -> ports.add(new R52Port(this, (R52) core)));
        for (Partition partition : partitions.all()) {
            guests.add(new Guest(
                    this,
                    ports.get(partition.spec().core()),
                    partition,
                    manifest.images().get(partition.id())));
        }
        this.readers = new Readers(machine, guests);
    }

    void start() {
        machine.partition(this);
        machine.include(partitions);
        machine.input().connect(readers);
        for (int core = board.maxCores() - 1; core >= 0; core--) {
            overlayGic(Range.of(board.redistributor(core), Gic.REDISTRIBUTOR_SIZE), 1 + core);
        }
        overlayGic(Range.of(board.gic(), Gic.DISTRIBUTOR_SIZE), 0);
        partitions.start();
        ports.forEach(R52Port::start);
    }

    /** Each partition finds one frame of its own GIC there. */
    private void overlayGic(Range range, int frame) {
        machine.bus()
                .overlay(
                        range,
                        new SwitchedDevice(() -> on(machine.running()).gic.frame(frame)),
                        GIC_WAIT);
    }

    /** From the distributor to the last redistributor that a board of this kind can have. */
    Range gicRange() {
        return Range.of(board.gic(), board.redistributor(board.maxCores()) - board.gic());
    }

    Guest of(Partition partition) {
        return guests.get(partition.id());
    }

    @Override
    public List<String> guests() {
        return partitions.all().stream().map(Partition::name).toList();
    }

    @Override
    public int guestOn(Cpu core) {
        return ports.get(core.id()).lastLoaded();
    }

    @Override
    public Cpu coreOf(int guest) {
        return portOf(guest).core;
    }

    @Override
    public boolean isLoaded(int guest) {
        return guests.get(guest).equals(portOf(guest).held());
    }

    @Override
    public void show(int guest) {
        portOf(guest).show(guests.get(guest));
    }

    @Override
    public int inputCount() {
        return guests.get(0).gic.model.inputCount();
    }

    /** It goes to the partition that has the device, or else to the one on {@code core}. */
    @Override
    public void request(int core, int number, boolean raised) {
        guests.stream()
                .filter(guest -> guest.partition.spec().interrupts().contains(number)
                        && guest.partition.status().isLive())
                .findFirst()
                .orElse(on(machine.cores().get(core)))
                .gic
                .interrupt(number)
                .setPending(raised);
    }

    private R52Port portOf(int guest) {
        return ports.get(guests.get(guest).partition.spec().core());
    }

    @Override
    public Image imageOf(int guest) {
        return guests.get(guest).image;
    }

    @Override
    public boolean permits(Cpu core, Range range, Access access) {
        return range.isCoveredBy(access == Access.WRITE ? on(core).writable : on(core).readable);
    }

    @Override
    public boolean passesEvent(Cpu sender, Cpu receiver) {
        return sender.id() == receiver.id()
                || on(sender).partition.spec().canSignal(on(receiver).partition.spec());
    }

    @Override
    public boolean defersSemihosting(Cpu core, int operation, int argument) {
        boolean waits = isRunning(on(core)) && readers.mustWait(on(core), operation, argument);
        if (waits) {
            core.charge(Traps.HYPERCALL_CYCLES);
            ports.get(core.id()).putToSleep();
        }
        return waits;
    }

    @Override
    public int semihost(Cpu core, int operation, int argument) {
        return on(core).semihosting.call(operation, argument);
    }

    @Override
    public void exit(Cpu core, int status) {
        if (isRunning(on(core))) {
            partitions.exit(on(core).partition, status);
        }
    }

    @Override
    public void fault(Outcome.Faulted fault) {
        Guest guest = on(machine.cores().get(fault.core()));
        if (isRunning(guest)) {
            List<String> details = new ArrayList<>(fault.details());
            partitions.fault(guest.partition).ifPresent(backup -> details.add(backup + " takes over"));
            String cause = guest.partition + " faulted: " + fault.cause();
            host.guestFaulted(new Outcome.Faulted(cause, fault.core(), fault.thread(), fault.address(), details));
        }
    }

    @Override
    public void reset(Cpu core) {
        if (isRunning(on(core))) {
            partitions.rebootOrStop(on(core).partition);
        }
    }

    @Override
    public void reset(Device device) {
        machine.resetDevice(device.name());
        for (Partition partition : partitions.all()) {
            if (partition.spec().hasDevice(device.name()) && partition.status().isLive()) {
                String fate = partitions.rebootOrStop(partition) ? "rebooted" : "stopped";
                log(partition + " is " + fate + " by its " + device.name() + ", in place of the board");
            }
        }
    }

    @Override
    public long slice() {
        return slice;
    }

    @Override
    public int status() {
        return partitions.status();
    }

    @Override
    public void log(String line) {
        host.warn(line);
    }

    @Override
    public void finish(int status) {
        machine.end(new Outcome.Exited(status));
    }

    @Override
    public void broken(String property) {
        Cpu core = machine.running();
        machine.end(new Outcome.Faulted(
                "the separation kernel broke property " + property, core.id(), null, core.address(), List.of()));
    }

    private Guest on(Cpu core) {
        return guests.get(guestOn(core));
    }

    /** An instruction that has stopped its partition still runs to its end, and can do no more. */
    private static boolean isRunning(Guest guest) {
        return guest.partition.status() == Partition.Status.RUNNING;
    }

    @Override
    public void exchange(State state) {
        guests.forEach(guest -> guest.exchange(state));
    }
}
