package hirtos.emu.console.command;

import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Session;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

/** A session to type at. */
abstract class AtTheConsole {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Language language = ConsoleLanguage.create();
    final Session session = new Session(
            language,
            new Terminal(
                    InputStream.nullInputStream(),
                    out,
                    new PrintStream(out, true, StandardCharsets.UTF_8),
                    new CompletableFuture<>()),
            new Loader(Boards.standard(), NOPLogger.NOP_LOGGER),
            10 * Time.SECOND);

    @TempDir
    Path folder;

    /** Gives all that the lines printed. */
    String type(String... lines) {
        out.reset();
        for (String line : lines) {
            language.parse(line, folder).orElseThrow().perform(session);
        }
        return out.toString(StandardCharsets.UTF_8);
    }

    Snapshot state() {
        return Snapshot.of(session.machine());
    }

    List<Long> cycles() {
        return session.machine().cores().stream().map(core -> core.cycles).toList();
    }
}
