package hirtos.emu.core.debuginfo;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made once, by whichever host thread first needs it. Machines may share an image. */
final class Lazy<T> {
    private final Supplier<T> maker;
    private @Nullable T value;

    Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    synchronized T get() {
        if (value == null) {
            value = maker.get();
        }
        return value;
    }
}
