package hirtos.emu.console.benchmark;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Compares the console and the test runner with plain runs of the same firmware. */
public final class ConsoleComparison {
    private static final String BOARD = "rv32-virt";
    private static final int SCRIPTS = 200;

    private final Meter meter;
    private final String launcher;
    private final int runs;
    private final Duration timeout;
    private final Table table = new Table();

    public ConsoleComparison(Meter meter, String launcher, int runs, Duration timeout) {
        this.meter = meter;
        this.launcher = launcher;
        this.runs = runs;
        this.timeout = timeout;
    }

    /** Builds in {@code folder}. */
    public String measure(Path folder) throws IOException {
        KernelComparison builder = new KernelComparison(meter, launcher, runs);
        Path source = KernelComparison.unpack("minute.c", folder);
        table.row("what", "s", "beside", "s", "ratio");
        for (String load : List.of("busy", "idle")) {
            minute(load, builder.build(source, load.toUpperCase(Locale.ROOT), BOARD), folder);
        }
        scripts(folder);
        return table + "Medians of " + runs + " run(s), but for the separate runs. Only the reverse step leaves"
                + " start-up out.\n";
    }

    private void minute(String load, String image, Path folder) throws IOException {
        Path script = Files.writeString(folder.resolve("minute"), "run 60s\nassert $nanos >= 60000000000\n");
        List<Series> both = Series.inTurn(
                meter,
                runs,
                List.of(launcher, "console", image, "--script", script.toString()),
                List.of(launcher, "run", image, "--max-time", "60s"));
        row(
                load + " minute with history",
                seconds(both.get(0), ExitStatus.SUCCESS),
                "run",
                seconds(both.get(1), ExitStatus.OUT_OF_TIME));
        Meter mixed = command -> command.contains("console") ? reverseStep(command) : meter.measure(command);
        both = Series.inTurn(mixed, runs, List.of(launcher, "console", image), List.of(launcher, "run", "hello"));
        row(
                "reverse step after it",
                seconds(both.get(0), ExitStatus.SUCCESS),
                "run hello",
                seconds(both.get(1), ExitStatus.SUCCESS));
    }

    /** Holds a conversation with a console, and times only the answer to its first {@code reverse-step}. */
    private Measurement reverseStep(List<String> command) {
        try {
            Process console =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            CompletableFuture.delayedExecutor(timeout.toMillis(), TimeUnit.MILLISECONDS)
                    .execute(console::destroyForcibly);
            try (Writer in = console.outputWriter(StandardCharsets.UTF_8);
                    BufferedReader out = console.inputReader(StandardCharsets.UTF_8)) {
                ask("run 60s\nset $before = $instructions", in, out);
                long start = System.nanoTime();
                ask("reverse-step\nassert $instructions == $before - 1", in, out);
                return new Measurement(ExitStatus.SUCCESS, "", "", (System.nanoTime() - start) / 1e9, 0);
            } finally {
                console.destroyForcibly();
            }
        } catch (IOException e) {
            throw new BadInputException("cannot measure the console: " + e.getMessage(), e);
        }
    }

    private static void ask(String lines, Writer in, BufferedReader out) throws IOException {
        in.write(lines + "\necho \"answered\"\n");
        in.flush();
        String last = "";
        for (String line = out.readLine(); !"answered".equals(line); line = out.readLine()) {
            if (line == null) {
                throw new IOException("it ended early; " + last);
            }
            last = line;
        }
    }

    private void scripts(Path folder) throws IOException {
        double apart = 0;
        for (int i = 0; i < SCRIPTS; i++) {
            Files.writeString(folder.resolve(i + ".emu"), "load hello\ncontinue\nassert $exit == 0\n");
            Measurement run = meter.measure(List.of(launcher, "run", "hello"));
            KernelComparison.require(run, ExitStatus.SUCCESS);
            apart += run.seconds();
        }
        Series together = new Series(Stream.generate(() -> meter.measure(List.of(launcher, "test", folder.toString())))
                .limit(runs)
                .toList());
        row(SCRIPTS + " scripts of hello", seconds(together, ExitStatus.SUCCESS), SCRIPTS + " separate runs", apart);
    }

    private static double seconds(Series series, int status) {
        series.runs().forEach(run -> KernelComparison.require(run, status));
        return series.seconds();
    }

    private void row(String what, double seconds, String peer, double peerSeconds) {
        table.row(
                what,
                Series.figure(seconds, 2),
                peer,
                Series.figure(peerSeconds, 2),
                Series.figure(seconds / peerSeconds, 3));
    }
}
