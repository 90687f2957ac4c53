package hirtos.emu.console.prompt;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.ConsoleLanguage;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.shell.Session;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.impl.LineDisciplineTerminal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

/** Types at the prompt through a terminal's line discipline. The time-out only ends a test that would hang. */
@Timeout(120)
class PromptTest {
    private static final String CTRL_C = "\003";
    private static final String UP = "\033OA";

    @TempDir
    Path folder;

    private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
    private LineDisciplineTerminal terminal;
    private CompletableFuture<Void> conversation;
    private int seen;

    @BeforeEach
    void open() throws IOException {
        terminal = new LineDisciplineTerminal("test", "xterm", screen, StandardCharsets.UTF_8);
        // The worst case: a terminal that does not know its size.
        terminal.setSize(new Size(0, 0));
        Attributes attributes = terminal.getAttributes();
        attributes.setLocalFlag(Attributes.LocalFlag.ISIG, true);
        attributes.setControlChar(Attributes.ControlChar.VINTR, CTRL_C.charAt(0));
        terminal.setAttributes(attributes);
        Terminal streams = new Terminal(
                InputStream.nullInputStream(),
                screen,
                new PrintStream(screen, true, StandardCharsets.UTF_8),
                new CompletableFuture<>());
        Session session = new Session(
                ConsoleLanguage.create(), streams, new Loader(Boards.standard(), NOPLogger.NOP_LOGGER), Time.HORIZON);
        Prompt prompt = new Prompt(session, terminal, folder.resolve("history"), true);
        conversation = CompletableFuture.runAsync(prompt::converse, work -> new Thread(work).start());
    }

    @AfterEach
    void quit() throws IOException {
        command("quit\r");
        conversation.join();
        terminal.close();
    }

    private void command(String keys) throws IOException {
        // The line editor turns bracketed paste on each time that it starts to read.
        await("\033[?2004h");
        type(keys);
    }

    private void type(String keys) throws IOException {
        terminal.processInputBytes(keys.getBytes(StandardCharsets.UTF_8));
    }

    private void await(String text) {
        while (screen.toString(StandardCharsets.UTF_8).indexOf(text, seen) < 0) {
            assertThat(conversation.isDone() || Thread.currentThread().isInterrupted())
                    .as("gave up waiting for %s in %s", text, screen)
                    .isFalse();
            LockSupport.parkNanos(1_000_000);
        }
        seen = screen.toString(StandardCharsets.UTF_8).indexOf(text, seen) + text.length();
    }

    @Test
    void tabCompletesCommandsSamplesSymbolsAndRegisters() throws IOException {
        command("loa\tshel\t\r");
        await("(emu) ");
        command("run 250ms\r");
        command("print 1000+counte\t\r");
        await("1002");
        command("print 7777+$zer\t+1\r");
        await("7778");
    }

    @Test
    void aTypoGetsASuggestionInRedAndThePromptGoesOn() throws IOException {
        command("hlep\r");
        await("\033[31m'hlep' is not a command; did you mean help?");
        command("help send\r");
        await("Example: send");
    }

    @Test
    void ctrlCStopsTheGuestAndNeverTheConsole() throws IOException {
        command("load shell\r");
        command("continue\r");
        await("The shell is ready");
        type(CTRL_C);
        await("interrupted at");
        command("half a line" + CTRL_C);
        await("The guest is not running");
    }

    @Test
    void theKeyboardReachesTheUart() throws IOException {
        command("load shell\r");
        command("uart\r");
        await("The shell is ready");
        type("help\r");
        await("Commands: help");
        type(CTRL_C);
        await("interrupted at");
    }

    @Test
    void historyOutlivesThePromptAndKeepsBackslashes() throws IOException {
        command("echo \"a!\\x41\"\r");
        await("a!A");
        quit();
        open();
        command(UP + UP + "\r");
        await("a!A");
    }
}
