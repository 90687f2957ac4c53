package hirtos.emu.console;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.load.Boards;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Leaving out the laps of a wait changes nothing from the interpreter, which runs them all. */
class SpinWaitTest {
    private static final List<String> OPERATORS = List.of("+", "-", "&", "|", "^", "*", "<", "==", "!=");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "rv32-virt, MTIME, 20000, -O0",
        "rv32-virt, TIME, 20000, -O2 -DTICKING",
        "rv32-virt, MCYCLE, 300000, -Os",
        "esp32c3, MPCCR, 300000, -O2",
        "mps3-an536, CNTVCT, 30000, -O0",
        "mps3-an536, CNTV_TVAL, 30000, -O2 -mthumb",
        "mps3-an536, PMCCNTR, 300000, -O2"
    })
    void ordinaryDelaysAreLeftOut(String board, String counter, int ticks, String options) throws Exception {
        Machine machine = compare(board, "-DCOUNTER=%s -DTICKS=%d %s".formatted(counter, ticks, options));
        // Each lap that is run has its reading interpreted.
        long all = machine.cores().get(0).instructions;
        assertThat(all - machine.translatedInstructions()).isLessThan(all / 100);
    }

    /** Set the property {@code firstSeed} for other loops. */
    @ParameterizedTest
    @CsvSource({
        "rv32-virt, MTIME, 1500, -O2 -DTICKING",
        "rv32-virt, MCYCLE, 20000, -O0",
        "mps3-an536, CNTVCT, 2000, -O2 -mthumb",
        "mps3-an536, PMCCNTR, 20000, -O1"
    })
    void loopsThatComputeFromTheirReadings(String board, String counter, int ticks, String options) throws Exception {
        Random random = new Random(Long.getLong("firstSeed", 0) + options.hashCode());
        StringBuilder loops =
                new StringBuilder("static void wait(void) { volatile uint8_t m = 0; uint32_t s, t, a = 1, b = 2;\n");
        for (int i = 0; i < 120; i++) {
            loops.append("offset = 0; offset = %du - now() - TICKS / 2; s = now();\n".formatted((long) (i % 4) << 30))
                    .append(
                            "do { t = now(); %s = %s; %s = %s; } while (t - s < TICKS && (%s)); keep(a); keep(b); keep(m);\n"
                                    .formatted(
                                            oneOf(random, "a", "m"),
                                            expression(random, 2),
                                            oneOf(random, "b", "m"),
                                            expression(random, 1),
                                            random.nextBoolean() ? "1" : expression(random, 2) + " != 0"));
        }
        Path source = Files.writeString(folder.resolve("loops.h"), loops + "}\n");
        compare(board, "-w -DRANDOM=\"%s\" -DCOUNTER=%s -DTICKS=%d %s".formatted(source, counter, ticks, options));
    }

    private static String expression(Random random, int depth) {
        if (depth == 0) {
            return oneOf(
                    random,
                    "t",
                    "t",
                    "t",
                    "s",
                    "now()",
                    "(t - s)",
                    "a",
                    "b",
                    "m",
                    (1L << random.nextInt(32)) - 1 + "u");
        }
        String left = expression(random, depth - 1);
        return switch (random.nextInt(8)) {
            case 0 -> "(%s %s %d)".formatted(left, oneOf(random, "<<", ">>"), random.nextInt(32));
            case 1 -> "(uint32_t)((int32_t)%s %s %d)".formatted(left, oneOf(random, "<", ">>"), random.nextInt(32));
            case 2 -> "(%s %s %du)".formatted(left, oneOf(random, "/", "%"), 1 + random.nextInt(3000));
            default ->
                "(%s %s %s)"
                        .formatted(
                                left, OPERATORS.get(random.nextInt(OPERATORS.size())), expression(random, depth - 1));
        };
    }

    private static String oneOf(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Gives the machine that translated, once both have reached the program's end. */
    private Machine compare(String board, String options) throws Exception {
        String place = board.equals("esp32c3") ? " -Wl,-Ttext=0x40380000,-Tdata=0x3FCA0000" : "";
        String processor = board.equals("mps3-an536") ? "arm" : "riscv";
        Image image = Image.parse("app.elf", Firmware.build(folder, processor, "waits.c", options + place));
        Machine plain = boot(board, image, EngineMode.INTERPRETER);
        Machine quick = boot(board, image, EngineMode.EAGER_JIT);
        Outcome outcome;
        long pause = 0;
        do {
            pause += 777 * Time.MICROSECOND;
            outcome = plain.run(pause);
            quick.run(pause);
            assertThat(Snapshot.of(quick)).as("at %d ps", pause).isEqualTo(Snapshot.of(plain));
        } while (outcome instanceof Outcome.Paused && pause < Time.SECOND / 4);
        assertThat(pause).isBetween(2 * Time.MILLISECOND, Time.SECOND / 5);
        return quick;
    }

    private static Machine boot(String board, Image image, EngineMode engine) {
        return Boards.standard().named(board).boot(image, new Options(1, engine), new Firmware.Silent());
    }
}
