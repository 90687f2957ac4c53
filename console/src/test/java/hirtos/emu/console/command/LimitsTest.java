package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.core.image.Image;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/limits.md. Each case is a script, and one small heap has to do for them all. */
class LimitsTest {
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

    /** An image whose line table is twenty million rows of a byte each. */
    private Path withLines() throws IOException {
        byte[] good = Sample.named("bare-metal").orElseThrow().image("rv32-virt");
        int size = 20 << 20;
        ByteBuffer file = ByteBuffer.allocate(good.length + size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(good);
        file.putInt(size - 4).put(HexFormat.of().parseHex("0200" + "07000000" + "0101000101" + "0000"));
        Arrays.fill(file.array(), file.position(), file.limit(), (byte) 0x20);
        int table = file.getInt(32);
        int names = file.getInt(table + (40 * file.getChar(50)) + 16);
        int name = new String(good, StandardCharsets.ISO_8859_1).indexOf(".debug_line\0", names) - names;
        for (int header = table; header < table + (40 * file.getChar(48)); header += 40) {
            if (file.getInt(header) == name) {
                file.putInt(header + 8, 0).putInt(header + 16, good.length).putInt(header + 20, size);
            }
        }
        return Files.write(folder.resolve("lines.elf"), file.array());
    }
}
