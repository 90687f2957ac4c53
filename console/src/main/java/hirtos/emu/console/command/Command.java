package hirtos.emu.console.command;

import hirtos.emu.console.io.Terminal;
import java.util.List;
import org.slf4j.Logger;

/** One verb of the command line. */
interface Command {
    String name();

    /** One line, for the help. */
    String summary();

    /** Declares its options and operands. */
    default void declare(Syntax syntax) {}

    /** Respells any words that the parser would misread. */
    default List<String> normalize(List<String> words) {
        return words;
    }

    /** Gives the exit status. */
    int execute(Arguments arguments, Terminal terminal, Logger log);
}
