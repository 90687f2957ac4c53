package hirtos.emu.separation;

import static hirtos.emu.separation.Rig.FVP;
import static hirtos.emu.separation.Rig.MPS3;
import static hirtos.emu.separation.Rig.partition;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The FVP's counter makes 100,000 counts in a slice. Names that start with s and a digit are the original's faults. */
class SchedulingTest {
    @ParameterizedTest
    @ValueSource(strings = {FVP, MPS3})
    void busyPartitionsTakeTurnsInTheManifestsOrder(String board) {
        Rig rig = Rig.on(board, partition('a', "spin"), partition('b', "spin"), partition('c', "spin"));

        assertThat(rig.run(7)).isEqualTo(new Outcome.Paused());
        assertThat(rig.switches).containsExactly("b", "c", "a", "b", "c", "a");
    }

    @Test
    void aSliceIsItsTicksAndASwitchTakes500Cycles() {
        Rig rig = new Rig(
                Rig.manifest(FVP, "100us", "slice = 3\n", partition('a', "spin"), partition('b', "spin")),
                EngineMode.JIT);
        List<Long> times = new ArrayList<>();
        rig.partitions.onSwitch((core, partition, nanos) -> times.add(nanos));

        rig.run(1);

        assertThat(times).containsExactly(302_000L, 603_000L, 904_000L);
    }

    @Test
    void theVirtualCounterStandsStillWhileAPartitionIsPreempted() {
        Rig rig = Rig.on(FVP, partition('a', "work 250000"), partition('b', "work 250000"))
                .toEnd(0);

        assertThat(rig.value('a', "done at")).isBetween(450_000L, 451_000L);
        assertThat(rig.value('b', "done at")).isBetween(500_000L, 502_000L);
    }

