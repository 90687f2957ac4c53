package hirtos.emu.console.command;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.trace.TraceFilter;
import hirtos.emu.console.trace.Traces;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.machine.Machine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The options that record a run in files. */
final class TraceOptions {
    private static final String TEXT = "--trace-text";
    private static final List<String> FILES = List.of("--trace", TEXT, "--timing", "--coverage", "--profile");
    private static final List<String> FILTERS =
            List.of("--trace-events", "--trace-core", "--trace-thread", "--trace-function");

    private TraceOptions() {}

    static void declare(Syntax syntax) {
        syntax.option("--trace", "FILE.json", "Write a timeline that Perfetto opens");
        syntax.option("--timeline", "TIME", "Draw this much of the end of the run on standard error");
        syntax.option("--timing", "FILE", "Write the latency and response time of each thread and interrupt");
        syntax.option("--coverage", "FILE.info", "Write line, function and branch coverage as LCOV");
        syntax.option("--profile", "FILE", "Write cycles by call stack, for a flame graph");
        syntax.option(TEXT, "FILE", "Write a line for each event; - is standard error, here and for any report");
        syntax.option(
                "--trace-events",
                "KINDS",
                "Any of instructions, calls, mmio, interrupts and kernel, or all; by default the last three");
        syntax.option("--trace-core", "N", "Keep the text trace to one core");
        syntax.option("--trace-thread", "NAME", "Keep the text trace to one thread, handler or partition");
        syntax.option("--trace-function", "NAME", "Keep the text trace to one function and what it calls");
    }

    /** Starts what the options ask for. It is empty, and the machine pays nothing, if they ask for nothing. */
    static Optional<Traces> start(Arguments arguments, Machine machine, String image, Terminal terminal) {
        for (String filter : FILTERS) {
            if (arguments.has(filter) && !arguments.has(TEXT)) {
                throw new BadInputException(filter + " chooses what goes into a text trace; add " + TEXT + " FILE");
            }
        }
        boolean wanted = arguments.has("--timeline");
        for (String option : FILES) {
            wanted |= arguments.has(option);
        }
        return wanted ? Optional.of(startAll(arguments, machine, image, terminal)) : Optional.empty();
    }

    private static Traces startAll(Arguments arguments, Machine machine, String image, Terminal terminal) {
        requireDistinctFiles(arguments);
        TraceFilter filter = TraceFilter.parse(
                arguments.text("--trace-events").orElse(TraceFilter.USUAL_KINDS),
                arguments.text("--trace-core"),
                arguments.text("--trace-thread"),
                arguments.text("--trace-function"));
        List<OutputFile> opened = new ArrayList<>();
        Function<String, Optional<OutputFile>> open =
                option -> arguments.path(option).map(path -> {
                    opened.add(OutputFile.create(option, path, image, terminal).ending(terminal));
                    return opened.get(opened.size() - 1);
                });
        Traces traces = new Traces(machine);
        try {
            if (arguments.has(TEXT)) {
                traces.writeText(filter, () -> open.apply(TEXT).orElseThrow());
            }
            arguments.time("--timeline").ifPresent(length -> {
                traces.keepTimeline();
                traces.writeAtEnd(() -> traces.drawTimeline(length), OutputFile.to(terminal.err()::print));
            });
            open.apply("--coverage").ifPresent(traces::writeCoverage);
            open.apply("--trace").ifPresent(traces::writeTimeline);
            open.apply("--profile").ifPresent(traces::writeProfile);
            open.apply("--timing").ifPresent(traces::writeTiming);
        } catch (BadInputException e) {
            opened.forEach(OutputFile::discard);
            throw e;
        }
        return traces;
    }

    private static void requireDistinctFiles(Arguments arguments) {
        Map<Path, String> owners = new HashMap<>();
        Stream.concat(Stream.of("--stats"), FILES.stream())
                .forEach(option -> arguments
                        .path(option)
                        .filter(path -> !path.startsWith("/dev") && !OutputFile.isStandardError(path))
                        .ifPresent(path -> {
                            String other = owners.put(path.toAbsolutePath().normalize(), option);
                            if (other != null) {
                                throw new BadInputException(
                                        other + " and " + option + " both name " + path + "; give each a file");
                            }
                        }));
    }
}
