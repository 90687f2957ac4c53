package hirtos.emu.core.semihosting;

import hirtos.emu.core.memory.Range;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** What semihosting needs from the machine around it. */
public interface Environment {
    /** Does something to the host's files; in a replay, only gives the result that it had the first time. */
    default <T> T once(Supplier<T> deed, ToIntFunction<T> size) {
        return deed.get();
    }
    /** The part of the offered folder that this program has, as a relative path. It is made when first needed. */
    default String subfolder() {
        return "";
    }

    /** A byte for the console. */
    void output(int value);

    /** The next byte from the console, waiting for it if need be; -1 at the end of the input. */
    int awaitByte();

    /** Simulated time. */
    long now();

    void exit(int status);

    /** Tells the user, once for each message. */
    void warn(String message);

    String commandLine();

    /** RAM that the image leaves free for a heap and a stack. */
    Range freeMemory();
}
