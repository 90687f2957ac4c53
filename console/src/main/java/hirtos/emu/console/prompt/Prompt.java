package hirtos.emu.console.prompt;

import hirtos.emu.console.shell.Failure;
import hirtos.emu.console.shell.Session;
import hirtos.emu.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;

/** Reads commands with editing, history and completion. No mistake and no Ctrl-C ends it. */
public final class Prompt {
    private static final int HISTORY_LINES = 1000;
    private static final int USUAL_COLUMNS = 80;
    private static final int USUAL_ROWS = 24;

    private final Session session;
    private final Terminal terminal;
    private final LineReader reader;
    private final boolean colour;

    Prompt(Session session, Terminal terminal, Path history, boolean colour) {
        this.session = session;
        this.terminal = terminal;
        this.colour = colour;
        if (terminal.getWidth() == 0) {
            // A container's or a serial line's terminal may not know its size, and JLine would draw nothing in it.
            terminal.setSize(new Size(USUAL_COLUMNS, USUAL_ROWS));
        }
        LineReaderBuilder builder = LineReaderBuilder.builder()
                .terminal(terminal)
                .appName("hirtos-emu")
                // Backslashes and exclamation marks belong to the language.
                .parser(new DefaultParser().escapeChars(null))
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.HISTORY_TIMESTAMPED, false)
                .completer(new Completion(session))
                .variable(LineReader.HISTORY_FILE_SIZE, HISTORY_LINES);
        if (Files.isWritable(Files.exists(history) ? history : history.resolveSibling("."))) {
            builder.variable(LineReader.HISTORY_FILE, history);
        }
        reader = builder.build();
    }

    /** Converses on the process's own terminal. */
    public static void open(Session session) {
        String home = Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
        boolean colour =
                Objects.requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty();
        try (Terminal terminal =
                TerminalBuilder.builder().system(true).dumb(true).ffm(false).build()) {
            new Prompt(session, terminal, Path.of(home, ".hirtos-emu_history"), colour).converse();
        } catch (IOException e) {
            throw new BadInputException("cannot use the terminal: " + e.getMessage(), e);
        }
    }

    void converse() {
        terminal.handle(Terminal.Signal.INT, signal -> session.setInterrupted(true));
        session.useKeyboard(() -> new RawKeyboard(terminal));
        session.answer("'help' lists the commands, Tab completes, Ctrl-C stops the guest, and 'quit' leaves.");
        while (!session.isOver()) {
            try {
                String line = reader.readLine(paint("(emu) ", AttributedStyle.CYAN));
                session.setInterrupted(false);
                line.lines().forEach(this::perform);
            } catch (UserInterruptException e) {
                session.answer("The guest is not running. 'quit' or Ctrl-D leaves.");
            } catch (EndOfFileException e) {
                return;
            } catch (Failure | BadInputException e) {
                session.answer(paint(String.valueOf(e.getMessage()), AttributedStyle.RED));
            }
        }
    }

    private void perform(String line) {
        session.language().parse(line, Path.of("")).ifPresent(action -> action.perform(session));
        // The prompt would overwrite a line that the guest has left unfinished.
        session.answer("");
    }

    private String paint(String text, int hue) {
        return colour ? new AttributedString(text, AttributedStyle.DEFAULT.foreground(hue)).toAnsi(terminal) : text;
    }
}
