package hirtos.emu.console.explore;

import hirtos.emu.console.io.Terminal;
import java.util.Locale;

/** Says how far the search is, on standard error: on one line for a person, and now and then for a log. */
final class Progress implements AutoCloseable {
    private static final long LOG_NANOS = 5_000_000_000L;

    private final Terminal terminal;
    private final boolean interactive;
    private final int runs;
    private final long began = System.nanoTime();
    private long logged = began;
    private int width;

    Progress(Terminal terminal, int runs) {
        this.terminal = terminal;
        this.interactive = terminal.interactive().getAsBoolean();
        this.runs = runs;
    }

    void show(int done) {
        long now = System.nanoTime();
        String text =
                String.format(Locale.ROOT, "%d of %d runs, %.0f a second", done, runs, done * 1e9 / (now - began));
        if (interactive) {
            rewrite(text);
        } else if (now - logged >= LOG_NANOS) {
            logged = now;
            terminal.say(text);
        }
    }

    private void rewrite(String text) {
        terminal.err().print("\r" + " ".repeat(width) + "\r" + text);
        terminal.err().flush();
        width = text.length();
    }

    @Override
    public void close() {
        if (width > 0) {
            rewrite("");
        }
    }
}