    @ParameterizedTest
    @ValueSource(ints = {27, 30})
    void s1WfiGivesUpTheSliceAndTheCoreSleepsWhenAllWait(int timer) {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "sleep 200000 3 " + timer),
                        partition('b', "work 50000"),
                        partition('c', "sleep 300000 1 " + timer))
                .toEnd(0);

        assertThat(rig.value('b', "done at")).isBetween(50_000L, 52_000L);
        assertThat(rig.value('c', "done at")).isBetween(350_000L, 354_000L);
        assertThat(rig.value('a', "woke")).isEqualTo(3);
        assertThat(rig.value('a', "done at")).isBetween(600_000L, 603_000L);
        assertThat(rig.machine.cores().get(0).idleCycles()).isGreaterThan(5 * 540_000L);
    }

    @Test
    void aWokenPartitionWaitsForTheEndOfTheRunningSlice() {
        Rig rig = Rig.on(FVP, partition('a', "sleep 250000 1 27"), partition('b', "work 500000"))
                .toEnd(0);

        assertThat(rig.value('a', "done at")).isBetween(300_000L, 303_000L);
    }

    @Test
    void s3ACoreWithNothingToRunSleepsAndGoesOnWhenThereIs() {
        Rig rig = Rig.on(FVP, partition('a', "work 200000 3"), partition('b', "core", "core = 2"));
        rig.run(1);
        rig.partitions.suspend(rig.get('a'));

        assertThat(rig.run(5)).isEqualTo(new Outcome.Asleep());

        rig.partitions.resume(rig.get('a'));
        rig.toEnd(3);
    }

    @Test
    void s4AQueuedPartitionCanBeSuspendedResumedAndRebooted() {
        Rig rig = Rig.on(FVP, partition('a', "spin"), partition('b', "call 5"), partition('c', "call 5"));
        rig.partitions.suspend(rig.get('b'));
        rig.partitions.reboot(rig.get('c'));
        rig.run(3);
        assertThat(rig.out('b')).isEmpty();

        rig.partitions.resume(rig.get('b'));
        rig.partitions.reboot(rig.get('c'));
        rig.partitions.reboot(rig.get('a'));

        assertThat(rig.run(3)).isEqualTo(new Outcome.Paused());
        assertThat(rig.out('b')).isEqualTo("status 1\n");
        assertThat(rig.out('c')).isEqualTo("status 2\nstatus 3\n");
        assertThat(rig.get('a').boots()).isEqualTo(2);
    }

    @Test
    void aConsoleIsToldWhatItCannotDo() {
        Rig rig = Rig.on(FVP, partition('a', "spin"), partition('b', "spin", "suspended = true"));

        assertThatThrownBy(() -> rig.partitions.resume(rig.get('a'))).hasMessageContaining("its status is running");
        assertThatThrownBy(() -> rig.partitions.suspend(rig.get('b'))).hasMessageContaining("its status is suspended");
        assertThatThrownBy(() -> rig.get('z')).hasMessageEndingWith("choose from a, b");
    }

    @ParameterizedTest
    @ValueSource(strings = {FVP, MPS3})
    void s5NoPartitionCanMaskTheTickOrAnothersTimer(String board) {
        Rig rig = Rig.on(board, partition('a', "sleep 1000 3 27"), partition('b', "mask"));

        rig.run(5);

        assertThat(rig.value('a', "woke")).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void s5ADevicesInterruptIsHeldForItsOwnerAndReachesNobodyElse(int core) {
        Rig rig = Rig.on(
                FVP,
                partition('a', "listen 37 0x9C090038 0x50", "devices = ['uart0']", "core = " + core),
                partition('b', "listen 37"),
                partition('c', "mask", "core = " + core));
        rig.run(2);
        rig.partitions.suspend(rig.get('a'));
        rig.machine.input().offer(new byte[] {'x'});
        rig.run(3);
        assertThat(rig.out('a')).isEmpty();

        rig.partitions.resume(rig.get('a'));
        rig.run(2);

        assertThat(rig.out('a')).isEqualTo("interrupt 37\n");
        assertThat(rig.get('b').status()).isEqualTo(Partition.Status.WAITING);
    }

    @ParameterizedTest
    @CsvSource({"0, 5", "1, 5", "1, 100"})
    void aDoorbellWakesItsReceiverOnAnyCore(int core, int interrupt) {
        Rig rig = Rig.on(
                MPS3,
                partition('a', "listen " + interrupt, "core = " + core),
                partition('b', "spin"),
                partition('c', "call 4 " + interrupt),
                partition('d', "call 4 " + interrupt),
                "[[doorbell]]\nfrom = 'd'\nto = 'a'\ninterrupt = " + interrupt);

        rig.run(5);

        assertThat(rig.value('c', "status")).isEqualTo(Hypercall.NO_DOORBELL);
        assertThat(rig.value('d', "status")).isZero();
        assertThat(rig.value('a', "interrupt")).isEqualTo(interrupt);
    }

    @Test
    void aPartitionSeesItsRealCoreUnlessTheManifestSaysOtherwise() {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "core", "core = 3"),
                        partition('b', "core", "core = 3", "appears_as_core = 0"),
                        partition('c', "sleep 100 1 27", "core = 1", "appears_as_core = 2"))
                .toEnd(0);

        assertThat(rig.out('a') + rig.out('b')).isEqualTo("core 3\ncore 0\n");
    }

    @Test
    void theRunEndsWithTheFirstStatusThatIsNotZero() {
        Rig.on(FVP, partition('a', "work 300000 4"), partition('b', "work 10 0"), partition('c', "work 10 9"))
                .toEnd(9);
    }

    @Test
    void restoringASnapshotAndEitherEngineGiveTheSameRun() {
        String manifest = Rig.manifest(
                MPS3,
                "100us",
                partition('a', "sleep 20000 9 27"),
                partition('b', "victim 0xE0205000 60", "devices = ['uart2']"),
                partition('c', "reboot " + (Rig.base('c') + 0x8000), "core = 1"),
                "[[partition]]\nname = 'd'\nimage = 'rtos.elf'\nmemory = [{ base = 0x4000_0000, size = 0x1000_1000 }]\n");
        Rig rig = new Rig(manifest, EngineMode.EAGER_JIT);
        rig.run(1);
        Snapshot early = Snapshot.of(rig.machine);
        Snapshot end = Snapshot.of(rig.toEnd(0).machine);

        early.restore(rig.machine);

        assertThat(Snapshot.of(rig.toEnd(0).machine)).isEqualTo(end);
        assertThat(Snapshot.of(new Rig(manifest, EngineMode.INTERPRETER).toEnd(0).machine))
                .isEqualTo(end);
    }
}
