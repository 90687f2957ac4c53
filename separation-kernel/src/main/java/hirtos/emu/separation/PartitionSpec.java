package hirtos.emu.separation;

import hirtos.emu.core.memory.Range;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What a partition is given, for good.
 *
 * @param apparentCore the core that it is told it runs on
 * @param interrupts those of devices that come to it
 * @param doorbells those that it may ring
 * @param readsInput whether its semihosting reads standard input
 * @param folder its part of the folder that the user offers, as a relative path
 */
public record PartitionSpec(
        String name,
        int core,
        int apparentCore,
        List<Grant> grants,
        List<Integer> interrupts,
        List<Doorbell> doorbells,
        boolean suspended,
        Optional<String> backup,
        boolean readsInput,
        String folder) {
    /** An interrupt that one partition raises in another. */
    public record Doorbell(int interrupt, String receiver) {}

    /** The ranges of these kinds, in rising order. */
    public List<Range> ranges(Grant.Kind... kinds) {
        return grants.stream()
                .filter(grant -> List.of(kinds).contains(grant.kind()))
                .map(Grant::range)
                .sorted(Comparator.comparingLong(Range::start))
                .toList();
    }

    /** Whether the manifest gives it a way to tell {@code other} anything. */
    public boolean canSignal(PartitionSpec other) {
        for (Grant mine : grants) {
            boolean writable = mine.kind() == Grant.Kind.WINDOW || mine.kind() == Grant.Kind.SHARED_DEVICE;
            for (Grant theirs : other.grants) {
                if (writable
                        && theirs.name().equals(mine.name())
                        && theirs.range().equals(mine.range())) {
                    return true;
                }
            }
        }
        return doorbells.stream().anyMatch(doorbell -> doorbell.receiver.equals(other.name));
    }

    public boolean hasDevice(String device) {
        return grants.stream()
                .anyMatch(grant -> grant.kind().isDevice() && grant.name().equals(device));
    }
}
