package hirtos.emu.core.image;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.debuginfo.SourceLine;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Line programs assembled from section 6.2 of DWARF 5. */
class SourceLinesTest {
    private static final int BASE = 0x8000_0000;
    private static final int[] OFFSETS = {-1, 0, 3, 4, 43, 44, 48, 50, 53, 54};
    private static final List<String> LINES =
            List.of("", "a.c:10", "a.c:10", "a.c:12", "a.c:12", "inc/b.h:3", "", "inc/b.h:200", "inc/b.h:200", "");

    /** Version 5 names the compiler's folder in the table itself. */
    private static final List<String> FROM_HOME =
            LINES.stream().map(line -> line.isEmpty() ? "" : "/home/" + line).toList();

    /** Instructions are 2 bytes, so an advance of n is 2n bytes. */
    private final Bytes program = at(BASE).u8(1, 3, 9, 1) // copy, advance_line 9, copy: the second row hides the first
            .u8(13 + 14 * 2 + (2 + 5)) // special: 2 instructions, 2 lines
            .u8(8, 2, 3, 4, 2, 3, 0x77) // const_add_pc (17), advance_pc 3, set_file 2, advance_line -9
            .u8(5, 0x81, 1, 0, 2, 4, 1, 1) // set_column, set_discriminator, copy
            .u8(9, 4, 0, 3, 0x7D, 1) // fixed_advance_pc 4 bytes, to line 0, copy
            .u8(2, 1, 3, 0xC8, 1, 1) // advance_pc 1, advance_line 200, copy
            .u8(2, 2, 0, 1, 1); // advance_pc 2, end_sequence

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void everyVersionGivesTheSameLines(int version) {
        assertThat(lines(image(unit(version, program), 0))).isEqualTo(version == 5 ? FROM_HOME : LINES);
    }

    @Test
    void aCompressedTableIsRead() {
        Bytes table = unit(5, program);
        Deflater deflater = new Deflater();
        deflater.setInput(table.array());
        deflater.finish();
        byte[] packed = new byte[1000];
        int length = deflater.deflate(packed);
        deflater.end();
        Bytes section = new Bytes().u32(1, table.size(), 1).add(Arrays.copyOf(packed, length));

        assertThat(lines(image(section, 0x800))).isEqualTo(FROM_HOME);
    }

    @Test
    void discardedFunctionsGiveNoLines() {
        Image image = image(unit(4, function(0, 20, 7).add(program)), 0);

        assertThat(image.lineAt(0)).isEmpty();
        assertThat(lines(image)).isEqualTo(LINES);
    }

    @Test
    void realCodeAtZeroIsToldFromDiscardedFunctions() {
        Bytes others = function(0, 4, 1).add(function(0, 24, 2)).add(function(16, 8, 3));
        Image described = atZero(new Bytes().add(others).add(function(0, 16, 4)).add(function(0, 6, 5)));

        assertThat(described.lineAt(2)).contains(new SourceLine("a.c", 4));
        assertThat(described.lineAt(16)).contains(new SourceLine("a.c", 3));
        assertThat(atZero(others).lineAt(2)).isEmpty();
    }

    @Test
    void damageToOneUnitSparesTheOthers() {
        Random random = new Random(1);
        for (int i = 0; i < 3000; i++) {
            byte[] damaged = unit(4 + i % 2, function(0x100, 8, 1)).array();
            damaged[4 + random.nextInt(damaged.length - 4)] = (byte) random.nextInt(256);
            Bytes table = new Bytes().add(damaged).add(unit(5, program));
            table.add(Arrays.copyOf(damaged, random.nextInt(damaged.length)));

            assertThat(image(table, 0).lineAt(BASE + 44)).contains(new SourceLine("/home/inc/b.h", 3));
        }
    }

    private static Bytes at(int address) {
        return new Bytes().u8(0, 5, 2).u32(address);
    }

    private static Bytes function(int address, int size, int line) {
        return at(address).u8(3, line - 1, 1, 2, size / 2, 0, 1, 1);
    }

    private static Bytes unit(int version, Bytes program) {
        Bytes header = version >= 4 ? new Bytes().u8(2, 1) : new Bytes().u8(2);
        header.u8(1, -5, 14, 13).u8(0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1);
        Bytes unit = new Bytes().u16(version);
        if (version == 5) {
            unit.u8(4, 0);
            header.u8(1, 1, 0x1F, 2).u32(0, 6); // directories: offsets in .debug_line_str
            header.u8(3, 1, 0x08, 2, 0x0F, 5, 0x1E, 3); // files: a string, a directory and an MD5
            header.strings("a.c").u8(0).u32(1, 2, 3, 4).strings("a.c").u8(0).u32(1, 2, 3, 4);
            header.strings("b.h").u8(1).u32(5, 6, 7, 8);
        } else {
            header.strings("inc", "", "a.c").u8(0, 0, 0).strings("b.h").u8(1, 0, 0, 0);
        }
        return new Bytes().counted(unit.counted(header).add(program));
    }

    private static Image image(Bytes table, int flags) {
        return new ElfFile(BASE, 64)
                .section(".debug_line", 1, flags, 0, table)
                .section(".debug_line_str", 1, 0, 0, new Bytes().strings("/home", "inc"))
                .image();
    }

    private static Image atZero(Bytes program) {
        return new ElfFile(0, 24)
                .symbol("vectors", 0, 16, ElfFile.GLOBAL_FUNCTION, 1)
                .symbol("main", 16, 8, ElfFile.GLOBAL_FUNCTION, 1)
                .section(".debug_line", 1, 0, 0, unit(4, program))
                .image();
    }

    private static List<String> lines(Image image) {
        return IntStream.of(OFFSETS)
                .mapToObj(offset ->
                        image.lineAt(BASE + offset).map(SourceLine::toString).orElse(""))
                .toList();
    }
}
