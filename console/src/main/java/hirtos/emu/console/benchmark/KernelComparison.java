package hirtos.emu.console.benchmark;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Compares two builds of a HiRTOS program with each other. */
public final class KernelComparison {
    private static final String ROOMY = "-DHIRTOS_MAX_THREADS=256";

    private final Meter meter;
    private final String launcher;
    private final int runs;

    public KernelComparison(Meter meter, String launcher, int runs) {
        this.meter = meter;
        this.launcher = launcher;
        this.runs = runs;
    }

    /** A simulated minute in which a thread sleeps, against one in which it computes. Builds in {@code folder}. */
    public String idleMinute(String board, Path folder) throws IOException {
        Path source = unpack("minute.c", folder);
        List<String> idle = List.of(launcher, "run", build(source, "IDLE", board), "--max-time", "60s");
        List<String> busy = List.of(launcher, "run", build(source, "BUSY", board), "--max-time", "60s");
        return compare(board, "idle minute", idle, "busy minute", busy, ExitStatus.OUT_OF_TIME);
    }

    /** A million thread switches and then ten idle minutes, against a program that ends at once. */
    public String switches(String board, Path folder) throws IOException {
        Path source = unpack("switches.c", folder);
        List<String> full = List.of(launcher, "run", build(source, "FULL", board));
        List<String> empty = List.of(launcher, "run", build(source, "EMPTY", board));
        return compare(board, "switches and idle", full, "empty run", empty, ExitStatus.SUCCESS);
    }

    /** A program against itself with ten times the work, in three ways, and against itself spread over four cores. */
    public String scaling(String board, Path folder) throws IOException {
        Path source = unpack("scaling.c", folder);
        String plain = build(source, "PLAIN", board, ROOMY);
        String longer = build(source, "LONGER", board, ROOMY);
        Table table = new Table();
        table.row("on " + board, "s", "against s", "time ratio", "MiB", "against MiB");
        scale(table, "ten times the length", longer, "1", plain);
        scale(table, "ten times the threads", build(source, "CROWDED", board, ROOMY), "1", plain);
        scale(table, "ten times the code", build(source, "LARGER", board, ROOMY), "1", plain);
        scale(table, "the long run on four cores", longer, "4", longer);
        return table + footnote();
    }

    private void scale(Table table, String name, String image, String cores, String peer) {
        List<Series> both = measure(
                List.of(launcher, "run", image, "--cores", cores), List.of(launcher, "run", peer), ExitStatus.SUCCESS);
        Series one = both.get(0);
        Series other = both.get(1);
        table.row(
                name,
                Series.figure(one.seconds(), 2),
                Series.figure(other.seconds(), 2),
                Series.figure(one.seconds() / other.seconds(), 2),
                Series.figure(one.mebibytes(), 0),
                Series.figure(other.mebibytes(), 0));
    }

    private List<Series> measure(List<String> first, List<String> second, int status) {
        List<Series> both = Series.inTurn(meter, runs, first, second);
        both.forEach(series -> series.runs().forEach(run -> require(run, status)));
        return both;
    }

    private String footnote() {
        return "Medians of " + runs + " run(s), start-up included.\n";
    }

    private String compare(
            String board, String firstName, List<String> first, String secondName, List<String> second, int status) {
        List<Series> both = measure(first, second, status);
        double one = both.get(0).seconds();
        double other = both.get(1).seconds();
        Table table = new Table();
        table.row("board", firstName + " s", secondName + " s", "ratio");
        table.row(board, Series.figure(one, 2), Series.figure(other, 2), Series.figure(one / other, 3));
        return table + footnote();
    }

    static Path unpack(String name, Path folder) throws IOException {
        try (InputStream in = Objects.requireNonNull(KernelComparison.class.getResourceAsStream(name))) {
            Files.copy(in, folder.resolve(name));
        }
        return folder.resolve(name);
    }

    /** Builds with a macro defined, and gives the image's path. */
    String build(Path source, String macro, String board, String... options) {
        String elf = source.resolveSibling(macro + ".elf").toString();
        List<String> build = new ArrayList<>(List.of(launcher, "build", "--board", board, "-D" + macro));
        Collections.addAll(build, options);
        Collections.addAll(build, "-o", elf, source.toString());
        require(meter.measure(build), ExitStatus.SUCCESS);
        return elf;
    }

    static void require(Measurement run, int status) {
        if (run.status() != status) {
            throw new BadInputException(
                    "a run that was to be measured failed:\n" + run.messages().strip());
        }
    }
}
