package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.core.image.Image;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md. Each case is a script, and one small heap has to do for them all. */
class LimitsTest {
    private static final int SHF_COMPRESSED = 0x800;

    @TempDir
    Path folder;

    private final List<String> expected = new ArrayList<>();

    @Test
    void whatIsOverALimitIsRefusedByName() throws IOException, InterruptedException {
        refuse("load " + sparse("huge.bin", 3L << 30), "the limit is 1 GiB");
        refuse("load " + sparse("large.bin", 200 << 20), "a quarter of the heap");
        refuse("load /dev/zero", "a quarter of the heap");
        refuse("load " + sparse("large.toml", 200 << 20), "the limit is 256 KiB");
        refuse("load " + file("deep.toml", "a = " + "[".repeat(100_000)), "nested too deeply");
        refuse("load " + file("tables.toml", "a = " + "{ a = ".repeat(30_000)), "nested too deeply");
        refuse("load " + file("wide.hex", ":" + "0".repeat(2 << 20)), "a line is longer than");
        refuse("load " + file("pieces.hex", ":0100000000FF\n".repeat(500_003)), "separate pieces");
        refuse("load " + changed("headers.elf", elf -> elf.putChar(44, (char) 1025)), "number over 1024");
        Path flash = sparse("flash.bin", (16 << 20) + 1);
        Files.write(flash, HexFormat.of().parseHex("1D04DBAE1D04DBAE"), StandardOpenOption.WRITE);
        refuse("load " + flash, "16 MiB at most");
        refuse("load " + withPartitions(65), "the limit is 64");
        refuse("load hello --schedule v1" + "z".repeat(1_000_000), "--schedule");
        refuse("run 8640001s", "100 days");
        refuse("x/100000b 0", "from 1 to 99999");
        refuse("load hello\nprint $copy = *0x80000000@20000", "too large");
        refuse("r\n".repeat(200_001), "the limit is 200000 lines");
        refuse("#".repeat(16 << 20), "the limit is 16 MiB");
        refuse("echo " + "x".repeat(1 << 20), "the line is longer than");
        refuse("regs" + " a".repeat(400_000), "more than 1000 words");
        refuse("run " + "9".repeat(1_000_000) + "s", "is not a time");
        refuse("print " + "9".repeat(1_000_000), "more than 400 characters");
        refuse("print " + "1+".repeat(400_000), "the limit is 1000 tokens");
        refuse("print " + "a-".repeat(500_000), "the limit is 1000 tokens");
        refuse(
                IntStream.rangeClosed(0, 1000)
                        .mapToObj(i -> "print $v" + i + " = 1\n")
                        .collect(Collectors.joining("", "load hello\n", "")),
                "too many variables");
        refuse("print " + "(".repeat(900), "nests too deeply");
        refuse("expect \"" + "a".repeat(20_000) + "\"", "longer than 16384 bytes");
        Path chatty = new Guest().print("a".repeat(900) + "\n").spin().in(folder);
        refuse("load " + chatty + "\nexpect /a*a*a*a*a*a*b/", "too many steps");
        refuse("load " + withLines() + "\nlist *0x80000000", "it takes too much memory");
        byte[] bomb = HexFormat.of().parseHex("01000000" + "FFFFFF7F" + "01000000" + "789C");
        refuse(
                "load " + withSection("bomb.elf", ".debug_line", SHF_COMPRESSED, bomb) + "\nlist *0x80000000",
                "too large to expand");
        // Half a million global functions, each with the first name of the string table.
        ByteBuffer symbols = ByteBuffer.allocate(8 << 20);
        byte[] symbol = HexFormat.of().parseHex("01000000" + "00000080" + "04000000" + "12000100");
        while (symbols.hasRemaining()) {
            symbols.put(symbol);
        }
        refuse(
                "load " + withSection("symbols.elf", ".symtab", 0, symbols.array()) + "\nprint absent",
                "the symbol table is too large");

        String printed = Child.run(folder, "\"$@\" test . --jobs 1 --junit all.xml >/dev/null 2>&1; echo $?");

        assertThat(printed).isEqualTo("2\n");
        String[] cases = Files.readString(folder.resolve("all.xml")).split("<testcase ", -1);
        assertThat(cases).hasSize(expected.size() + 1);
        for (int i = 0; i < expected.size(); i++) {
            String report = cases[i + 1];
            assertThat(report.contains(expected.get(i)) && !report.contains("internal error"))
                    .as("%s in %.300s", expected.get(i), report)
                    .isTrue();
        }
    }

