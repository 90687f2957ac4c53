package hirtos.emu.console.command;

import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.core.machine.Board;
import java.util.List;
import org.slf4j.Logger;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** {@code completion}. */
final class CompletionCommand implements Command {
    private static final String PROGRAM = "hirtos-emu";

    @Override
    public String name() {
        return "completion";
    }

    @Override
    public String summary() {
        return "Print a script that gives bash and zsh completion of commands, options and boards";
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        List<String> boards = Boards.standard().all().stream().map(Board::name).toList();
        CommandSpec all = CommandSpec.create().name(PROGRAM);
        for (Command command : Cli.commands()) {
            CommandSpec spec = new Syntax(command).completing("--board", boards);
            all.addSubcommand(command.name(), spec.name(command.name()));
        }
        return terminal.answer(AutoComplete.bash(PROGRAM, new CommandLine(all)));
    }
}
