package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import hirtos.emu.core.time.Time;
import hirtos.emu.samples.Sample;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The timeline, the text trace and the timing report of the samples, whose sources say what to expect. */
class TracesTest {
    @TempDir
    private Path folder;

    /** {@code @name} is a file in the folder. */
    private Invocation.Result run(String line) {
        List<Object> words = new ArrayList<>(List.of("run"));
        for (String word : line.split(" ", -1)) {
            words.add(word.startsWith("@") ? folder.resolve(word.substring(1)) : word);
        }
        return cli(words.toArray());
    }

    private String read(String name) throws IOException {
        return Files.readString(folder.resolve(name));
    }

    /** Each event's fields, with those of its arguments as {@code args.name}. */
    private List<Map<String, String>> events(String name) throws IOException {
        List<Map<String, String>> events = new ArrayList<>();
        try (JsonParser json = new JsonFactory().createParser(read(name))) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                int depth = json.getParsingContext().getNestingDepth();
                if (token == JsonToken.START_OBJECT && depth == 3) {
                    events.add(new HashMap<>());
                } else if (token.isScalarValue() && depth >= 3) {
                    events.get(events.size() - 1).put((depth > 3 ? "args." : "") + json.currentName(), json.getText());
                }
            }
        }
        return events;
    }

    private static List<String> select(List<Map<String, String>> events, String key, String value, String field) {
        return events.stream()
                .filter(event -> value.equals(event.get(key)) && event.containsKey(field))
                .map(event -> event.get(field))
                .toList();
    }

    private static long total(String text, String pattern) {
        return Pattern.compile(pattern, Pattern.MULTILINE)
                .matcher(text)
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .sum();
    }

    /** Column 0 is the count. */
    private static String cell(String report, String name, int column) {
        Matcher row = Pattern.compile("(?m)^\\w+ +" + name + " +(.*)$").matcher(report);
        assertThat(row.find()).as(report).isTrue();
        return row.group(1).split(" +", -1)[column];
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hello --board rv32-virt --cores 2",
                "hello --board mps3-an536",
                "blinky",
                "messages --board fvp-r52",
                "bare-metal",
                "partitions",
                "failover",
                "deadlock"
            })
    void recordingChangesNothingAndAccountsForEveryCycle(String sample) throws IOException {
        String common = sample + " --max-time 11ms --stats ";
        Invocation.Result plain = run(common + "@plain");
        assertThat(run(common + "@light --trace @a.json --timing @a.timing")).isEqualTo(plain);
        assertThat(run(common + "@heavy --trace @b.json --timing @b.timing --profile @profile --coverage @lcov"))
                .isEqualTo(plain);
        String counts = read("plain").replaceAll("(?s)\"host\".*", "");
        assertThat(List.of(read("light"), read("heavy"))).allMatch(stats -> stats.startsWith(counts));
        assertThat(read("b.json")).isEqualTo(read("a.json"));
        assertThat(read("b.timing")).isEqualTo(read("a.timing"));
        assertThat(read("lcov")).contains("FNDA:").doesNotContain("hirtos-sdk");
        assertThat(total(read("profile"), " (\\d+)$"))
                .isEqualTo(total(counts, "\"cycles\" : (\\d+)") - total(counts, "\"idleCycles\" : (\\d+)"));

        // Times are read as Perfetto reads them. It drops a slice that overlaps the one before.
        Map<String, Long> ends = new HashMap<>();
        for (Map<String, String> event : events("a.json")) {
            if ("X".equals(event.get("ph"))) {
                long start = (long) (Double.parseDouble(event.get("ts")) * 1000);
                Long before = ends.put(event.get("tid"), start + (long) (Double.parseDouble(event.get("dur")) * 1000));
                assertThat(before == null || before <= start).as("%s", event).isTrue();
            }
        }
        assertThat(ends).hasSizeGreaterThan(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rv32-virt", "fvp-r52"})
    void anInversionShowsItsBoostItsWakeUpAndItsCost(String board) throws IOException {
        String report = run("inversion --board " + board + " --max-time 7ms --trace @t.json --timing -")
                .err();
        List<Map<String, String>> events = events("t.json");
        assertThat(select(events, "name", "low", "args.priority")).containsExactly("5", "20", "5");
        assertThat(select(events, "ph", "i", "name")).contains("waits for mutex 0", "mutex_release");
        String lastWaker = select(events, "ph", "s", "tid")
                .get(select(events, "ph", "s", "tid").size() - 1);
        assertThat(select(events, "tid", lastWaker, "args.name")).containsExactly("low");
        assertThat(select(events, "ph", "f", "id")).isEqualTo(select(events, "ph", "s", "id"));
        // High wakes at 2 ms, and gets the mutex at 6 ms.
        assertThat(Time.parse(cell(report, "high", 3))).isBetween(Time.parse("4ms"), Time.parse("4.2ms"));
        assertThat(Time.parse(cell(report, "high", 1))).isLessThan(Time.parse("5us"));
    }

    @ParameterizedTest
    @CsvSource({"freertos, backup, 1, 3, bus", "cmsis-rtos2, archiver, 8, 32, flash"})
    void soDoesOneThroughASkinsMutex(String sample, String owner, String base, String boost, String mutex)
            throws IOException {
        run(sample + " --max-time 25ms --trace @t.json");
        List<Map<String, String>> events = events("t.json");
        assertThat(select(events, "name", owner, "args.priority")).startsWith(base, boost, base);
        assertThat(select(events, "ph", "i", "name")).contains("waits for mutex \"" + mutex + "\"");
    }

    @Test
    void theTerminalsTimelineShowsWhoRanWhen() {
        // Ticks are 10 us past the millisecond. Low runs until 1 ms, medium until 2 ms, and low again once high waits
        // for it.
        assertThat(run("inversion --max-time 6.4ms --timeline 6.4ms").err())
                .contains("0ns to 6.4ms, 100us a column")
                .containsPattern("(?m)^medium +\\+\\.{9}#{10}\\+\\.{39}")
                .containsPattern("(?m)^low +#{10}\\+\\.{9}[+#]#{39}");
    }

    @Test
    void aMaskedInterruptsWaitIsItsLatency() {
        // Low is triggered inside middle, and waits for all of high.
        String report = run("nested-interrupts --timing -").err();
        assertThat(cell(report, "irq63", 0)).isEqualTo("2");
        assertThat(Time.parse(cell(report, "irq63", 1))).isGreaterThan(Time.parse(cell(report, "irq61", 3)));
    }

    @Test
    void bareFirmwaresInterruptsAndRegistersAreNamed() throws IOException {
        String report = run("bare-metal --trace-text @text --timing -").err();
        assertThat(cell(report, "irq7", 0)).isEqualTo("5");
        // It sleeps for 10 ms at a time with interrupts off, which does not count.
        Matcher off = Pattern.compile("off on core 0: (\\S+),").matcher(report);
        assertThat(off.find()).isTrue();
        assertThat(Time.parse(off.group(1))).isBetween(Time.parse("1us"), Time.parse("50us"));
        assertThat(read("text")).containsPattern("main +write uart0.RBR/THR <- 0x48\n");
        assertThat(read("text").lines())
                .filteredOn(line -> line.matches(".*irq7 +ended"))
                .hasSize(5);
    }

    @Test
    void anInstructionShowsItsCyclesAndTheRegistersThatItChanged() throws IOException {
        run("bare-metal --trace-text @text --trace-events instructions --stats @stats");
        assertThat(read("text").lines()).hasSize((int) total(read("stats"), "\"instructions\" : (\\d+)"));
        assertThat(read("text")).containsPattern("print: lui (\\w+), 0x10000  \\[\\d+\\+1] \\1=0x10000000\n");
    }

    @ParameterizedTest
    @CsvSource({
        "hello --cores 2 --trace-core 1, ' *\\d+ns 1 .*'",
        "philosophers --trace-thread tick, ' *\\d+ns 0 tick .*'",
        "partitions --trace-thread adder, ' *\\d+ns 1 adder[/ ].*'"
    })
    void aFilterKeepsOnlyItsOwn(String line, String pattern) throws IOException {
        run(line + " --max-time 3ms --trace-text @text");
        assertThat(read("text").lines()).isNotEmpty().allMatch(shown -> shown.matches(pattern));
    }

    @Test
    void eachPartitionHasItsTracks() throws IOException {
        run("partitions --trace @t.json");
        assertThat(select(events("t.json"), "name", "thread_name", "args.name"))
                .contains("core0", "core1", "sensor", "recorder", "adder/stage", "scaler/irq1");
    }

    /** Writes the inversion sample as app.elf, with other bytes for one thread's name. */
    private void renameMedium(String name) throws IOException {
        String elf =
                new String(Sample.named("inversion").orElseThrow().image("rv32-virt"), StandardCharsets.ISO_8859_1);
        Files.writeString(folder.resolve("app.elf"), elf.replace("medium\0", name), StandardCharsets.ISO_8859_1);
    }

    @Test
    void aThreadsNameStaysText() throws IOException {
        renameMedium("\"\\\n;\u001b<\0");
        run("@app.elf --max-time 2ms --trace @t.json --trace-text @text --profile @profile");
        assertThat(select(events("t.json"), "name", "thread_name", "args.name"))
                .anyMatch(name -> name.startsWith("\"\\") && name.endsWith("<"));
        assertThat(read("text").lines()).allMatch(line -> line.matches(" *\\d+ns \\P{Cntrl}*"));
        assertThat(read("profile").lines()).allMatch(line -> line.matches("\\P{Cntrl}* \\d+"));
    }

    @Test
    void threadsOfOneNameHaveAGraphEach() throws IOException {
        renameMedium("low\0\0\0\0");
        run("@app.elf --max-time 7ms --trace @t.json");

        // The format names a counter by its process, name and id.
        Map<String, List<String>> graphs = new HashMap<>();
        for (Map<String, String> event : events("t.json")) {
            if ("C".equals(event.get("ph")) && "low".equals(event.get("name"))) {
                graphs.computeIfAbsent(event.get("pid") + " " + event.get("id"), key -> new ArrayList<>())
                        .add(event.get("args.priority"));
            }
        }
        assertThat(graphs.values()).containsExactlyInAnyOrder(List.of("5", "20", "5"), List.of("10"));
    }

    @Test
    void aRunThatIsInterruptedLeavesAWholeFile() throws IOException {
        Invocation invocation = new Invocation();
        invocation.interruption.complete(130);
        assertThat(invocation
                        .execute("run", "blinky", "--trace", folder.resolve("t.json"))
                        .status())
                .isEqualTo(130);
        assertThat(select(events("t.json"), "ph", "X", "name")).contains("blink");
    }

    @Test
    void aFullDiskIsReportedAndTheOtherFilesAreWhole() throws IOException {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        Invocation.Result result = run("bare-metal --trace-text /dev/full --trace @t.json");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("--trace-text: cannot write /dev/full");
        assertThat(select(events("t.json"), "ph", "X", "name")).contains("irq7");
    }

    @ParameterizedTest
    @CsvSource({
        "--trace @no/t.json, --trace: cannot write",
        "--profile @a --coverage @a, both name",
        "--trace-core 0, add --trace-text",
        "--trace-text @a --trace-core 1, no core 1",
        "--trace-text @a --trace-core one, a number from 0",
        "--trace-text @a --trace-events mimo, choose from instructions",
        "--trace-text @a --trace-function mian, no function 'mian'"
    })
    void aBadOptionIsRefusedBeforeTheRun(String options, String complaint) {
        Invocation.Result result = run("bare-metal " + options);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(complaint);
    }
}
