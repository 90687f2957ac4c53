package hirtos.emu.console.command;

import hirtos.emu.console.shell.BoardVerbs;
import hirtos.emu.console.shell.BreakVerbs;
import hirtos.emu.console.shell.ConsoleVerbs;
import hirtos.emu.console.shell.FrameVerbs;
import hirtos.emu.console.shell.KernelVerbs;
import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Line;
import hirtos.emu.console.shell.LookVerbs;
import hirtos.emu.console.shell.RunVerbs;
import hirtos.emu.console.shell.Setup;
import hirtos.emu.console.shell.StepVerbs;
import hirtos.emu.console.shell.TraceVerbs;
import hirtos.emu.core.BadInputException;
import hirtos.emu.samples.Sample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Puts the language together. Its {@code load} has the options of the command line. */
public final class ConsoleLanguage {
    private ConsoleLanguage() {}

    public static Language create() {
        return create(Optional.empty());
    }

    /** {@code defaults} has options for each {@code load} that does not give them itself. */
    static Language create(Optional<Arguments> defaults) {
        Language language = new Language().add("Running", RunVerbs.all(line -> load(line, defaults)));
        language.add("Stopping", BreakVerbs.all()).add("Stepping", StepVerbs.all());
        language.add("Looking", LookVerbs.all()).add("Looking", FrameVerbs.all());
        language.add("Kernels and partitions", KernelVerbs.all());
        return language.add("The board", BoardVerbs.all())
                .add("Traces", TraceVerbs.all())
                .add("The console", ConsoleVerbs.all());
    }

    static void declareLoadOptions(Syntax syntax) {
        MachineOptions.declare(syntax);
        RunOptions.declare(syntax);
        RunCommand.declareStats(syntax);
        TraceOptions.declare(syntax);
    }

    static Setup setup(String image, Arguments arguments) {
        return new Setup(
                MachineOptions.read(image, arguments),
                RunOptions.read(arguments),
                arguments.path("--stats"),
                (machine, terminal) -> {
                    RunOptions.applySchedule(arguments, machine);
                    return TraceOptions.start(arguments, machine, image, terminal);
                });
    }

    private static Setup load(Line line, Optional<Arguments> defaults) {
        Syntax syntax = new Syntax(new RunCommand());
        Arguments arguments = syntax.parse(line.words()).inScript(line.folder(), defaults);
        if (arguments.has(Syntax.HELP)) {
            throw new BadInputException(Syntax.HELP + " is only for the command line");
        }
        String name = arguments.operands().get(0);
        Path file = line.folder().resolve(name);
        return setup(Sample.named(name).isPresent() && !Files.isRegularFile(file) ? name : file.toString(), arguments);
    }
}
