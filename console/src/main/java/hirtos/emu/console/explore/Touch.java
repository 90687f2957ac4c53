package hirtos.emu.console.explore;

import hirtos.emu.kernel.Call;
import org.jspecify.annotations.Nullable;

/**
 * What an instruction did to something that others may use.
 *
 * @param object the address of a word, or above those a kernel object; or {@link #NOTHING}
 * @param bytes which of the word's, a bit for each
 * @param stacked whether it is in the actor's own stack. Two that are only use the same memory at different times
 * @param call the kernel call that did it, if one did
 * @param line the address of the last instruction of the user's own that ran up to it, or with none its own
 * @param library the address at which that entered a library, or 0 if it did this itself
 */
record Touch(
        long object,
        int bytes,
        Kind kind,
        boolean stacked,
        @Nullable Call call,
        int line,
        int library) {
    static final long NOTHING = -1;
    static final int WHOLE = 0xF;

    /** A kernel call changes its object. */
    enum Kind {
        READ,
        /** A write of the value that was there already. */
        REWRITE,
        CHANGE
    }

    static Touch nothing(int line) {
        return new Touch(NOTHING, 0, Kind.READ, false, null, line, 0);
    }

    boolean isInLibrary() {
        return library != 0;
    }

    /** Whether a library did it of its own accord, as in its handler of the tick. */
    boolean isHousekeeping() {
        return library == line;
    }

    boolean isMemory() {
        return object >>> Integer.SIZE == 0;
    }

    int address() {
        return (int) object + Integer.numberOfTrailingZeros(bytes);
    }

    boolean conflictsWith(Touch other) {
        return object == other.object
                && object != NOTHING
                && (bytes & other.bytes) != 0
                && !(stacked && other.stacked)
                && (kind != Kind.READ || other.kind != Kind.READ);
    }
}
