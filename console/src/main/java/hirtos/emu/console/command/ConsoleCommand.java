package hirtos.emu.console.command;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.prompt.Prompt;
import hirtos.emu.console.shell.Failure;
import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Script;
import hirtos.emu.console.shell.Session;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import hirtos.emu.core.time.Time;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;

/** {@code console [IMAGE]}. */
final class ConsoleCommand implements Command {
    @Override
    public String name() {
        return "console";
    }

    @Override
    public String summary() {
        return "Run and debug firmware at a prompt, or from a script";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands(
                "IMAGE", "0..1", "What to load first, as for 'run'. Without it, the options apply to each 'load'");
        syntax.option("--script", "FILE", "Take the commands from this file, and not from standard input");
        ConsoleLanguage.declareLoadOptions(syntax);
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        Language language = ConsoleLanguage.create(
                Optional.of(arguments).filter(given -> given.operands().isEmpty()));
        Optional<Script> script = arguments.path("--script").map(file -> new Script(file, language));
        try (Session session = new Session(language, terminal, new Loader(Boards.standard(), log), Time.HORIZON)) {
            int status = ExitStatus.SUCCESS;
            script.ifPresent(session::prepareFor);
            arguments.operands().forEach(image -> session.load(ConsoleLanguage.setup(image, arguments)));
            try {
                if (script.isPresent()) {
                    script.get().perform(session);
                } else if (terminal.interactive().getAsBoolean()) {
                    Prompt.open(session);
                } else {
                    readPipe(session);
                }
            } catch (Failure e) {
                terminal.say(String.valueOf(e.getMessage()));
                status = ExitStatus.FAILURE;
            }
            return terminal.interruption()
                    .getNow(session.outputFailure().map(terminal::outputFailed).orElse(status));
        }
    }

    /** Each line is performed as it arrives, so that another program can hold a conversation. */
    private static void readPipe(Session session) {
        try {
            BufferedReader in = TextFiles.reader(session.terminal().in());
            for (int number = 1; !session.isOver(); number++) {
                String text = TextFiles.line(in);
                if (text == null) {
                    return;
                }
                Script.perform(
                        "<stdin>:" + number,
                        on -> on.language().parse(text, Path.of("")).ifPresent(action -> action.perform(on)),
                        session);
            }
        } catch (IOException e) {
            throw new BadInputException("cannot read standard input: " + e.getMessage(), e);
        }
    }
}