    @Test
    void megabytesOfDebugInformationFitInASmallHeap() throws IOException, InterruptedException {
        String members = IntStream.range(0, 12).mapToObj(i -> "int m" + i + ";").collect(Collectors.joining());
        String types = IntStream.range(0, 600)
                .mapToObj(i -> "__attribute__((used)) static struct {" + members + "} *v" + i + ";\n")
                .collect(Collectors.joining());
        Path object = folder.resolve("types.o");
        Firmware.build(folder, "riscv", file("types.c", types).toString(), "-g -r -Wl,-x");
        Files.move(folder.resolve("app.elf"), object);
        byte[] image = Firmware.build(folder, "riscv", (object + " ").repeat(40) + "values.c", "-g -Wl,-z,muldefs");
        assertThat(Image.parse("app.elf", image)
                        .section(".debug_info")
                        .orElseThrow()
                        .limit())
                .isGreaterThan(3_000_000);
        file("look.emu", "load app.elf\nbreak stop\ncontinue\nprint fields.middle");

        assertThat(Child.run(folder, "\"$@\" console --script look.emu"))
                .contains("values.c:")
                .endsWith("\n-9\n")
                .doesNotContain("warning");
    }

    @Test
    void tooManySectionsOrTooDeepANestCostOnlyTheSymbols() throws IOException, InterruptedException {
        Path sections = changed("sections.elf", elf -> elf.putChar(48, (char) 0).putInt(elf.getInt(32) + 20, 200_001));
        String nest = "void handler(void) {} int main(void) {" + "{ volatile int v = 7;".repeat(250)
                + "__builtin_trap();" + "(void)v; }".repeat(250) + "}";
        Firmware.build(folder, "riscv", file("nest.c", nest).toString(), "-g");

        Result many = Invocation.cli("run", sections);
        Result deep = Invocation.cli("run", folder.resolve("app.elf"));

        assertThat(many.status()).isZero();
        assertThat(many.err()).contains("the section table is damaged");
        assertThat(deep.status()).isEqualTo(125);
        assertThat(deep.err()).contains("nest too deeply", "in main");
    }

    @Test
    void aMessageDoesNotRepeatAllOfALongInput() throws IOException {
        Path manifest = file("long.toml", "board = \"" + "x".repeat(200_000) + "\"");

        assertThat(Invocation.cli("run", manifest).err())
                .hasSizeLessThan(1100)
                .contains("long.toml:1: there is no board named 'xx", "xx ... xx", "xx'; choose from");
    }

    private void refuse(String script, String cause) throws IOException {
        file((100 + expected.size()) + ".emu", script);
        expected.add(cause);
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path sparse(String name, long size) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            file.setLength(size);
        }
        return folder.resolve(name);
    }

    private Path withPartitions(int count) throws IOException {
        Files.write(folder.resolve("spin.bin"), HexFormat.of().parseHex("FEFFFFEA"));
        return file(
                "many.toml",
                IntStream.range(0, count)
                        .mapToObj(i -> "[[partition]]\nname = 'p" + i + "'\nimage = 'spin.bin'\nmemory = [{ base = "
                                + (0x4000_0000 + (i << 16)) + ", size = 65536 }]\n")
                        .collect(Collectors.joining("", "board = 'fvp-r52'\n", "")));
    }

    /** An image whose line table is twenty million rows of a byte each. */
    private Path withLines() throws IOException {
        byte[] table = new byte[20 << 20];
        Arrays.fill(table, (byte) 0x20);
        ByteBuffer.wrap(table)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(table.length - 4)
                .put(HexFormat.of().parseHex("0200" + "07000000" + "0101000101" + "0000"));
        return withSection("lines.elf", ".debug_line", 0, table);
    }

    private Path withSection(String name, String section, int flags, byte[] content) throws IOException {
        Path image = changed(name, elf -> {
            int table = elf.getInt(32);
            int names = elf.getInt(table + (40 * elf.getChar(50)) + 16);
            int wanted = new String(elf.array(), StandardCharsets.ISO_8859_1).indexOf(section + "\0", names) - names;
            for (int header = table; header < table + (40 * elf.getChar(48)); header += 40) {
                if (elf.getInt(header) == wanted) {
                    elf.putInt(header + 8, flags)
                            .putInt(header + 16, elf.limit())
                            .putInt(header + 20, content.length);
                }
            }
        });
        return Files.write(image, content, StandardOpenOption.APPEND);
    }

    private Path changed(String name, Consumer<ByteBuffer> change) throws IOException {
        byte[] image = Sample.named("bare-metal").orElseThrow().image("rv32-virt");
        change.accept(ByteBuffer.wrap(image).order(ByteOrder.LITTLE_ENDIAN));
        return Files.write(folder.resolve(name), image);
    }
}
