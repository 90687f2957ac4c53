package hirtos.emu.separation;

import static hirtos.emu.separation.Rig.FVP;
import static hirtos.emu.separation.Rig.MPS3;
import static hirtos.emu.separation.Rig.base;
import static hirtos.emu.separation.Rig.partition;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.machine.Outcome;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Names that start with s and a digit are the original's faults. */
class IsolationTest {
    private static final long SPARE = 0x8000;
    private static final String WINDOW = "[[window]]\nname = 'w'\nbase = 0x5000_0000\nsize = 4096\n";
    private static final String RTOS =
            "[[partition]]\nname = 'r'\nimage = 'rtos.elf'\nmemory = [{ base = 0x4000_0000, size = 0x100_0000 }]\n";

    @ParameterizedTest
    @ValueSource(strings = {FVP, MPS3})
    void s2AStrayWriteFromTranslatedCodeStopsOnlyItsPartition(String board) {
        long target = base('b') + SPARE;
        Rig rig = Rig.on(board, partition('a', "poke " + target + " 5 500"), partition('b', "peek " + target))
                .toEnd(125);

        assertThat(rig.out('b')).isEqualTo("read 0\n");
        assertThat(rig.machine.translatedInstructions()).isGreaterThan(1000);
        assertThat(rig.faults).singleElement().satisfies(fault -> {
            assertThat(fault.cause()).startsWith("partition \"a\" faulted: data abort: write to 0x20018000");
            assertThat(fault.details()).containsExactly("that is the memory of partition \"b\"");
        });
    }

    @ParameterizedTest
    @CsvSource({
        "peek 0x20020000, read from 0x20020000",
        "peek 0x2000fffe, read from 0x20010000",
        "jump 0x20010000, fetch from 0x20010000",
        "jump 0x50000000, fetch from 0x50000000",
        "poke 0x50000000, write to 0x50000000",
        "poke 0x9c090000, write to 0x9c090000",
        "undefined, undefined instruction",
        "unknown-trap, hypervisor call 0x7"
    })
    void s2AndS8AnyFaultStartsTheBackupAndThenDoesNotCount(String image, String cause) {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', image, "failover = 'b'"),
                        partition('b', "core", "suspended = true", "core = 1"),
                        WINDOW + "access = { a = 'r' }")
                .toEnd(0);

