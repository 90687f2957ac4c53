package hirtos.emu.console.command;

import hirtos.emu.console.benchmark.ConsoleComparison;
import hirtos.emu.console.benchmark.KernelComparison;
import hirtos.emu.console.benchmark.Meter;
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
import java.util.stream.Stream;
import org.slf4j.Logger;

/** {@code benchmark} with ELF files, {@code --idle BOARD}, {@code --switches BOARD}, {@code --console} or {@code --timing}. */
final class BenchmarkCommand implements Command {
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
        syntax.option("--idle", "BOARD", "Compare an idle simulated minute on this board with a busy one");
        syntax.option("--switches", "BOARD", "Compare a million switches and ten idle minutes with an empty run");
        syntax.flag("--console", "Compare history, a reverse step and 200 scripts with plain runs");
        syntax.flag("--timing", "Compare the cycles of short loops with silicon's and llvm-mca's");
        syntax.option("--runs", "N", "How often to run each. Default: " + DEFAULT_RUNS);
        syntax.option("--timeout", "TIME", "Wall-clock limit for one run. Default: " + Time.format(DEFAULT_TIMEOUT));
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        Optional<String> idle = arguments.text("--idle");
        Optional<String> switches = arguments.text("--switches");
        boolean onKernel = arguments.operands().isEmpty();
        boolean console = arguments.has("--console");
        if (Stream.of(!onKernel, idle.isPresent(), switches.isPresent(), console, arguments.has("--timing"))
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new BadInputException(
                    "benchmark takes either ELF files or --idle BOARD or --switches BOARD or --console or --timing");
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
                if (!onKernel) {
                    return compareWithQemu(arguments, meter, runs, terminal);
                } else if (console) {
                    return terminal.answer(new ConsoleComparison(meter, launcher(), runs, timeout).measure(folder));
                }
                KernelComparison kernel = new KernelComparison(meter, launcher(), runs);
                return terminal.answer(
                        idle.isPresent()
                                ? kernel.idleMinute(idle.get(), folder)
                                : kernel.switches(switches.orElseThrow(), folder));
            } finally {
                delete(folder);
            }
        } catch (IOException e) {
            throw new BadInputException("cannot use a temporary folder: " + e.getMessage(), e);
        }
    }

    private static int compareWithQemu(Arguments arguments, Meter meter, int runs, Terminal terminal) {
        List<Pattern> ignored = arguments.all("--ignore").stream()
                .map(BenchmarkCommand::pattern)
                .toList();
        Map<Path, Processor> files = new LinkedHashMap<>();
        arguments.operands().forEach(name -> files.put(Path.of(name), processorOf(Path.of(name))));
        QemuComparison comparison = new QemuComparison(meter, launcher(), runs, ignored);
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
