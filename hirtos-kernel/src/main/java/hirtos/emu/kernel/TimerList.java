package hirtos.emu.kernel;

import org.jspecify.annotations.Nullable;

/** Timers in the order in which they expire: a ring linked through them, and through an anchor that is none of them. */
final class TimerList {
    private final Timer anchor = new Timer(-1, null);

    @Nullable
    Timer first() {
        return after(anchor);
    }

    @Nullable
    Timer after(Timer timer) {
        return timer.next == anchor ? null : timer.next;
    }

    /** Searches from the end, where a new timer most often belongs. */
    void insert(Timer timer) {
        Timer before = anchor.previous;
        while (before != anchor && before.expiresAfter(timer)) {
            before = before.previous;
        }
        timer.previous = before;
        timer.next = before.next;
        before.next.previous = timer;
        before.next = timer;
    }

    /** Forgets the timers without updating them. */
    void clear() {
        anchor.unlink();
    }
}
