package hirtos.emu.console.benchmark;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.image.Processor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Runs ELF files here and on QEMU, checks that the two agree, and tabulates our cost over QEMU's. */
public final class QemuComparison {
    private final Meter meter;
    private final String launcher;
    private final int runs;
    private final List<Pattern> ignored;
    private final Table table = new Table();
    private final List<Double> timeRatios = new ArrayList<>();
    private final List<Double> memoryRatios = new ArrayList<>();

    /** Lines in which one of {@code ignored} is found may differ. */
    public QemuComparison(Meter meter, String launcher, int runs, List<Pattern> ignored) {
        this.meter = meter;
        this.launcher = launcher;
        this.runs = runs;
        this.ignored = ignored;
        table.row("image", "ours s", "QEMU s", "time ratio", "ours MiB", "QEMU MiB", "memory ratio", "output");
    }

    /** Measures one file, and gives the first disagreement. A file with one stays out of the means. */
    public Optional<String> add(Path elf, Processor processor) {
        String file = elf.toAbsolutePath().toString();
        List<Series> both = Series.inTurn(meter, runs, List.of(launcher, "run", file), qemu(processor, file));
        Series ours = both.get(0);
        Series theirs = both.get(1);
        Optional<String> difference = IntStream.range(0, runs)
                .mapToObj(i -> difference(ours.runs().get(i), theirs.runs().get(i)))
                .flatMap(Optional::stream)
                .findFirst();
        double time = ours.seconds() / theirs.seconds();
        double memory = ours.mebibytes() / theirs.mebibytes();
        if (difference.isEmpty()) {
            timeRatios.add(time);
            memoryRatios.add(memory);
        }
        table.row(
                String.valueOf(elf.getFileName()),
                Series.figure(ours.seconds(), 2),
                Series.figure(theirs.seconds(), 2),
                Series.figure(time, 2),
                Series.figure(ours.mebibytes(), 0),
                Series.figure(theirs.mebibytes(), 0),
                Series.figure(memory, 2),
                difference.isEmpty() ? "agrees" : "DIFFERS");
        return difference;
    }

    /** Ends the table and gives it. */
    public String finish() {
        if (!timeRatios.isEmpty()) {
            table.row("geometric mean", "", "", mean(timeRatios), "", "", mean(memoryRatios));
        }
        return table + "Medians of " + runs + " run(s). A ratio is ours over QEMU's, so lower is better.\n";
    }

    private static List<String> qemu(Processor processor, String file) {
        String machine = switch (processor) {
            case RISCV -> "qemu-system-riscv32 -M virt -bios none";
            case ARM -> "qemu-system-arm -M virt -cpu max -nic none";
        };
        List<String> command = new ArrayList<>(List.of(machine.split(" ", -1)));
        // As -nographic -semihosting, except that the semihosting console joins the UART on standard output.
        Collections.addAll(command, "-display", "none", "-monitor", "none", "-chardev", "stdio,id=out,mux=on");
        Collections.addAll(command, "-serial", "chardev:out", "-semihosting-config", "enable=on,chardev=out");
        Collections.addAll(command, "-kernel", file);
        return command;
    }

    private Optional<String> difference(Measurement ours, Measurement theirs) {
        if (ours.status() != theirs.status()) {
            String statuses = "exit status " + ours.status() + " here, but " + theirs.status() + " on QEMU";
            return Optional.of((statuses + "\n" + ours.messages() + theirs.messages()).strip());
        }
        List<String> here = lines(ours);
        List<String> there = lines(theirs);
        int at = Arrays.mismatch(here.toArray(), there.toArray());
        return at < 0
                ? Optional.empty()
                : Optional.of("the outputs differ (see --ignore)\n  here: " + line(here, at) + "\n  QEMU: "
                        + line(there, at));
    }

    private List<String> lines(Measurement run) {
        return run.output()
                .lines()
                .filter(line -> ignored.stream()
                        .noneMatch(pattern -> pattern.matcher(line).find()))
                .toList();
    }

    private static String line(List<String> lines, int index) {
        return index < lines.size() ? lines.get(index) : "(nothing more)";
    }

    private static String mean(List<Double> ratios) {
        return Series.figure(
                Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow()), 2);
    }
}
