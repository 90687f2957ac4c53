package hirtos.emu.console.prompt;

import hirtos.emu.console.shell.Keyboard;
import hirtos.emu.core.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.utils.NonBlockingReader;

/** A terminal in raw mode, as a serial terminal program would have it. */
final class RawKeyboard implements Keyboard {
    private final Terminal terminal;
    private final Attributes before;

    RawKeyboard(Terminal terminal) {
        this.terminal = terminal;
        this.before = terminal.enterRawMode();
    }

    @Override
    public Optional<byte[]> read(long millis) {
        StringBuilder typed = new StringBuilder();
        try {
            int key = terminal.reader().read(millis);
            while (key >= 0) {
                typed.append((char) key);
                key = terminal.reader().read(1);
            }
            return key == NonBlockingReader.EOF && typed.isEmpty()
                    ? Optional.empty()
                    : Optional.of(typed.toString().getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new BadInputException("cannot read the keyboard: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        terminal.setAttributes(before);
    }
}
