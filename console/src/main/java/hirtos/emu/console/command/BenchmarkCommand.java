package hirtos.emu.console.command;

import hirtos.emu.console.benchmark.ConsoleComparison;
import hirtos.emu.console.benchmark.KernelComparison;
import hirtos.emu.console.benchmark.Meter;
import hirtos.emu.console.benchmark.OverheadComparison;
import hirtos.emu.console.benchmark.ProcessMeter;
import hirtos.emu.console.benchmark.QemuComparison;
import hirtos.emu.console.benchmark.TimingComparison;
import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.port.boot.Hirtos;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.slf4j.Logger;

/** {@code benchmark} with ELF files, or with the option for one of its own comparisons. */
final class BenchmarkCommand implements Command {
    private static final List<String> KINDS =
            List.of("--overheads", "--idle", "--switches", "--scaling", "--console", "--timing");
    private static final int DEFAULT_RUNS = 3;
    private static final long DEFAULT_TIMEOUT = 600 * Time.SECOND;

    @Override
    public String name() {
        return "benchmark";
    }

    @Override
    public String summary() {
        return "Compare time and memory with QEMU's, or cycle counts with their references";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands("ELF", "0..*", "Bare-metal programs for QEMU's virt machine, which end by themselves");
        syntax.repeatableOption("--ignore", "REGEX", "Leave lines with a match out of the comparison of outputs");
        syntax.flag("--overheads", "Compare start-up, memory and the cost of small protection regions with QEMU's");
        syntax.option(
                "--scaling", "BOARD", "Compare a run with ten times its length, threads and code, and on four cores");
        syntax.option("--idle", "BOARD", "Compare an idle simulated minute on this board with a busy one");
        syntax.option("--switches", "BOARD", "Compare a million switches and ten idle minutes with an empty run");
        syntax.flag("--console", "Compare history, a reverse step and 200 scripts with plain runs");
        syntax.flag("--timing", "Compare the cycles of short loops with silicon's and llvm-mca's");
        syntax.option("--runs", "N", "How often to run each. Default: " + DEFAULT_RUNS);
        syntax.option("--timeout", "TIME", "Wall-clock limit for one run. Default: " + Time.format(DEFAULT_TIMEOUT));
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        if (KINDS.stream().filter(arguments::has).count()
                != (arguments.operands().isEmpty() ? 1 : 0)) {
            throw new BadInputException("benchmark takes either ELF files or one of " + String.join(", ", KINDS));
        } else if (arguments.has("--timing")) {
            return terminal.answer(TimingComparison.measureAll(Boards.standard()::named).stream()
                    .map(TimingComparison::table)
                    .collect(Collectors.joining("\n")));
        }
        int runs = arguments.count("--runs").orElse(DEFAULT_RUNS);
        Duration timeout = Duration.ofNanos(arguments.time("--timeout").orElse(DEFAULT_TIMEOUT) / Time.NANOSECOND);
        try {
            Path folder = Files.createTempDirectory("hirtos-benchmark");
            try {
                Meter processes = new ProcessMeter(folder, timeout, terminal.interruption());
                Meter meter = command -> {
                    log.debug("Measuring {}", String.join(" ", command));
                    return processes.measure(command);
                };
                return compare(arguments, meter, runs, timeout, folder, terminal);
            } finally {
                delete(folder);
            }
        } catch (IOException e) {
            throw new BadInputException("cannot use a temporary folder: " + e.getMessage(), e);
        }
    }

    private static int compare(
            Arguments arguments, Meter meter, int runs, Duration timeout, Path folder, Terminal terminal)
            throws IOException {
        List<Pattern> ignored = arguments.all("--ignore").stream()
                .map(BenchmarkCommand::pattern)
                .toList();
        if (!arguments.operands().isEmpty()) {
            Map<Path, Processor> files = new LinkedHashMap<>();
            arguments.operands().forEach(name -> files.put(Path.of(name), processorOf(Path.of(name))));
            return compareWithQemu(files, new QemuComparison(meter, launcher(), runs, ignored), terminal);
        } else if (arguments.has("--overheads")) {
            OverheadComparison overheads = new OverheadComparison(meter, folder);
            int status = compareWithQemu(
                    overheads.programs(), new QemuComparison(meter, launcher(), runs, ignored), terminal);
            return Math.max(status, terminal.answer(overheads.hello(launcher())));
        } else if (arguments.has("--console")) {
            return terminal.answer(new ConsoleComparison(meter, launcher(), runs, timeout).measure(folder));
        }
        KernelComparison kernel = new KernelComparison(meter, launcher(), runs);
        if (arguments.has("--idle")) {
            return terminal.answer(kernel.idleMinute(arguments.text("--idle").orElseThrow(), folder));
        } else if (arguments.has("--scaling")) {
            return terminal.answer(kernel.scaling(arguments.text("--scaling").orElseThrow(), folder));
        }
        return terminal.answer(kernel.switches(arguments.text("--switches").orElseThrow(), folder));
    }

    private static int compareWithQemu(Map<Path, Processor> files, QemuComparison comparison, Terminal terminal) {
        boolean agreed = true;
        for (Map.Entry<Path, Processor> file : files.entrySet()) {
            Optional<String> difference = comparison.add(file.getKey(), file.getValue());
            difference.ifPresent(text -> terminal.say(file.getKey() + ": " + text));
            agreed &= difference.isEmpty();
        }
        int status = terminal.answer(comparison.finish());
        return agreed ? status : ExitStatus.FAILURE;
    }

    private static Processor processorOf(Path file) {
        Image image = Image.read(file);
        if (Hirtos.describe(image).isPresent()) {
            throw new BadInputException(
                    file + ": needs the HiRTOS kernel, which QEMU lacks; give a bare-metal program");
        }
        return image.processor().orElseThrow(() -> new BadInputException(file + ": not an ELF file"));
    }

    private static Pattern pattern(String regex) {
        try {
            return Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new BadInputException("--ignore: '" + regex + "' is not a regex: " + e.getDescription(), e);
        }
    }

    private static String launcher() {
        String launcher = System.getProperty("hirtos.launcher");
        if (launcher == null) {
            throw new BadInputException("benchmark measures the launcher, so start it as ./hirtos-emu benchmark");
        }
        return launcher;
    }

    private static void delete(Path folder) throws IOException {
        try (var files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }
}
