package hirtos.emu.separation.port;

import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.HostShare;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.semihosting.Semihosting;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.port.arm.ArmPort;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.separation.Grant;
import hirtos.emu.separation.Partition;
import hirtos.emu.separation.PartitionSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the port keeps for one partition. */
final class Guest implements Stateful {
    final Partition partition;
    final Image image;
    final VirtualGic gic;
    final GuestTimers timers;
    final Semihosting semihosting;

    final List<Range> readable;
    final List<Range> writable;

    /** Its own HiRTOS kernel, if it was built with the SDK. */
    final @Nullable ArmPort rtos;

    /** The core's whole context, as it was when the partition last left. */
    Snapshot context;

    int vectorBase;

    /** Whether it was put to sleep in a read of standard input. */
    boolean reading;

    private final R52Port port;
    private final Machine machine;
    private final List<Range> memory;
    private final Snapshot bootContext;
    private final Snapshot bootRtos;

    Guest(Guests guests, R52Port port, Partition partition, Image image) {
        PartitionSpec spec = partition.spec();
        this.machine = guests.machine;
        this.port = port;
        this.partition = partition;
        this.image = image;
        this.memory = spec.ranges(Grant.Kind.MEMORY);
        this.gic = new VirtualGic(guests.board, spec, machine.warnings());
        gic.model.reportTo(machine::listener);
        this.timers = new GuestTimers(port.core.system(), port.counter, machine.events(), gic);
        this.readable = spec.ranges(Grant.Kind.values());
        this.writable = spec.ranges(Grant.Kind.MEMORY, Grant.Kind.WINDOW, Grant.Kind.DEVICE, Grant.Kind.SHARED_DEVICE);
        GuestMemory ram = new ConfinedMemory(machine.ram(), spec.ranges(Grant.Kind.MEMORY, Grant.Kind.WINDOW));
        HostShare.Input input = spec.readsInput() ? HostShare.Input.QUEUED : HostShare.Input.NONE;
        this.semihosting = machine.newSemihosting(image, ram, memory, new HostShare(input, spec.folder()));
        port.prepare(spec, image.entry().orElseThrow());
        this.rtos = Hirtos.forPartition(
                machine, port.core, image, gic.model, spec.apparentCore(), spec.readsInput(), guests.checked);
        this.bootRtos = Snapshot.of(this::exchangeRtos);
        this.bootContext = port.saveContext();
        this.context = bootContext;
        gic.onSignalChange(() -> port.signalChanged(this));
        for (int intid : spec.interrupts()) {
            port.physical(intid).forwardTo(gic.interrupt(intid));
        }
    }

    /** Windows and shared devices are left as they are, since others use them. */
    void boot() {
        memory.forEach(range -> machine.ram().clear((int) range.start(), range.bytes()));
        image.load(machine.ram());
        for (Grant grant : partition.spec().grants()) {
            if (grant.kind() == Grant.Kind.DEVICE) {
                machine.resetDevice(grant.name());
            }
        }
        semihosting.reset();
        timers.reset();
        gic.reset();
        bootRtos.restore(this::exchangeRtos);
        context = bootContext;
        vectorBase = 0;
        reading = false;
    }

    void wake() {
        port.wake(partition);
    }

    boolean owns(int address) {
        return Range.of(address, Integer.BYTES).isCoveredBy(memory);
    }

    @Override
    public void exchange(State state) {
        context = state.value(context);
        vectorBase = state.of(vectorBase);
        reading = state.of(reading);
        gic.exchange(state);
        timers.exchange(state);
        semihosting.exchange(state);
        exchangeRtos(state);
    }

    private void exchangeRtos(State state) {
        if (rtos != null) {
            rtos.exchange(state);
        }
    }
}
