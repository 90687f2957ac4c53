package hirtos.emu.console.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.command.ConsoleLanguage;
import hirtos.emu.console.shell.Verb;
import hirtos.emu.core.TextFiles;
import hirtos.emu.core.image.Image;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spoilt input is refused with a message, or else used. Nothing else may come of it. */
class ParsersTest {
    private static final List<String> EXPRESSIONS = List.of(
            "first.next->bytes[2] + grid[1][2] * (short) counter",
            "*corners@2",
            "sizeof(struct fields) << fields.low",
            "small ? third / tiny : -big % 7",
            "$_streq(text, \"hi\\n\") && *(point_t *) $sp",
            "'values.c'::hidden",
            "stop::calls ^ (unsigned long long) &sparse[29]",
            "fields.middle = passed--, point",
            "$kept = first",
            "*start",
            "(enum flags) 0x7 | colour",
            "wide >= real || !doubled",
            "text = \"abc\"",
            "fields");

    @TempDir
    Path folder;

    private final Mutator mutator = new Mutator(new Random(Effort.SEED));

    @ParameterizedTest
    @ValueSource(strings = {"rv32-virt", "fvp-r52", "esp32c3"})
    void elfHeadersAndNotes(String board) {
        byte[] good = Sample.named("hello").orElseThrow().image(board);
        int note = new String(good, StandardCharsets.ISO_8859_1).indexOf("HiRTOS\0") - 12;
        List<Supplier<byte[]>> ways = List.of(
                () -> mutator.bytes(good, 0, 200),
                () -> mutator.bytes(good, good.length - 1000, good.length),
                () -> mutator.bytes(good, note, note + 260));
        try (Parsers parsers = new Parsers(folder)) {
            fuzz(
                    25,
                    () -> mutator.oneOf(ways).get(),
                    bytes -> Parsers.image(bytes) && run(parsers, bytes, List.of("run 30us", "backtrace")));
        }
    }

    @ParameterizedTest
    @CsvSource({"riscv, -O2 -gdwarf-5", "arm, -O2 -gdwarf-3", "arm, -O0 -g -gz"})
    void debuggingInformation(String processor, String options) throws IOException, InterruptedException {
        byte[] good = Firmware.build(folder, processor, "values.c", options);
        ByteBuffer file = ByteBuffer.wrap(good).order(ByteOrder.LITTLE_ENDIAN);
        int from = IntStream.range(0, file.getChar(44))
                .map(i -> file.getInt(28) + (32 * i))
                .filter(header -> file.getInt(header) == 1)
                .map(header -> file.getInt(header + 4) + file.getInt(header + 16))
                .max()
                .orElseThrow();
        List<String> looks = Stream.concat(
                        Stream.of("run 1ms", "backtrace", "locals", "list", "disassemble main", "break stop"),
                        Stream.concat(EXPRESSIONS.stream().map(text -> "print " + text), Stream.of("up", "locals")))
                .toList();
        try (Parsers parsers = new Parsers(folder)) {
            fuzz(25, () -> mutator.bytes(good, from, file.getInt(32)), bytes -> {
                boolean ran = Parsers.image(bytes) && run(parsers, bytes, looks);
                assertThat(ran || bytes.length < good.length)
                        .as("damage there never costs the run")
                        .isTrue();
                return ran;
            });
        }
    }

    @Test
    void intelHex() {
        List<byte[]> records = Stream.of(
                        "020000048000",
                        "0400000001020304",
                        "020000021000",
                        "04FFFE0001020304",
                        "0400000580000000",
                        "00000001")
                .map(HexFormat.of()::parseHex)
                .toList();
        fuzz(
                2000,
                () -> {
                    String text = records.stream()
                            .map(record ->
                                    mutator.random().nextInt(6) == 0 ? mutator.bytes(record, 0, record.length) : record)
                            .map(ParsersTest::checksummed)
                            .collect(Collectors.joining());
                    return mutator.random().nextInt(4) == 0
                            ? mutator.text(text, List.of(text))
                            : text.getBytes(StandardCharsets.UTF_8);
                },
                Parsers::image);
    }