        assertThat(rig.out('b')).isEqualTo("core 1\n");
        assertThat(rig.faults.get(0).cause()).contains(cause);
        assertThat(rig.faults.get(0).details()).endsWith("partition \"b\" takes over");
    }

    @Test
    void aFaultCountsOnceNoBackupIsLeft() {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "undefined", "failover = 'b'"),
                        partition('b', "undefined", "suspended = true"))
                .toEnd(125);

        assertThat(rig.faults).hasSize(2);
    }

    @Test
    void aWindowCarriesDataToThoseThatItNames() {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "poke 0x50000000 42"),
                        partition('b', "peek 0x50000000"),
                        partition('c', "peek 0x50000000"),
                        WINDOW + "access = { a = 'rw', b = 'r' }")
                .toEnd(125);

        assertThat(rig.out('b') + rig.out('c')).isEqualTo("read 42\n");
    }

    @Test
    void aSharedDeviceKeepsEachPartitionsOutputApartAndAShutdownEndsOnlyItsCaller() {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "poke 0x9c0100a4 0x80800000"),
                        partition('b', "poke 0x9c090000 66"),
                        partition('c', "poke 0x9c090000 67"),
                        "[[shared_device]]\nname = 'uart0'\npartitions = ['b', 'c']\n[[shared_device]]\nname = 'sysregs'\npartitions = ['a', 'b']")
                .toEnd(0);

        assertThat(rig.out('a')).isEmpty();
        assertThat(rig.out('b')).startsWith("Bwrote");
        assertThat(rig.out('c')).startsWith("Cwrote");
    }

    @Test
    void aWatchdogRebootsItsPartitionAndNotTheBoard() {
        Rig rig = Rig.on(MPS3, partition('a', "spin", "devices = ['watchdog']"), partition('b', "spin"));
        rig.machine.bus().write(0xE010_0000, 4, 30_000);
        rig.machine.bus().write(0xE010_0008, 4, 3);

        assertThat(rig.run(5)).isEqualTo(new Outcome.Paused());
        assertThat(rig.partitions.all()).extracting(Partition::boots).containsExactly(2, 1);
    }

    @Test
    void semihostingReachesOnlyThePartitionsOwnMemory() {
        long name = base('b') + 4;
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "semihost 4 " + name),
                        partition('b', "semihost 4 " + name),
                        partition('c', "semihost 0x30 " + name))
                .toEnd(0);

        assertThat(rig.out('a')).startsWith("result");
        assertThat(rig.out('b')).startsWith("semihostresult");
        assertThat(rig.out('c')).isEqualTo("result -1\n");
        assertThat(new String(rig.machine.ram().readBytes((int) name, 8), StandardCharsets.US_ASCII))
                .isEqualTo("semihost");
    }

    @ParameterizedTest
    @ValueSource(strings = {FVP, MPS3})
    void aPartitionKeepsItsStateAndFindsNoneOfAnothers(String board) {
        Rig alone = Rig.on(board, partition('a', "state 0 0")).toEnd(0);
        Rig rig = Rig.on(board, partition('a', "state 0x5a5a5a52 200000"), partition('b', "state 0xa5a5a5a1 200000"))
                .toEnd(0);

        assertThat(alone.out('a'))
                .startsWith("registers 0\ncpsr " + 0x1D3 + "\n")
                .endsWith("kept 1\n");
        assertThat(rig.out('a')).isEqualTo(alone.out('a'));
        assertThat(rig.out('b')).isEqualTo(alone.out('a'));
    }

    @ParameterizedTest
    @CsvSource({"100, 0", "150000, 1"})
    void aSwitchClearsTheExclusiveMonitor(int counts, int failed) {
        Rig rig = Rig.on(FVP, partition('a', "exclusive " + counts), partition('b', "work 300000"))
                .toEnd(0);

        assertThat(rig.value('a', "failed")).isEqualTo(failed);
    }

    @Test
    void s7ARebootReloadsTheImageResetsAllStateAndLeavesNoRegionOpen() {
        long spare = base('a') + SPARE;
        Rig rig = Rig.on(FVP, partition('a', "reboot " + spare), partition('b', "peek " + spare))
                .toEnd(125);

        String found = "left 0\nfound " + rig.value('a', "found") + "\n";
        assertThat(rig.out('a')).isEqualTo("boot 1\n" + found + "boot 2\n" + found);
        assertThat(rig.get('b').status()).isEqualTo(Partition.Status.FAULTED);
    }

    @Test
    void s8TraceTakesAValueAndEveryHypercallReturnsAStatus() {
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "call 3 0xbeef"),
                        partition('b', "call 99"),
                        partition('c', "call 1"),
                        partition('d', "call 1", "failover = 'f'"),
                        partition('e', "call 1", "failover = 'f'"),
                        partition('f', "core", "suspended = true"))
                .toEnd(0);

        assertThat(rig.messages).singleElement().asString().startsWith("partition \"a\" traces 0x0000beef at 0x2000");
        assertThat("abcde".chars().mapToLong(name -> rig.value((char) name, "status")))
                .containsExactly(0L, -1L, -2L, 0L, -3L);
        assertThat(rig.out('f')).isEqualTo("core 0\n");
    }

    @Test
    void stopHandsOverToTheBackupAndReturnsOnResumption() {
        Rig rig = Rig.on(FVP, partition('a', "call 0", "failover = 'b'"), partition('b', "spin", "suspended = true"));
        rig.run(2);
        assertThat(rig.partitions.all())
                .extracting(Partition::status)
                .containsExactly(Partition.Status.SUSPENDED, Partition.Status.RUNNING);

        rig.partitions.resume(rig.get('a'));
        rig.run(2);

        assertThat(rig.out('a')).isEqualTo("status 0\n");
    }

    @Test
    void rebootStopsInsteadWhileTheBackupIsLive() {
        Rig rig = Rig.on(FVP, partition('a', "call 2", "failover = 'b'"), partition('b', "spin", "suspended = true"));
        rig.partitions.resume(rig.get('b'));

        rig.run(2);

        assertThat(rig.get('a').status()).isEqualTo(Partition.Status.SUSPENDED);
        assertThat(rig.get('a').boots()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({FVP + ", poke 0x9c0100a4 0x80900000, sysregs", MPS3 + ", spin, watchdog"})
    void aResetAlsoStopsItsPartitionWhileTheBackupIsLive(String board, String image, String device) {
        Rig rig = Rig.on(
                board,
                partition('a', image, "failover = 'b'", "devices = ['" + device + "']"),
                partition('b', "spin", "suspended = true"));
        rig.partitions.resume(rig.get('b'));
        if (device.equals("watchdog")) {
            rig.machine.bus().write(0xE010_0000, 4, 30_000);
            rig.machine.bus().write(0xE010_0008, 4, 3);
        }

        rig.run(5);

        assertThat(rig.get('a').status()).isEqualTo(Partition.Status.SUSPENDED);
        assertThat(rig.get('a').boots()).isEqualTo(1);
    }

    @Test
    void s9AnAccessMustPassBothMpus() {
        long hole = base('a') + SPARE;
        Rig rig = Rig.on(
                        FVP,
                        partition('a', "own-mpu " + hole + " " + hole),
                        partition('b', "own-mpu " + hole + " " + (hole + 64)))
                .toEnd(125);

        assertThat(rig.out('a')).isEqualTo("own handler " + hole + "\n");
        assertThat(rig.faults)
                .singleElement()
                .extracting(Outcome.Faulted::cause)
                .asString()
                .contains("\"b\"", "EL2 MPU");
    }

    @Test
    void anSdkProgramHasAKernelOfItsOwnWhichARebootResets() {
        Rig rig = Rig.on(MPS3, partition('a', "work 100000"), RTOS, WINDOW + "access = { r = 'r' }")
                .toEnd(0);

        assertThat(rig.out('r'))
                .matches("boot 1, (thread \\d+), at \\d+ us, input -1\nboot 2, \\1, at 3000 us, input -1\n");
        assertThat(rig.messages).anyMatch(message -> message.contains("set input = true"));
    }

    @Test
    void anSdkProgramThatIsGivenTheInputReadsItWithoutAUart() {
        Rig rig = Rig.on(MPS3, partition('a', "work 100000"), RTOS + "input = true\n", WINDOW + "access = { r = 'r' }");
        rig.machine.input().offer(new byte[] {'A'});
        rig.machine.input().end();

        assertThat(rig.toEnd(0).out('r')).matches("boot 1, .*, input 65\nboot 2, .*, input -1\n");
    }

    @ParameterizedTest
    @CsvSource({"1, hirtos_data_window_begin", "2, a kernel call reached 0x50000000"})
    void aPartitionsKernelCannotBeUsedToReachOutsideIt(int deed, String cause) {
        Rig rig = Rig.on(
                        MPS3,
                        partition('a', "poke 0x50000000 " + deed),
                        RTOS,
                        WINDOW + "access = { a = 'rw', r = 'r' }")
                .toEnd(125);

        assertThat(rig.faults.get(0).cause()).contains(cause);
        assertThat(rig.faults.get(0).thread()).contains("test");
        assertThat(rig.machine.ram().readWord(0x5000_0000)).isEqualTo(deed);
    }
}
