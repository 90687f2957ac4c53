package hirtos.emu.separation;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All of a machine's partitions, and the little that joins the cores' kernels: failover, doorbells and the end of the
 * run. A console finds it with {@code machine.part(Partitions.class)}, and may call it whenever the machine is paused.
 */
public final class Partitions implements Stateful {
    /** What a partition that faulted with no backup counts as having exited with. */
    public static final int FAULT_STATUS = 125;

    /** What the kernel has to say to the world outside. */
    public interface Outside {
        void log(String line);

        /** No partition can run again. */
        void finish(int status);

        /** A safety property does not hold, which is the emulator's fault. */
        void broken(String property);
    }

    /** Hears of each change of hands. {@code partition} is null when the core goes idle. */
    @FunctionalInterface
    public interface SwitchListener {
        void switched(int core, @Nullable Partition partition, long nanos);
    }

    private final List<Partition> partitions = new ArrayList<>();
    private final List<CoreKernel> kernels = new ArrayList<>();
    private final List<SwitchListener> listeners = new ArrayList<>();
    private final long sliceNanos;
    private final Outside outside;
    private final boolean checked;
    private int status;

    /** With {@code checked}, the safety properties are evaluated after each operation. */
    public Partitions(List<PartitionSpec> specs, long sliceNanos, Outside outside, boolean checked) {
        specs.forEach(spec -> partitions.add(new Partition(partitions.size(), spec)));
        this.sliceNanos = sliceNanos;
        this.outside = outside;
        this.checked = checked;
    }

    /** Makes the next core's kernel. */
    public CoreKernel addCore(Port port) {
        CoreKernel kernel = new CoreKernel(this, kernels.size(), sliceNanos, port);
        kernels.add(kernel);
        return kernel;
    }

    /** Boots every partition, and queues those that do not start suspended. Each core then has to dispatch. */
    public void start() {
        for (Partition partition : partitions) {
            kernelOf(partition).boot(partition);
            if (!partition.spec().suspended()) {
                kernelOf(partition).enqueue(partition);
            }
        }
    }

    // For a console

    /** In the manifest's order. */
    public List<Partition> all() {
        return Collections.unmodifiableList(partitions);
    }

    public Partition named(String name) {
        return partitions.stream()
                .filter(partition -> partition.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no partition named '" + name + "'; choose from "
                        + partitions.stream().map(Partition::name).collect(Collectors.joining(", "))));
    }

    /** Its backup is left alone, and the run does not end. */
    public void suspend(Partition partition) {
        require(partition.status.isLive(), partition, "suspended");
        kernelOf(partition).remove(partition, Partition.Status.SUSPENDED);
        check();
    }

    /** It joins the tail, and goes on where it was. */
    public void resume(Partition partition) {
        require(partition.status == Partition.Status.SUSPENDED, partition, "resumed");
        kernelOf(partition).enqueue(partition);
        check();
    }

    /** Whatever its status, it joins the tail, and starts afresh from its image. */
    public void reboot(Partition partition) {
        kernelOf(partition).reboot(partition);
        check();
    }

    public void onSwitch(SwitchListener listener) {
        listeners.add(listener);
    }

    /** The first status other than 0 that a partition has ended with, or else 0. */
    public int status() {
        return status;
    }

    // For a port

    /** Gives the call's status. {@code address} is where it was made. */
    public int hypercall(Partition caller, int number, int argument, int address) {
        Optional<Hypercall> call = Hypercall.of(number);
        if (call.isEmpty()) {
            return Hypercall.UNKNOWN;
        }
        return switch (call.get()) {
            case STOP -> stop(caller);
            case START_BACKUP -> startBackup(caller);
            case REBOOT -> rebootOrStop(caller) ? Hypercall.OK : Hypercall.BACKUP_NOT_SUSPENDED;
            case TRACE -> {
                outside.log(caller + " traces " + Hex.word(argument) + " at " + Hex.word(address));
                yield Hypercall.OK;
            }
            case RING -> ring(caller, argument);
            case BOOT_COUNT -> caller.boots;
        };
    }

    /** Gives false if it stopped instead: its backup is live, and two copies of one job must not run at once. */
    public boolean rebootOrStop(Partition partition) {
        if (hasLiveBackup(partition)) {
            stop(partition);
            return false;
        }
        reboot(partition);
        return true;
    }

    public void exit(Partition partition, int exitStatus) {
        end(partition, Partition.Status.EXITED, exitStatus);
    }

    /** Gives the backup that carries on in its place, if one does. */
    public Optional<Partition> fault(Partition partition) {
        startBackup(partition);
        boolean covered = hasLiveBackup(partition);
        end(partition, Partition.Status.FAULTED, covered ? 0 : FAULT_STATUS);
        return covered ? backupOf(partition) : Optional.empty();
    }

    private int stop(Partition partition) {
        startBackup(partition);
        end(partition, Partition.Status.SUSPENDED, 0);
        return Hypercall.OK;
    }

    private int startBackup(Partition partition) {
        Optional<Partition> backup = backupOf(partition);
        if (backup.isEmpty()) {
            return Hypercall.NO_BACKUP;
        } else if (backup.get().status != Partition.Status.SUSPENDED) {
            return Hypercall.BACKUP_NOT_SUSPENDED;
        }
        resume(backup.get());
        return Hypercall.OK;
    }

    private int ring(Partition caller, int interrupt) {
        int result = Hypercall.NO_DOORBELL;
        for (PartitionSpec.Doorbell doorbell : caller.spec().doorbells()) {
            if (doorbell.interrupt() == interrupt) {
                Partition receiver = named(doorbell.receiver());
                kernelOf(receiver).port.raise(receiver, interrupt);
                result = Hypercall.OK;
            }
        }
        return result;
    }

    private void end(Partition partition, Partition.Status how, int exitStatus) {
        kernelOf(partition).remove(partition, how);
        status = status == 0 ? exitStatus : status;
        check();
        if (partitions.stream().noneMatch(other -> other.status.isLive())) {
            outside.finish(status);
        }
    }

    private boolean hasLiveBackup(Partition partition) {
        return backupOf(partition).filter(backup -> backup.status.isLive()).isPresent();
    }

    private Optional<Partition> backupOf(Partition partition) {
        return partition.spec().backup().map(this::named);
    }

    private CoreKernel kernelOf(Partition partition) {
        return kernels.get(partition.spec().core());
    }

    private static void require(boolean allowed, Partition partition, String deed) {
        if (!allowed) {
            throw new BadInputException(partition + " cannot be " + deed + ": its status is " + partition.status);
        }
    }

    void switched(int core, @Nullable Partition partition, long nanos) {
        listeners.forEach(listener -> listener.switched(core, partition, nanos));
    }

    void check() {
        if (checked) {
            SafetyProperties.firstBroken(partitions, kernels).ifPresent(outside::broken);
        }
    }

    void checkProtection(CoreKernel kernel) {
        if (checked
                && !kernel.port.confinesTo(
                        kernel.loaded().map(held -> held.spec().grants()).orElse(List.of()))) {
            outside.broken("19: the hypervisor regions of core " + kernel.core() + " are not its partition's");
        }
    }

    void checkVectors(CoreKernel kernel, Partition partition) {
        if (checked && !kernel.port.hasVectorsOf(partition)) {
            outside.broken("19: the vector base of core " + kernel.core() + " is not that of " + partition);
        }
    }

    @Override
    public void exchange(State state) {
        partitions.forEach(partition -> partition.exchange(state));
        kernels.forEach(kernel -> kernel.exchange(state));
        status = state.of(status);
    }
}
