package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.command.Invocation.Result;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded races and their mended twins. {@code -Dexplore.seeds=N} prints how many runs each needs, for the manual. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExploreTest {
    private static final String BLANK = "<the choice goes here>";
    private static final String SOURCES = "src/test/firmware/";
    private static final String PARTITIONS = """
            board = "fvp-r52"
            [[partition]]
            name = "writer"
            image = "%s"
            memory = [{ base = 0x4000_0000, size = 0x100_0000 }]
            [[partition]]
            name = "reader"
            image = "%s"
            memory = [{ base = 0x4100_0000, size = 0x100_0000 }]
            [[window]]
            name = "state"
            base = 0x5000_0000
            size = 0x1000
            access = { writer = "rw", reader = "r" }
            """;

    private static final int SEEDS = Integer.getInteger("explore.seeds", 0);

    private static final int MISSED = Integer.MAX_VALUE;

    /** Enough to try every aimed hold of these programs, and some pairs. */
    private static final int RUNS = Integer.getInteger("explore.runs", 40);

    private final Map<String, byte[]> built = new HashMap<>();
    private Path folder = Path.of("");

    @BeforeAll
    void useFolder(@TempDir Path temporary) {
        folder = temporary;
    }

    /** {@code target} is {@code bare}, {@code small-kernel}, {@code pthreads}, {@code partitions}, or a board and a number of cores. */
    private Path image(String target, String choice) throws IOException, InterruptedException {
        if (target.equals("partitions")) {
            String manifest = PARTITIONS.formatted(
                    image("writer", choice).getFileName(),
                    image("reader", choice).getFileName());
            return Files.writeString(folder.resolve(choice + ".toml"), manifest);
        }
        if (!built.containsKey(target)) {
            built.put(target, build(target));
        }
        String bytes = new String(built.get(target), StandardCharsets.ISO_8859_1)
                .replace(BLANK, choice + "\0".repeat(BLANK.length() - choice.length()));
        return Files.writeString(folder.resolve(target + choice + ".elf"), bytes, StandardCharsets.ISO_8859_1);
    }

    private byte[] build(String target) throws IOException, InterruptedException {
        List<String> words = List.of(target.split(" "));
        return switch (target) {
            case "bare" -> Firmware.build(folder, "riscv", "bare_races.c", "-O2 -g");
            case "small-kernel" -> Firmware.build(folder, "riscv", "small_kernel.c small_kernel_app.c", "-O2 -g");
            case "pthreads" -> Files.readAllBytes(compile("esp32c3", SOURCES + "pthread_races.c", "-O0"));
            case "writer" -> partition("-DWRITES=1", "--base=0x40000000");
            case "reader" -> partition("-DWRITES=0", "--base=0x41000000");
            default -> Files.readAllBytes(compile(words.get(0), SOURCES + "races.c", "--cores=" + words.get(1)));
        };
    }

    private byte[] partition(String role, String base) throws IOException {
        return Files.readAllBytes(compile("fvp-r52", SOURCES + "partition_race.c", role, base, "--size=0x1000000"));
    }

    private Path compile(String board, Object... arguments) {
        return Invocation.build(folder, board, arguments);
    }

    private static String token(Result result) {
        Matcher token = Pattern.compile("--schedule (\\w+)\n").matcher(result.out());
        assertThat(result.status()).as(result.toString()).isEqualTo(1);
        assertThat(token.find()).as(result.toString()).isTrue();
        return token.group(1);
    }

    @ParameterizedTest
    @CsvSource({
        "lost-update,    rv32-virt 1,  3,   1, writes counter",
        "time-slice,     fvp-r52 2,    3,   1, writes counter",
        "check-then-use, rv32-virt 1,  125, 1, writes current",
        "lost-wake-up,   esp32c3 1,    125, 1, writes flag",
        "bare-signal,    esp32c3 1,    3,   1, calls hirtos_condvar_signal",
        "lock-order,     mps3-an536 1, 125, 1, calls hirtos_mutex_acquire on mutex",
        "torn-value,     esp32c3 1,    3,   1, odometer (high word)",
        "early-publish,  mps3-an536 1, 3,   1, reads queue.slots[",
        "split-section,  rv32-virt 1,  3,   1, calls hirtos_mutex_acquire on mutex 0 (lock)",
        "late-cancel,    rv32-virt 1,  3,   1, reads data",
        "start-order,    rv32-virt 1,  3,   1, reads data",
        "endless-poll,   rv32-virt 1,  124, 1, writes data",
        "heap-list,      mps3-an536 1, 3,   1, writes list->head",
        "torn-copy,      rv32-virt 1,  3,   1, through memcpy",
        "last-event,     esp32c3 1,    124, 1, writes flag",
        "three-locks,    pthreads,     125, 2, through pthread_mutex_lock",
        "stolen-wake-up, pthreads,     3,   1, is preempted",
        "torn-window,    partitions,   3,   1, by thread \"work\" of writer",
        "cores-update,   rv32-virt 4,  3,   1, on core 1",
        "cores-lock,     fvp-r52 2,    3,   2, writes flag",
        "cores-use,      rv32-virt 4,  125, 2, writes current",
        "handler-race,   bare,         3,   1, the handler of irq7",
        "sleep-race,     bare,         125, 1, writes ticks",
        "own-kernel,     bare,         3,   1, the thread in count",
        "kernel-call,    small-kernel, 3,   1, in transfer"
    })
    void aRaceThatAPlainRunMissesIsFoundAndItsTwinPasses(
            String race, String target, int status, int disturbances, String words)
            throws IOException, InterruptedException {
        Path image = image(target, race);
        assertThat(cli("run", image).status()).isZero();

        Result found = cli("explore", image, "--runs", 300);
        Result replayed = cli("run", image, "--schedule", token(found));

        assertThat(found.out()).contains("with " + disturbances + " disturbance", words);
        assertThat(replayed.status()).isEqualTo(status);
        assertThat(cli("run", image, "--schedule", token(found), "--engine", "interpreter"))
                .isEqualTo(replayed);
        Result twin = cli("explore", image(target, "+" + race), "--runs", RUNS);
        assertThat(twin.status()).as(twin.toString()).isZero();
        if (SEEDS > 0) {
            measure(race + " | " + target, image);
        }
    }

    @SuppressWarnings("SystemOut")
    private static void measure(String label, Path image) {
        List<String> cells = new ArrayList<>(List.of(label));
        for (String way : List.of("--jobs=1", "--uniform")) {
            List<Integer> needed = IntStream.rangeClosed(1, SEEDS)
                    .mapToObj(seed -> runsNeeded(cli("explore", image, "--runs", 1000, "--seed", seed, way)))
                    .sorted()
                    .toList();
            cells.add(needed.toString().replace(Integer.toString(MISSED), "missed"));
        }
        System.out.println(String.join(" | ", cells));
    }

    private static int runsNeeded(Result result) {
        Matcher run = Pattern.compile("Run (\\d+) of").matcher(result.out());
        return run.find() ? Integer.parseInt(run.group(1)) : MISSED;
    }

    @Test
    void uniformTimingFindsAWideWindowAndMissesOneOfTwoInstructions() throws IOException, InterruptedException {
        Path narrow = image("rv32-virt 1", "lost-update");
        Path wide = compile("rv32-virt", SOURCES + "wide_window.c");

        Result missed = cli("explore", narrow, "--uniform", "--runs", RUNS);
        Result found = cli("explore", wide, "--uniform", "--runs", RUNS);

        assertThat(missed.out()).contains("No race found", "at random instants");
        assertThat(runsNeeded(cli("explore", narrow))).isLessThan(RUNS);
        assertThat(cli("run", wide).status()).isZero();
        assertThat(cli("run", wide, "--schedule", token(found)).status()).isEqualTo(3);
    }

    @Test
    void newCodeIsWatchedHoweverDeepInARun() throws IOException, InterruptedException {
        Result found = cli("explore", image("rv32-virt 1", "deep-in-a-run"), "--runs", RUNS);

        assertThat(found.out()).contains("in recalibrate_once", "writes data");
    }

    @Test
    void aRivalThatIsOutOfReachIsMentioned() throws IOException, InterruptedException {
        Result result = cli("explore", image("rv32-virt 1", "lost-update"), "--max-delay", "100us", "--runs", 1);

        assertThat(result.out()).contains("No race found", "A longer --max-delay");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "deadlines",
                "measured-delay",
                "timer-on-time",
                "late-check",
                "time-out",
                "watchdog",
                "square-wave"
            })
    void correctFirmwareThatReliesOnTimingPasses(String program) throws IOException, InterruptedException {
        Result result = cli("explore", image("rv32-virt 1", program), "--runs", RUNS);

        assertThat(result.status()).as(result.toString()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1, 1, took the semaphore", "2, 1, null pointer", "0, 0, No race"})
    void flawedMutexesRaceWithTheirDestructionAndOursDoesNot(int flaw, int status, String words) {
        Path image = compile("fvp-r52", "../samples/firmware/mutex-race/mutex-race.c", "-DFLAW=" + flaw);

        Result result = cli("explore", image, "--runs", RUNS);

        assertThat(cli("run", image).status()).isZero();
        assertThat(result.out()).contains(words);
        assertThat(result.status()).isEqualTo(status);
        if (SEEDS > 0 && status != 0) {
            measure("mutex-race " + flaw, image);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "contended.c,          rv32-virt,  2",
        "contended_freertos.c, esp32c3,    1",
        "contended_cmsis.c,    fvp-r52,    1",
        "contended_posix.c,    mps3-an536, 1"
    })
    void ourLibrariesHaveNoRaceAndNoDeadline(String source, String board, int cores) {
        Path image = compile(board, SOURCES + source, "--cores=" + cores);

        Result result = cli("explore", image, "--runs", RUNS, "--deadlines");

        assertThat(result.status()).as(result.toString()).isZero();
    }

    @Test
    void latenessIsMentionedAndFailsOnlyIfAskedTo() throws IOException, InterruptedException {
        Path image = image("rv32-virt 1", "deadlines");

        Result strict = cli("explore", image, "--deadlines");

        assertThat(cli("explore", image, "--runs", RUNS).out()).contains("relies on timing", " late at ");
        assertThat(strict.out()).contains("fails for lateness");
        assertThat(cli("run", image, "--schedule", token(strict)).status()).isEqualTo(3);
        assertThat(cli("explore", image, "--deadlines", "--max-delay", "100us", "--runs", RUNS)
                        .status())
                .isZero();
    }

    @Test
    void theReportNamesTheLinesOfBothSides() throws IOException, InterruptedException {
        String out = cli("explore", image("bare", "handler-race")).out();

        assertThat(out)
                .containsPattern(
                        "the main program is preempted at .*bare_races.c:\\d+ in count_events.*, by the handler")
                .containsPattern("irq7 +writes pending +bare_races.c:" + Firmware.line("bare_races.c", "handler"))
                .containsPattern("program +writes pending +bare_races.c:" + Firmware.line("bare_races.c", "clear"));
    }

    @Test
    void aKnownKernelsOwnAccessesAreLeftOutOfTheReport() throws IOException, InterruptedException {
        String out = cli("explore", image("small-kernel", "kernel-call")).out();

        assertThat(out)
                .containsPattern("the main program is preempted at .*small_kernel_app.c.*, by the thread in audit \\(")
                .containsPattern(
                        "audit +reads checking +small_kernel_app.c:" + Firmware.line("small_kernel_app.c", "audit"))
                .doesNotContain("small_kernel.c", "nesting");
    }

    @Test
    void aKnownKernelsClockMayBeReliedOn() throws IOException, InterruptedException {
        Result result = cli("explore", image("small-kernel", "measured-delay"), "--runs", RUNS);

        assertThat(result.out()).contains("No race found", "relies on timing");
    }

    @Test
    void theSeedAloneDecidesTheReport() throws IOException, InterruptedException {
        Path image = image("fvp-r52 2", "cores-lock");

        Result whole = cli("explore", image, "--seed", 5, "--jobs", 1);

        assertThat(cli("explore", image, "--seed", 5, "--jobs", 2).out()).isEqualTo(whole.out());
        assertThat(whole.status()).isEqualTo(1);
        String shard = (((runsNeeded(whole) - 1) % 3) + 1) + "/3";
        assertThat(cli("explore", image, "--seed", 5, "--shard", shard).out()).isEqualTo(whole.out());
    }

    @Test
    void shardsShareTheRunsOut() throws IOException, InterruptedException {
        Path image = image("bare", "+handler-race");

        assertThat(cli("explore", image, "--runs", 10, "--shard", "1/3").out()).contains("in 4 runs");
        assertThat(cli("explore", image, "--runs", 10, "--shard", "3/3").out()).contains("in 3 runs");
        assertThat(cli("explore", image, "--runs", 2, "--shard", "3/3").out()).contains("in 0 runs");
    }

    @Test
    void theConsoleReplaysATokenAndStepsBackFromTheFailure() throws IOException, InterruptedException {
        Path image = image("rv32-virt 1", "check-then-use");
        String script = """
                continue
                assert $exit == 125
                print $cycles
                watch current
                reverse-continue
                backtrace
                reverse-step 2000
                delete
                continue
                assert $exit == 125
                print $cycles
                """;
        String token = token(cli("explore", image));

        Result result = new Invocation().reading(script).execute("console", image, "--schedule", token);

        assertThat(result.status()).as(result.toString()).isZero();
        assertThat(result.out()).contains("close_session");
        Path stats = folder.resolve("stats.json");
        cli("run", image, "--schedule", token, "--stats", stats);
        Matcher cycles = Pattern.compile("\"cycles\" ?: ?(\\d+)").matcher(Files.readString(stats));
        assertThat(cycles.find()).isTrue();
        assertThat(result.out().lines().filter(line -> line.contains(cycles.group(1))))
                .hasSize(2);
        String load = "load '" + image + "' --schedule " + token + "\ncontinue\nassert $exit == 125\n";
        assertThat(new Invocation()
                        .reading(load.replace('\'', '"'))
                        .execute("console")
                        .status())
                .isZero();
    }

    @Test
    void aTokenRefusesAnotherImageOtherOptionsAndDamage() throws IOException, InterruptedException {
        Path image = image("rv32-virt 1", "lost-update");
        String token = token(cli("explore", image));

        assertRefused("another image", "run", image("rv32-virt 1", "+lost-update"), "--schedule", token);
        assertRefused("number of cores", "run", image, "--cores", 2, "--schedule", token);
        assertRefused("version 2", "run", image, "--schedule", "v2" + token.substring(2));
        assertRefused("at most 1000 characters", "run", image, "--schedule", token.repeat(100));
        for (int length = 0; length < token.length(); length++) {
            assertRefused("not a whole token", "run", image, "--schedule", token.substring(0, length));
        }
    }

    private static void assertRefused(String cause, Object... words) {
        Result result = cli(words);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(cause).hasLineCount(1);
    }

    @Test
    void forbiddenTextFailsARunAndIsPartOfTheReplay() throws IOException, InterruptedException {
        Path image = image("rv32-virt 1", "lost-update");

        Result found = cli("explore", image, "--fail-on", "FAILED", "--expect", "passed");

        assertThat(found.out()).contains("printed 'FAILED'", "--fail-on FAILED --expect passed --schedule");
        assertThat(cli("run", image, "--fail-on", "FAILED", "--schedule", token(found))
                        .status())
                .isEqualTo(1);
    }

    @Test
    void firmwareThatFailsUndisturbedIsSaidTo() {
        Result found = cli("explore", "deadlock");

        assertThat(found.out()).contains("no disturbance", "deadlock");
        assertThat(cli("run", "deadlock", "--schedule", token(found))).isEqualTo(cli("run", "deadlock"));
    }

    @Test
    void toReachTheLimitPassesIfTheUndisturbedRunDoes() throws IOException {
        Path spinning = new Guest().spin().in(folder);

        assertThat(cli("explore", "hello", "--max-time", "20ms", "--runs", 20).status())
                .isZero();
        assertThat(cli("explore", "hello", "--max-time", "20ms", "--expect", "never")
                        .status())
                .isEqualTo(1);
        Result unlimited = cli("explore", spinning, "--board", "rv32-virt", "--runs", 2);
        assertThat(unlimited.status()).isZero();
        assertThat(unlimited.err()).contains("does not end");
    }

    @Test
    void everyRunGetsTheSameInput() {
        Result result = new Invocation().reading("one\nquit\n").execute("explore", "uart-driver", "--runs", 20);

        assertThat(result.status()).as(result.toString()).isZero();
    }

    @Test
    void anInterruptionEndsTheSearchWithNoVerdict() {
        Invocation invocation = new Invocation();
        invocation.interruption.complete(130);

        assertThat(invocation.execute("explore", "hello")).isEqualTo(new Result(130, "", "hirtos-emu: interrupted\n"));
    }
}
