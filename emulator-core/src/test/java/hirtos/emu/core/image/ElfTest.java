package hirtos.emu.core.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ElfTest {
    private static final int FLASH = 0x8000_0000;
    private static final int SRAM = 0x8010_0000;
    private static final List<Range> BANKS = List.of(Range.of(FLASH, 0x1_0000), Range.of(SRAM, 0x1_0000));

    private final byte[] file = new ElfFile(FLASH, 0x40)
            .loaded(".data", ElfFile.VARIABLES, SRAM + 0x100, FLASH + 0x40, new Bytes().u32(7, 8), 0x20)
            .loaded(".ram", ElfFile.VARIABLES, SRAM, SRAM, new Bytes().u32(9), 8)
            .section(".note", 7, 0, 0, new Bytes().u32(4, 2, 5).strings("own").u8(1, 2, 0, 0))
            .symbol("start", FLASH, 0, ElfFile.LOCAL_LABEL, 1)
            .symbol("$x", FLASH + 4, 0, ElfFile.LOCAL_LABEL, 1)
            .symbol("thumb", FLASH + 0x11, 8, ElfFile.GLOBAL_FUNCTION, 1)
            .symbol("count", SRAM, 4, ElfFile.GLOBAL_OBJECT, 3)
            .finish();
    private final Image image = Image.parse("app.elf", file);

    @Test
    void segmentsGoToTheirLoadAddressesAndOnlyThoseInPlaceAreZeroFilled() {
        Ram ram = new Ram(BANKS);
        ram.writeWord(FLASH + 0x48, -1);
        ram.writeWord(SRAM + 4, -1);
        image.load(ram);

        assertThat(image.entry()).hasValue(FLASH);
        assertThat(image.processor()).contains(Processor.RISCV);
        assertThat(ram.readBytes(FLASH + 0x40, 12))
                .isEqualTo(new Bytes().u32(7, 8, -1).array());
        assertThat(ram.readBytes(SRAM, 8)).isEqualTo(new Bytes().u32(9, 0).array());
    }

    @Test
    void segmentsWhoseLoadAddressesAreAllUnsetGoWhereTheyRun() {
        byte[] unset = new ElfFile(FLASH, 0x40)
                .loaded(".data", ElfFile.VARIABLES, SRAM, 0, new Bytes().u32(7), 8)
                .finish();
        ByteBuffer header = ByteBuffer.wrap(unset).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(header.getInt(28) + 12, 0);

        assertThat(Image.parse("app.elf", unset).segments())
                .map(Segment::range)
                .containsExactly(Range.of(FLASH, 0x40), Range.of(SRAM, 8));
    }

    @Test
    void addressesAreNamedOnlyByWhatReachesThem() {
        Symbols symbols = image.symbols();

        assertThat(symbols.addressOf("thumb")).hasValue(FLASH + 0x10);
        assertThat(symbols.functionAt(FLASH + 8).map(Symbol::name)).contains("start");
        assertThat(symbols.functionAt(FLASH + 0x17).map(Symbol::name)).contains("thumb");
        assertThat(symbols.functionAt(FLASH + 0x18)).isEmpty();
        assertThat(symbols.objectAt(SRAM + 3).map(Symbol::name)).contains("count");
        assertThat(symbols.objectAt(SRAM + 4)).isEmpty();
    }

    @Test
    void theAssemblersNumberedLabelsAreNotDamage() {
        List<String> warnings = new ArrayList<>();
        new ElfFile(0x1000, 16)
                .symbol(".L1\0021", 0x1004, 0, ElfFile.LOCAL_LABEL, 1)
                .image()
                .reportingDamageTo(warnings::add);
        assertThat(warnings).isEmpty();
    }

    @Test
    void notesAreFoundByOwnerAndType() {
        assertThat(image.note("own", 5).orElseThrow()).containsExactly(1, 2);
        assertThat(image.note("own", 6)).isEmpty();
        assertThat(image.note("GNU", 5)).isEmpty();
    }

    @Test
    void theCountAndTheNamesOfSectionsMayBeGivenInSectionZero() {
        ByteBuffer extended = ByteBuffer.wrap(file.clone()).order(ByteOrder.LITTLE_ENDIAN);
        int first = extended.getInt(32);
        extended.putInt(first + 20, extended.getChar(48)).putInt(first + 24, extended.getChar(50));
        extended.putInt(48, 0xFFFF_0000);
        assertThat(Image.parse("app.elf", extended.array())
                        .section(".ram")
                        .orElseThrow()
                        .getInt())
                .isEqualTo(9);
    }

    @Test
    void freeMemoryStartsAboveWhereTheVariablesRun() {
        assertThat(image.freeIn(BANKS)).isEqualTo(new Range(0x8010_0108L, 0x8011_0000L));
        assertThat(new ElfFile(FLASH, 0x40).image().freeIn(BANKS)).isEqualTo(new Range(0x8000_0040L, 0x8001_0000L));
    }

    @Test
    void whatLiesOutsideMemoryIsNamed() {
        assertThat(image.fits(BANKS)).isTrue();
        assertThat(image.outside(BANKS.subList(0, 1))).contains(Range.of(SRAM, 8));
        assertThat(new ElfFile(-4, 8).image().fits(List.of(Range.ALL))).isFalse();
    }

    @Test
    void aFileCutShortAnywhereSaysSo() {
        assertRefused(new byte[0], "empty");
        for (int length = 1; length < file.length; length++) {
            assertRefused(Arrays.copyOf(file, length), "cut short");
        }
    }

    @Test
    void otherKindsOfFileAreNamed() {
        assertRefused(with(4, 2), "64-bit RISC-V");
        assertRefused(with(5, 2, 18, 0, 19, 40), "big-endian Arm");
        assertRefused(with(18, 94), "Xtensa");
        assertRefused(with(16, 1), "link it first");
        assertRefused(with(44, 0), "nothing to load");
        assertRefused(with(0, 0), "not an ELF file");
    }

    @Test
    void corruptionIsRefusedOrHarmless() {
        Random random = new Random(1);
        Ram ram = new Ram(BANKS);
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            int at = random.nextInt(file.length);
            byte[] damaged = with(at, random.nextInt(256), random.nextInt(file.length), 0xFF);
            try {
                Image read = Image.parse("app.elf", damaged);
                read.note("own", 5);
                read.lineAt(FLASH);
                read.symbols().functionAt(FLASH + 8);
                read.freeIn(BANKS);
                if (read.fits(BANKS)) {
                    read.load(ram);
                }
            } catch (BadInputException e) {
                assertThat(e).hasMessageStartingWith("app.elf: ");
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 4999);
    }

    /** The file with bytes changed: an offset, then its value. */
    private byte[] with(int... changes) {
        byte[] changed = file.clone();
        for (int i = 0; i < changes.length; i += 2) {
            changed[changes[i]] = (byte) changes[i + 1];
        }
        return changed;
    }

    private static void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> Image.parse("app.elf", bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("app.elf: ")
                .hasMessageContaining(cause);
    }
}
