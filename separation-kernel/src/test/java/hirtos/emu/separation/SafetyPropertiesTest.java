package hirtos.emu.separation;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.cpu.R52;
import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The checks must notice each kind of damage. Every other test runs with them on, and shows that they raise no false alarm. */
class SafetyPropertiesTest {
    private static Rig twoBusy() {
        return Rig.on(Rig.FVP, Rig.partition('a', "spin"), Rig.partition('b', "spin"));
    }

    private static Partition partition(int id, int address, Optional<String> backup, Integer... interrupts) {
        List<Grant> grants = List.of(new Grant(Grant.Kind.MEMORY, "p" + id, Range.of(address, 128)));
        return new Partition(
                id, new PartitionSpec("p" + id, 0, 0, grants, List.of(interrupts), List.of(), true, backup, false, ""));
    }

    private static String broken(Partition... partitions) {
        return SafetyProperties.firstBroken(List.of(partitions), List.of()).orElse("none");
    }

    @Test
    void overlapsOwnBackupsAndSharedInterruptsAreNoticed() {
        Partition first = partition(0, 0, Optional.empty(), 40);

        assertThat(broken(first, partition(1, 128, Optional.of("p0"), 41))).isEqualTo("none");
        assertThat(broken(first, partition(1, 64, Optional.empty()))).startsWith("18");
        assertThat(broken(first, partition(1, 128, Optional.of("p1")))).startsWith("19");
        assertThat(broken(first, partition(1, 128, Optional.empty(), 40))).startsWith("20");
    }

    @Test
    void aRegionThatIsNotThePartitionsIsNoticed() {
        Rig rig = twoBusy();
        ((R52) rig.machine.cores().get(0)).mpu(2).set(9, 0x1002, 0x1001);

        assertThat(rig.run(5)).asString().contains("broke property 19");
    }

    @Test
    void aQueueThatHoldsAPartitionWhichCannotRunIsNoticed() {
        Rig rig = twoBusy();
        rig.get('b').status = Partition.Status.WAITING;
        rig.partitions.check();

        assertThat(rig.run(5)).asString().contains("broke property 20");
    }
}
