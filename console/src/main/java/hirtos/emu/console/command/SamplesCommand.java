package hirtos.emu.console.command;

import hirtos.emu.console.io.Table;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.samples.Sample;
import org.slf4j.Logger;

/** {@code samples}. */
final class SamplesCommand implements Command {
    @Override
    public String name() {
        return "samples";
    }

    @Override
    public String summary() {
        return "List the bundled samples, and the boards that each is built for";
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        Table table = new Table();
        for (Sample sample : Sample.all()) {
            table.row(sample.name(), String.join(", ", sample.boards()), sample.description());
        }
        return terminal.answer(table.toString());
    }
}
