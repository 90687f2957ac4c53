package hirtos.emu.separation;

import static hirtos.emu.separation.Rig.partition;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.memory.Range;
import hirtos.emu.separation.manifest.Manifest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
    private static final String GOOD = """
            board = "mps3-an536"
            tick = "2ms"

            [[partition]]
            name = "control"
            image = "spin"
            memory = [
                { base = 0x2000_0000, size = 0x1_0000 },
                { base = 0x2100_0000, size = 64 },
            ]
            devices = ["uart2"]
            failover = "backup"

            [[partition]]
            name = "backup"
            core = 1
            image = "core"
            memory = [{ base = 0x4000_0000, size = 0x100_0000 }]
            devices = ["uart1"]
            suspended = true

            [[window]]
            name = "state"
            base = 0x5000_0000
            size = 128
            access = { control = "rw", backup = "r" }

            [[shared_device]]
            name = "dualtimer"
            partitions = ["control", "backup"]
            interrupts_to = "backup"

            [[doorbell]]
            from = "control"
            to = "backup"
            interrupt = 2
            """;

    private static Manifest read(String text) {
        return Rig.read(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void aDeviceBringsItsRangeAndThoseOfItsInterruptsThatNoOtherDrives() {
        Manifest manifest = read(GOOD);

        assertThat(manifest.cores()).isEqualTo(2);
        assertThat(manifest.sliceNanos()).isEqualTo(2_000_000);
        assertThat(manifest.partitions().get(0).ranges(Grant.Kind.DEVICE))
                .containsExactly(Range.of(0xE020_5000, 0x1000));
        assertThat(manifest.partitions().get(0).interrupts()).containsExactly(37, 38, 45);
        assertThat(manifest.partitions().get(1).interrupts()).containsExactly(16, 17, 18, 19, 33, 34, 35);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkAndCrLfChangeNothing(String charset) throws IOException {
        byte[] text = ("\uFEFF" + GOOD.replace("\n", "\r\n")).getBytes(charset);

        assertThat(Rig.read(text).partitions()).isEqualTo(read(GOOD).partitions());
    }

    /** The original checks none of these, which is its fault S6. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mps3-an536             | rv32-virt                      |  1 | rv32-virt has no EL2
            mps3-an536             | mps4                           |  1 | no board named
            board = "mps3-an536"   | #                              |  1 | needs 'board'
            "2ms"                  | "2"                            |  2 | '2' is not a time
            "2ms"                  | "1ns"                          |  2 | from 10us to 10s
            "2ms"                  | 2                              |  2 | must be a string
            tick =                 | tick                           |  2 | not valid TOML
            tick = "2ms"           | slice = 0                      |  2 | from 1 to 10000
            name = "control"       | #                              |  4 | needs 'name'
            0x2100_0000            | 0x2000_ffc0                    |  9 | overlaps 0x20000000-0x2000ffff of partition "control" (line 8)
            0x2100_0000            | 0x2100_0020                    |  9 | misaligned
            size = 64              | size = 65                      |  9 | misaligned
            size = 64              | size = 0                       |  9 | from 1 to 0x100000000, not 0
            size = 64              | sise = 64                      |  9 | unknown key 'sise' in this 'memory'; did you mean 'size'?
            , size = 64            | ``                             |  9 | needs 'size'
            0x2100_0000            | 0xF000_0000                    |  9 | outside the memory of mps3-an536
            0x2100_0000            | -64                            |  9 | 'base' must be from 0
            size = 0x1_0000        | size = 64                      |  6 | outside the memory of partition "control"
            0x4000_0000            | 0x2000_8000                    | 18 | overlaps
            "core"                 | "none.elf"                     | 17 | no such file
            failover =             | failvoer =                     | 12 | did you mean 'failover'?
            failover = "backup"    | failover = "bakcup"            | 12 | no partition named 'bakcup' to be the backup; did you mean 'backup'?
            failover = "backup"    | failover = "control"           | 12 | circular
            suspended = true       | failover = "control"           | 12 | control -> backup -> control
            suspended = true       | suspended = false              | 12 | needs suspended = true
            failover = "backup"    | suspended = true               |  4 | every partition is suspended
            name = "backup"        | name = "control"               | 15 | already a partition "control" (line 5)
            core = 1               | core = 2                       | 16 | from 0 to 1
            core = 1               | core = 0                       | 19 | only core 1 reaches device 'uart1'
            "uart1"                | "uart2"                        | 19 | device 'uart2' is given twice
            "uart1"                | "uart9"                        | 19 | no device 'uart9'
            ["uart1"]              | "uart1"                        | 19 | a list of strings
            "dualtimer"            | "uart2"                        | 29 | given twice
            0x5000_0000            | 0x4000_0000                    | 24 | of window "state" overlaps
            backup = "r"           | backup = "x"                   | 26 | "r" or "rw"
            backup = "r"           | other = "r"                    | 26 | no partition named 'other'
            ["control", "backup"]  | ["control"]                    | 31 | not among
            interrupt = 2          | interrupt = 27                 | 36 | kept for a timer or a device
            interrupt = 2          | interrupt = 33                 | 36 | kept for a timer or a device
            [[doorbell]]           | [doorbell]                     | 33 | start with [[doorbell]]
            """)
    void s6EachSlipIsRefusedWithItsLineAndCause(String good, String bad, int line, String cause) {
        assertThatThrownBy(() -> read(GOOD.replace(good, bad)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("system.toml:" + line + ": ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ["a\\q"]                            | 37 | not valid TOML
            x = "C:\\Users"                     | 37 | write / for
            [[partition]];name = 'c';memory = [{ base = 0, size = 64 }];devices = [;# 'uart9';'uart9'] | 42 | no device
            [[partition]];name = 'c';memory = [{ base = 0, size = 64 }];files = 'a/../..' | 40 | inside that of --files
            """)
    void aSlipAtTheEndHasItsOwnLine(String lines, int line, String cause) {
        assertThatThrownBy(() -> read(GOOD + lines.replace(';', '\n') + "\n\n# more\n"))
                .hasMessageStartingWith("system.toml:" + line + ": ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({"0x4000_0000, 0x4100_0000, rtos.elf is linked at 0x40000000", "0x100_0000, 0x80_0000, --base and --size"
    })
    void s6AnSdkImageMustBeLinkedForItsPartitionsMemory(String good, String bad, String cause) {
        SdkPartition.image("rtos.elf");
        s6EachSlipIsRefusedWithItsLineAndCause(
                GOOD, GOOD.replace("\"core\"", "\"rtos.elf\"").replace(good, bad), 17, cause);
    }

    @Test
    void aNameInCapitalsIsSuggestedToo() {
        assertThatThrownBy(() -> read(GOOD.replace("name = \"backup\"", "name = \"BACKUP\"")))
                .hasMessageContaining("no partition named 'backup'; did you mean 'BACKUP'?");
    }

    @Test
    void oneOfTheRegionsIsTheKernels() {
        IntFunction<String> windows = count -> Rig.manifest(
                Rig.MPS3,
                "1ms",
                partition('a', "core"),
                IntStream.range(0, count)
                        .mapToObj(n -> "[[window]]\nname = 'w'\nbase = " + (64 * n) + "\nsize = 64\naccess.a = 'r'\n")
                        .collect(Collectors.joining()));

        new Rig(windows.apply(14), EngineMode.INTERPRETER).toEnd(0);
        assertThatThrownBy(() -> read(windows.apply(15))).hasMessageContaining("too many regions");
    }

    @Test
    void theDeviceThatCouldStopTheTickIsGivenToNobody() {
        assertThatThrownBy(() -> Rig.on(Rig.FVP, partition('a', "spin", "devices = ['counter-control']")))
                .hasMessageContaining("is the kernel's");
    }

    @Test
    void damagedTextIsReadOrRefusedButNeverCrashes() {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 200; i++) {
            byte[] text = GOOD.getBytes(StandardCharsets.UTF_8);
            text[random.nextInt(text.length)] = (byte) "\"'[]{}=,.\\\n#0-x\0\377".charAt(random.nextInt(17));
            try {
                Rig.read(text);
            } catch (BadInputException e) {
                assertThat(e).hasMessageMatching("(?s)system.toml:\\d+: .+");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
        assertThatThrownBy(() -> read("a = " + "[".repeat(20_000))).isInstanceOf(BadInputException.class);
    }
}