    @Test
    void espImages() {
        // One segment of four bytes, whose checksum is the seed.
        byte[] application = Arrays.copyOf(
                HexFormat.of()
                        .parseHex("E901020000003840EE000000050000000000000000000000" + "00003840040000006F00006F"),
                48);
        application[47] = (byte) 0xEF;
        byte[] table = HexFormat.of()
                .parseHex("AA50010000900000" + "00".repeat(24) + "AA50001000000100" + "00".repeat(24)
                        + "AA50000000000100" + "00".repeat(24));
        byte[] merged = ByteBuffer.allocate(0x1_0030)
                .put(application)
                .put(0x8000, table)
                .put(0x1_0000, application)
                .array();
        byte[] direct = HexFormat.of().parseHex("1D04DBAE1D04DBAE6F000000");
        List<Supplier<byte[]>> ways = List.of(
                () -> mutator.bytes(application, 0, 48), () -> mutator.bytes(merged, 0x8000, 0x8050),
                () -> mutator.bytes(merged, 0x1_0000, 0x1_0030), () -> mutator.bytes(direct, 8, 12));
        assertThat(Image.parse("app", merged).entry()).hasValue(0x4038_0000);
        fuzz(1000, () -> mutator.oneOf(ways).get(), Parsers::image);
        try (Parsers parsers = new Parsers(folder)) {
            fuzz(30, () -> mutator.oneOf(ways).get(), bytes -> run(parsers, bytes, List.of("run 1us")));
        }
    }

    @Test
    void tokens() {
        byte[] fields = HexFormat.of().parseHex("0102030405068827" + "0080000100E80764" + "0180000200FFFFFF7F01");
        String good = TextFiles.decode(Parsers.tokenOf(fields));
        fuzz(
                3000,
                () -> mutator.random().nextInt(4) == 0
                        ? mutator.text(good, List.of(good))
                        : Parsers.tokenOf(mutator.bytes(fields, 0, fields.length)),
                Parsers::token);
    }

    @Test
    void manifests() {
        String good = TextFiles.decode(Sample.named("partitions").orElseThrow().file("fvp-r52", "partitions.toml"));
        String other = TextFiles.decode(Sample.named("failover").orElseThrow().file("fvp-r52", "failover.toml"));
        fuzz(150, () -> mutator.text(good, List.of(good, other)), Parsers::manifest);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hello --board esp32c3", "partitions"})
    void scripts(String image) {
        List<String> examples =
                ConsoleLanguage.create().verbs().stream().map(Verb::example).toList();
        try (Parsers parsers = new Parsers(folder)) {
            for (int round = 0; round < Effort.times(1); round++) {
                assertThat(parsers.perform("load " + image + " --max-time 2ms")).isTrue();
                parsers.perform("run 1ms");
                fuzzOnce(
                        400,
                        () -> mutator.random().nextInt(4) == 0
                                ? mutator.oneOf(examples).getBytes(StandardCharsets.UTF_8)
                                : mutator.text(mutator.oneOf(examples), examples),
                        parsers::line);
            }
        }
    }

    @Test
    void expressions() throws IOException, InterruptedException {
        try (Parsers parsers = new Parsers(folder)) {
            assertThat(run(parsers, Firmware.build(folder, "arm", "values.c", "-g -O1"), List.of("run 1ms")))
                    .isTrue();
            fuzz(
                    3000,
                    () -> mutator.text(mutator.oneOf(EXPRESSIONS), EXPRESSIONS),
                    text -> parsers.perform(
                            "print" + mutator.oneOf(List.of(" ", " ", "/x ", "/z ", "/c ", "/a ", "/t "))
                                    + TextFiles.decode(text)));
        }
    }

    private boolean run(Parsers parsers, byte[] image, List<String> lines) {
        try {
            Files.write(folder.resolve("fuzzed"), image);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        boolean loaded =
                parsers.perform("load fuzzed --coverage out.info --profile out.txt") || parsers.perform("load fuzzed");
        if (loaded) {
            lines.forEach(parsers::perform);
        }
        return loaded;
    }

    private static String checksummed(byte[] record) {
        int sum = IntStream.range(0, record.length).map(i -> record[i]).sum();
        return ":" + HexFormat.of().formatHex(record) + HexFormat.of().toHexDigits((byte) -sum) + "\n";
    }

    private static void fuzz(int usual, Supplier<byte[]> inputs, Predicate<byte[]> parser) {
        fuzzOnce(Effort.times(usual), inputs, parser);
    }

    private static void fuzzOnce(int runs, Supplier<byte[]> inputs, Predicate<byte[]> parser) {
        int accepted = 0;
        for (int run = 0; run < runs; run++) {
            byte[] input = inputs.get();
            try {
                accepted += parser.test(input) ? 1 : 0;
            } catch (RuntimeException | StackOverflowError e) {
                String shown = input.length < 200 ? ": " + TextFiles.decode(input) : "";
                throw new AssertionError("input " + run + " of seed " + Effort.SEED + shown, e);
            }
        }
        assertThat(accepted).as("inputs that get past the parser").isGreaterThan(runs / 50);
    }
}
