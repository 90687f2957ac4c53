package hirtos.emu.console.command;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Table;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Heap;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.helpers.NOPLogger;

/** Chooses the command, and turns whatever goes wrong into a message and an exit status. */
public final class Cli {
    private final List<Command> commands = commands();
    private final Terminal terminal;
    private Logger log = NOPLogger.NOP_LOGGER;

    public Cli(Terminal terminal) {
        this.terminal = terminal;
    }

    static List<Command> commands() {
        return List.of(
                new RunCommand(),
                new ConsoleCommand(),
                new TestCommand(),
                new ExploreCommand(),
                new BuildCommand(),
                new NewCommand(),
                new BoardsCommand(),
                new SamplesCommand(),
                new BenchmarkCommand(),
                new CompletionCommand());
    }

    /** Gives the exit status. */
    public int execute(String... words) {
        try {
            return dispatch(List.of(words));
        } catch (BadInputException | InvalidPathException e) {
            log.debug("Refused", e);
            terminal.say(String.valueOf(e.getMessage()));
            // Ctrl-C also reaches a compiler or QEMU, whose failure is then not the input's fault.
            return terminal.interruption().getNow(ExitStatus.BAD_INPUT);
        } catch (OutOfMemoryError e) {
            log.debug("Out of memory", e);
            terminal.say("out of memory; " + Heap.REMEDY);
            return ExitStatus.BAD_INPUT;
        } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
            log.error("Internal error", e);
            terminal.say("internal error: " + e + "; please report it, with the output of --verbose");
            return ExitStatus.INTERNAL_ERROR;
        }
    }

    private int dispatch(List<String> words) {
        if (words.isEmpty()) {
            throw new BadInputException("name a command; try 'hirtos-emu run hello', or see 'hirtos-emu --help'");
        }
        List<String> rest = words.subList(1, words.size());
        return switch (words.get(0)) {
            case "-h", Syntax.HELP, "help" -> terminal.answer(rest.isEmpty() ? help() : help(rest.get(0)));
            case "-V", "--version" -> terminal.answer("hirtos-emu " + version() + "\n");
            default -> execute(command(words.get(0)), rest);
        };
    }

    private int execute(Command command, List<String> words) {
        Syntax syntax = new Syntax(command);
        Arguments arguments = syntax.parse(command.normalize(words));
        if (arguments.has(Syntax.HELP)) {
            return terminal.answer(syntax.help());
        }
        if (arguments.has(Syntax.VERBOSE)) {
            log = VerboseLog.to(terminal.err());
        }
        return command.execute(arguments, terminal, log);
    }

    private Command command(String name) {
        for (Command command : commands) {
            if (command.name().equals(name)) {
                return command;
            }
        }
        List<String> names = commands.stream().map(Command::name).toList();
        throw new BadInputException("'" + name + "' is not a command; start with one of " + String.join(", ", names));
    }

    private String help(String name) {
        return new Syntax(command(name)).help();
    }

    private String help() {
        Table table = new Table();
        commands.forEach(command -> table.row("  " + command.name(), command.summary()));
        return "Usage: hirtos-emu COMMAND [OPTIONS]\n"
                + "A deterministic, cycle-approximate, RTOS-aware firmware emulator.\n\n"
                + table
                + "\n'hirtos-emu COMMAND --help' lists a command's options, and 'hirtos-emu --version' gives the"
                + " version.\nTo begin: hirtos-emu run hello\n";
    }

    private static String version() {
        try (InputStream in = Objects.requireNonNull(Cli.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
