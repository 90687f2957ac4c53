package hirtos.emu.console.benchmark;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Compares the cost of a simulated minute in which a HiRTOS thread sleeps with one in which it computes. */
public final class IdleComparison {
    private static final String SOURCE = "minute.c";

    private final Meter meter;
    private final String launcher;
    private final int runs;

    public IdleComparison(Meter meter, String launcher, int runs) {
        this.meter = meter;
        this.launcher = launcher;
        this.runs = runs;
    }

    /** Builds the two guests in {@code folder}, and gives the table. */
    public String compare(String board, Path folder) throws IOException {
        try (InputStream in = Objects.requireNonNull(IdleComparison.class.getResourceAsStream(SOURCE))) {
            Files.copy(in, folder.resolve(SOURCE));
        }
        List<Series> both = Series.inTurn(meter, runs, minute("IDLE", board, folder), minute("BUSY", board, folder));
        both.forEach(series -> series.runs().forEach(run -> require(run, ExitStatus.OUT_OF_TIME)));
        double idle = both.get(0).seconds();
        double busy = both.get(1).seconds();
        Table table = new Table();
        table.row("board", "idle minute s", "busy minute s", "ratio");
        table.row(board, Series.figure(idle, 2), Series.figure(busy, 2), Series.figure(idle / busy, 3));
        return table + "Medians of " + runs + " run(s), start-up included.\n";
    }

    /** Builds one guest, and gives the command that runs it for a minute. */
    private List<String> minute(String kind, String board, Path folder) {
        String elf = folder.resolve(kind + ".elf").toString();
        String source = folder.resolve(SOURCE).toString();
        List<String> build = List.of(launcher, "build", "--board", board, "-D" + kind, "-o", elf, source);
        require(meter.measure(build), ExitStatus.SUCCESS);
        return List.of(launcher, "run", elf, "--max-time", "60s");
    }

    private static void require(Measurement run, int status) {
        if (run.status() != status) {
            throw new BadInputException(
                    "cannot measure a minute:\n" + run.messages().strip());
        }
    }
}
