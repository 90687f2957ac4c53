package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ELF files as other tools write them, and as accidents leave them. */
class ImageVariantsTest {
    private static final String LOOK =
            "continue\nbacktrace\nprint first.next->bytes[2]\nprint fields\nprint stop::calls\n";
    private static final String WARNING = "warning: some symbols or debug information are left out";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"zlib-gabi", "zlib-gnu", "zstd"})
    void compressedSectionsAreRead(String method) throws Exception {
        Firmware.build(folder, "arm", "values.c", "-g");
        Path image = folder.resolve("app.elf");
        tool("arm-none-eabi-objcopy --compress-debug-sections=" + method, image);
        assertDescribed(image);
    }

    @ParameterizedTest
    @CsvSource({
        "riscv32 -march=rv32imc -mno-relax -Xlinker -Ttext=0x80000000, -O0 -gdwarf-5",
        "riscv32 -march=rv32imc -mno-relax -Xlinker -Ttext=0x80000000, -O0 -gdwarf-4",
        "arm-none-eabi -mcpu=cortex-r52 -mfloat-abi=hard -Xlinker -Ttext=0x20000000, -O0 -gdwarf-4 -mthumb",
        "arm-none-eabi -mcpu=cortex-r52 -mfloat-abi=hard -Xlinker -Ttext=0x20000000, -O0 -gdwarf-5 -gz -ffunction-sections"
    })
    void clangsImagesAreRead(String target, String options) throws Exception {
        Path image = folder.resolve("clang.elf");
        tool(
                "clang -w -ffreestanding -nostdlib -fuse-ld=lld -Wl,-N src/test/firmware/start.S src/test/firmware/values.c --target="
                        + target + " " + options + " -Wl,--unresolved-symbols=ignore-all -o",
                image);
        assertDescribed(image);
    }

    @ParameterizedTest
    @ValueSource(strings = {"clang --target=arm-none-eabi -fuse-ld=lld", "arm-none-eabi-gcc"})
    void constantsWiderThanAWordKeepAllTheirBits(String compiler) throws Exception {
        String printed = askAbout(compiler, """
                int main(void) {
                    unsigned long long a = 0x80000000; long long b = -5000000000; unsigned c = 0x90000000;
                    stop();
                    a = b = c = 3;
                    stop();
                    return a + b + c;
                }
                """, "up\nlocals");

        assertThat(printed).contains("a = 2147483648\n", "b = -5000000000\n", "c = 2415919104\n");
    }

    @Test
    void aBigEndianFieldIsNotShownWithItsBytesSwapped() throws Exception {
        String printed = askAbout("arm-none-eabi-gcc", """
                struct __attribute__((scalar_storage_order("big-endian"))) { unsigned port; } wire = {80};
                int main(void) { stop(); }
                """, "print wire");

        assertThat(printed).contains("{port = <cannot show big-endian unsigned int>}");
    }

    @Test
    void armCompilersCallFramesAreNotTakenForDamage() throws Exception {
        // The routine hides its return address in r4, complemented, which only an expression can say.
        Path source = Files.writeString(folder.resolve("app.S"), """
                    .global main, handler
                    .type main, %function
                    .type hides, %function
                main:
                    bl hides
                handler:
                    b .
                    .size main, . - main
                hides:
                    mvn r4, lr
                    mov lr, #0
                    udf #0
                    .size hides, . - hides

                    .section .debug_frame
                    .4byte 1f - . - 4, -1
                    .byte 3
                    .asciz "armcc+"
                    .byte 2, 0x7C, 14, 0x0C, 13, 0 /* factors, return column; def_cfa sp, 0 */
                    .balign 4, 0
                1:  .4byte 2f - . - 4, 0, hides, 12
                    .byte 0x16, 14, 3, 0x74, 0, 0x20 /* val_expression lr: breg4 0, not */
                    .balign 4, 0
                2:
                """);
        Firmware.build(folder, "arm", source.toString(), "-marm");

        assertThat(cli("run", folder.resolve("app.elf"), "--board", "mps3-an536")
                        .err())
                .contains(" in hides", " in main")
                .doesNotContain(WARNING);
    }

    /** What the console answers when an optimised program has called {@code stop}. */
    private String askAbout(String compiler, String program, String questions) throws Exception {
        Path source = Files.writeString(folder.resolve("app.c"), """
                void handler(void) {}
                __attribute__((noinline)) void stop(void) { __asm__ volatile("udf #0" ::: "memory"); }
                """ + program);
        Path image = folder.resolve("app.elf");
        tool(
                compiler + " -mcpu=cortex-r52 -mfloat-abi=hard -O2 -g -nostdlib -Wl,-N -Xlinker -Ttext=0x20000000"
                        + " src/test/firmware/start.S",
                source,
                "-o",
                image);
        return new Invocation()
                .reading("continue\n" + questions)
                .execute("console", image)
                .out();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rv32-virt", "fvp-r52", "esp32c3"})
    void anImageWithNoSectionsStillRunsUnderTheKernel(String board) throws IOException {
        byte[] good = Sample.named("hello").orElseThrow().image(board);
        byte[] stripped = good.clone();
        ByteBuffer.wrap(stripped).putInt(32, 0).putInt(48, 0);
        assertThat(run(stripped)).isEqualTo(run(good));
    }

    @Test
    void damageToAnythingButTheProgramCostsOneWarningAndNotTheRun() throws IOException {
        byte[] good = Sample.named("hello").orElseThrow().image("rv32-virt");
        ByteBuffer file = ByteBuffer.wrap(good).order(ByteOrder.LITTLE_ENDIAN);
        int table = file.getInt(32);
        int names = table + (40 * file.getChar(50));
        // The header's offset and entry size for the sections, and the offset and size of their names.
        for (int field : List.of(32, 46, names + 16, names + 20)) {
            byte[] bad = good.clone();
            ByteBuffer.wrap(bad).putInt(field, 0x7F7F_7F7F);
            Result result = run(bad);
            assertThat(result.status()).isZero();
            assertThat(result.out()).contains("Thread 8");
            assertThat(result.err()).containsOnlyOnce(WARNING);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".debug_info", ".debug_abbrev", ".debug_line", ".debug_frame", ".debug_str"})
    void aFaultIsStillReportedByFunctionWhenASectionIsNoise(String section) throws Exception {
        Firmware.build(folder, "arm", "values.c", "-g");
        Path image = folder.resolve("app.elf");
        byte[] noise = new byte[3000];
        new Random(1).nextBytes(noise);
        tool(
                "arm-none-eabi-objcopy --update-section",
                section + "=" + Files.write(folder.resolve("noise"), noise),
                image);
        Result result = cli("run", image, "--board", "mps3-an536");
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err()).containsOnlyOnce(WARNING).contains(" in stop", " in middle", " in main");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 0xFF})
    void aWipedTableIsReportedEvenByARunThatNeverReadsIt(int fill) throws IOException {
        byte[] good = Sample.named("bare-metal").orElseThrow().image("rv32-virt");
        String text = new String(good, StandardCharsets.ISO_8859_1);
        ByteBuffer file = ByteBuffer.wrap(good).order(ByteOrder.LITTLE_ENDIAN);
        int table = file.getInt(32);
        int names = file.getInt(table + (40 * file.getChar(50)) + 16);
        Result sound = run(good);
        int wiped = 0;
        for (int header = table; header < table + (40 * file.getChar(48)); header += 40) {
            int start = names + file.getInt(header);
            String name = text.substring(start, text.indexOf(0, start));
            if (name.matches(".(debug_(info|line|abbrev|str)|symtab|strtab|shstrtab)")) {
                byte[] bad = good.clone();
                int offset = file.getInt(header + 16);
                Arrays.fill(bad, offset, offset + file.getInt(header + 20), (byte) fill);
                Result result = run(bad);
                assertThat(result.out()).as(name).isEqualTo(sound.out());
                assertThat(result.err()).as(name).containsOnlyOnce(WARNING);
                wiped++;
            }
        }
        assertThat(wiped).isEqualTo(7);
        assertThat(sound.err()).doesNotContain(WARNING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"display", "protection-fault.c"})
    void aDamagedNameSendsNoControlCharacterToTheTerminal(String name) throws IOException {
        byte[] good = Sample.named("protection-fault").orElseThrow().image("rv32-virt");
        String text = new String(good, StandardCharsets.ISO_8859_1);
        int debugging = text.indexOf("GCC: (");
        String bad = text.substring(0, debugging) + text.substring(debugging).replace(name, "\033" + name.substring(1));

        Result result = run(bad.getBytes(StandardCharsets.ISO_8859_1));

        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err()).containsOnlyOnce(WARNING).doesNotContain("\033");
    }

    @Test
    void aFileOfDebugInformationAloneIsNotRunAsZeros() throws Exception {
        Path image = Files.write(
                folder.resolve("app.elf"), Sample.named("hello").orElseThrow().image("fvp-r52"));
        tool("arm-none-eabi-objcopy --only-keep-debug", image);

        Result result = cli("run", image);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("holds only debug information");
    }

    @Test
    void sourcesMayHaveSpacesInTheirNamesAndVariablesAnyLetters() throws Exception {
        Path source = Files.writeString(folder.resolve("my app.c"), """
                int zähler = 41;
                int main(void) {
                    zähler++;
                    return zähler;
                }
                """);
        Invocation.build(folder, "rv32-virt", "-O0", source);
        Path script = Files.writeString(folder.resolve("a.emu"), """
                load app.elf
                break "my app.c:3"
                continue
                assert zähler == 41
                until 'my app.c':4
                assert zähler == 42
                """);

        assertThat(cli("test", script).out()).contains("1 passed");
    }

    private Result run(byte[] image) throws IOException {
        return cli(
                "run",
                Files.write(folder.resolve("my app.elf"), image),
                "--max-time",
                "0.25 s",
                "--expect",
                "Thread 8");
    }

    private static void assertDescribed(Path image) throws IOException {
        Result result = new Invocation().reading(LOOK).execute("console", image);
        assertThat(result.err()).doesNotContain(WARNING);
        assertThat(result.out())
                .containsPattern("in middle at \\S*values.c:" + Firmware.line("values.c", "call"))
                .contains("3 '\\003'", "{low = 5, middle = -9, wide = 78187493530, on = true}", "41");
    }

    private static void tool(String line, Object... more) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(line.split(" ")));
        Arrays.stream(more).map(String::valueOf).forEach(command::add);
        Process process;
        try {
            process = new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            process = abort(command.get(0) + " is not installed");
        }
        String messages = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(messages).isZero();
    }
}
