package hirtos.emu.separation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The parts of properties 18 to 20 that are about the kernel's own state. docs/partitions.md lists them all. */
final class SafetyProperties {
    private static final int FIRST_SHARED_INTERRUPT = 32;

    private SafetyProperties() {}

    static Optional<String> firstBroken(List<Partition> partitions, List<CoreKernel> kernels) {
        List<String> broken = new ArrayList<>();
        for (Partition partition : partitions) {
            checkAlone(partition, kernels, broken);
            for (Partition other : partitions.subList(0, partition.id())) {
                checkPair(partition, other, broken);
            }
        }
        return broken.stream().findFirst();
    }

    private static void checkAlone(Partition partition, List<CoreKernel> kernels, List<String> broken) {
        PartitionSpec spec = partition.spec();
        if (spec.grants().isEmpty()
                || spec.grants().stream().anyMatch(grant -> grant.range().isEmpty())) {
            broken.add("18: " + partition + " has an empty range");
        }
        if (spec.backup().equals(Optional.of(spec.name()))) {
            broken.add("19: " + partition + " is its own backup");
        }
        if (partition.status == Partition.Status.RUNNING && !partition.equals(kernels.get(spec.core()).loaded)) {
            broken.add("20: " + partition + " runs, but its core holds another");
        }
        for (CoreKernel kernel : kernels) {
            int places = Collections.frequency(kernel.queue, partition);
            if (places != (partition.status == Partition.Status.READY && kernel.core() == spec.core() ? 1 : 0)) {
                broken.add("20: " + partition + " is " + partition.status + ", and in the queue of core "
                        + kernel.core() + " " + places + " times");
            }
        }
    }

    private static void checkPair(Partition one, Partition other, List<String> broken) {
        for (Grant grant : one.spec().grants()) {
            for (Grant theirs : other.spec().grants()) {
                boolean declared = grant.kind().isShared()
                        && theirs.kind().isShared()
                        && grant.name().equals(theirs.name());
                if (grant.collidesWith(theirs) && !declared) {
                    broken.add("18: " + one + " and " + other + " both reach " + grant.range());
                }
            }
        }
        for (int interrupt : one.spec().interrupts()) {
            if (other.spec().interrupts().contains(interrupt)
                    && (interrupt >= FIRST_SHARED_INTERRUPT
                            || one.spec().core() == other.spec().core())) {
                broken.add("20: " + one + " and " + other + " both own interrupt " + interrupt);
            }
        }
    }
}
