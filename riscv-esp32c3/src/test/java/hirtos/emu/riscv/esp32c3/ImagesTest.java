package hirtos.emu.riscv.esp32c3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.Asm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code app.bin} is what esptool 4.8.0's {@code --chip esp32c3 elf2image} makes of {@code app.elf}. */
class ImagesTest {
    /**
     * What ESP-IDF's {@code gen_esp32part.py} makes of OTA data at 0xE000 and of factory, ota_0 and ota_1, with 0x3_0000
     * bytes each from 0x1_0000 on. The last entry is the digest of the others.
     */
    private static final byte[] TABLE = HexFormat.of()
            .parseHex("aa50010000e00000002000006f74616461746100000000000000000000000000"
                    + "aa5000000000010000000300666163746f727900000000000000000000000000"
                    + "aa50001000000400000003006f74615f30000000000000000000000000000000"
                    + "aa50001100000700000003006f74615f31000000000000000000000000000000"
                    + "ebebffffffffffffffffffffffffffff4e2dd644dfef22f48c139a39f911cdb3");

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(ImagesTest.class.getResourceAsStream(name))) {
            return in.readAllBytes();
        }
    }

    private static void assertRuns(byte[] file) {
        Bench chip = new Bench(Image.parse("app", file), EngineMode.INTERPRETER);
        assertThat(chip.run()).isEqualTo(new Outcome.Exited(7));
        assertThat(chip.printed).hasToString("hello from flash\n");
    }

    private static void assertRefused(byte[] file, String cause) {
        assertThatThrownBy(() -> Image.parse("app.bin", file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    /** Erased flash with {@link #TABLE} and one application. */
    private static byte[] merged(int sequence, int applicationAt) throws IOException {
        byte[] flash = new byte[0xA_0000];
        Arrays.fill(flash, (byte) -1);
        ByteBuffer b = ByteBuffer.wrap(flash).order(ByteOrder.LITTLE_ENDIAN);
        b.put(0x8000, TABLE).putInt(0xF000, sequence).put(applicationAt, resource("app.bin"));
        return flash;
    }

    @ParameterizedTest
    @ValueSource(strings = {"app.elf", "app.bin"})
    void aProgramWithASegmentInEachMemoryRuns(String name) throws IOException {
        assertRuns(resource(name));
    }

    @ParameterizedTest
    @CsvSource({"-1, 0x10000", "1, 0x40000", "4, 0x70000"})
    void thePartitionTableAndOtaDataChooseTheApplication(int sequence, int offset) throws IOException {
        assertRuns(merged(sequence, offset));
    }

    @Test
    void aDamagedPartitionTableIsRefused() throws IOException {
        byte[] flash = merged(-1, 0x1_0000);
        flash[0x8009]++;
        assertRefused(flash, "partition table's MD5 digest does not match");
    }

    @Test
    void aPartitionWithNoApplicationIsRefused() throws IOException {
        assertRefused(merged(-1, 0x4_0000), "puts the application at 0x10000, but there is none");
    }

    @ParameterizedTest
    @CsvSource({
        "-33, 1, its checksum is",
        "-1, 1, SHA-256 digest does not match",
        "12, 12, built for ESP32-S3",
        "31, 0x80, cut short in segment 0"
    })
    void damageIsNamed(int offset, int flipped, String cause) throws IOException {
        byte[] file = resource("app.bin");
        file[Math.floorMod(offset, file.length)] ^= (byte) flipped;
        assertRefused(file, cause);
    }

    @Test
    void aFileThatIsCutAnywhereIsRefused() throws IOException {
        byte[] file = resource("app.bin");
        for (int length = 8; length < file.length; length += length < 300 || length > file.length - 300 ? 1 : 97) {
            assertRefused(Arrays.copyOf(file, length), "cut short");
        }
    }

    @Test
    void directBootStartsAt20MegahertzWithTheBootWatchdogRunning() {
        Asm program = new Asm(Bench.FLASH + 8).li(5, 0x3C00_0000).lw(10, 5, 0).raw(Asm.WFI);
        byte[] file = ByteBuffer.allocate(64)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0xAEDB_041D)
                .putInt(0xAEDB_041D)
                .put(program.bytes())
                .array();
        Bench chip = new Bench(Image.parse("direct.bin", file), EngineMode.INTERPRETER).pass(1290 * Time.MILLISECOND);
        assertThat(List.of(chip.hart.x(10), (int) chip.hart.clock().hertz())).containsExactly(0xAEDB_041D, 20_000_000);
        assertThat(chip.get(Bench.RTC + 0x38) & 0x3F).isEqualTo(1);
        assertThat(chip.pass(20 * Time.MILLISECOND).get(Bench.RTC + 0x38) & 0x3F)
                .isEqualTo(7);
    }
}
