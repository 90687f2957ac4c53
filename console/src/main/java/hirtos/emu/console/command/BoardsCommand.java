package hirtos.emu.console.command;

import hirtos.emu.console.io.Table;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import org.slf4j.Logger;

/** {@code boards}. */
final class BoardsCommand implements Command {
    @Override
    public String name() {
        return "boards";
    }

    @Override
    public String summary() {
        return "List the boards";
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        Table table = new Table();
        Boards.standard().all().forEach(board -> table.row(board.name(), board.description()));
        return terminal.answer(table.toString());
    }
}
