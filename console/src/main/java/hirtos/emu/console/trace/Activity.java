package hirtos.emu.console.trace;

import hirtos.emu.core.state.ThreadNote;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something with a call stack of its own: a thread, or one run of a handler. */
final class Activity {
    /** An interrupt that a handler has accepted. */
    record Accepted(Track track, Requests.Key source, long raised) {}

    /** A handler's changes when it learns which interrupt it serves. */
    Track track;

    boolean over;

    /** Of a handler. */
    final List<Accepted> accepted = new ArrayList<>(0);

    /** Of a kernel's thread, as last heard. */
    @Nullable
    ThreadNote note;

    /** When a thread was given the work that it has not finished. */
    long released = Sink.UNKNOWN;

    boolean started;

    Activity(Track track) {
        this.track = track;
    }
}
