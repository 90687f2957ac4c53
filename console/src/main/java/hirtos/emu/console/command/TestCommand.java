package hirtos.emu.console.command;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.regression.JunitXml;
import hirtos.emu.console.regression.Result;
import hirtos.emu.console.regression.ScriptFinder;
import hirtos.emu.console.regression.Suite;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;

/** {@code test PATH...}. */
final class TestCommand implements Command {
    private static final long USUAL_LIMIT = 10 * Time.SECOND;

    @Override
    public String name() {
        return "test";
    }

    @Override
    public String summary() {
        return "Run .emu scripts as tests";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands("PATH", "1..*", "Scripts, or folders to search for .emu files");
        syntax.option("--junit", "FILE", "Write the results as JUnit XML");
        syntax.option("--shard", "I/N", "Run only the I-th of N equal shares, counting from 1");
        syntax.option("--jobs", "N", "How many scripts run at once. Default: one for each processor");
        syntax.option("--max-time", "TIME", "Simulated time for each command that names none. Default: 10s");
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        List<Path> scripts = ScriptFinder.shard(
                ScriptFinder.find(arguments.operands()),
                arguments.text("--shard").orElse("1/1"));
        int jobs = arguments.count("--jobs").orElse(Runtime.getRuntime().availableProcessors());
        long limit = arguments.time("--max-time").orElse(USUAL_LIMIT);
        Optional<OutputFile> junit = arguments.path("--junit").map(path -> create(path, terminal));
        Suite suite = new Suite(ConsoleLanguage.create(), new Loader(Boards.standard(), log), terminal, limit);
        List<Result> results = suite.run(scripts, jobs);
        junit.ifPresent(file -> {
            file.write(JunitXml.of(results, scripts.subList(results.size(), scripts.size())));
            file.close();
        });
        return suite.conclude(results);
    }

    private static OutputFile create(Path path, Terminal terminal) {
        if (path.toString().toLowerCase(Locale.ROOT).endsWith(".emu")) {
            throw new BadInputException("--junit: " + path + " is a script; name the XML file to write");
        }
        return OutputFile.create("--junit", path, "", terminal);
    }
}
