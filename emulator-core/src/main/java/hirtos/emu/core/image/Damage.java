package hirtos.emu.core.image;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user, once for an image, that some of its symbols or debugging information cannot be read. */
final class Damage {
    private final String file;
    private @Nullable String warning;
    private @Nullable Consumer<String> listener;

    Damage(String file) {
        this.file = file;
    }

    synchronized void note(String cause) {
        if (warning == null) {
            warning = file + ": warning: some symbols or debug information are left out: " + cause;
            if (listener != null) {
                listener.accept(warning);
            }
        }
    }

    synchronized boolean isFound() {
        return warning != null;
    }

    /** It also hears of damage that was found before now. */
    synchronized void reportTo(Consumer<String> newListener) {
        listener = newListener;
        if (warning != null) {
            newListener.accept(warning);
        }
    }
}
