package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;

/**
 * An instruction to hold, and until when.
 *
 * @param until when the rival will have had its turn, or else the next interrupt
 */
record Aim(Spot spot, long until, Way way) {
    /** How the rival gets its turn. */
    enum Way {
        PREEMPTS,
        /** It has the same priority, so the held thread's slice must run out as well. */
        SHARES_SLICES,
        /** It is on another core or in another partition, where no mask of the held actor's reaches. */
        FROM_OUTSIDE
    }

    long length() {
        return until - spot.time();
    }

    /** It lasts for {@code extra} more interrupts, or turns of the other cores. */
    Hold hold(Scene scene, int extra, long longest) {
        long end = until;
        for (int i = 0; i < extra; i++) {
            long later = way == Way.FROM_OUTSIDE ? end + Machine.QUANTUM : scene.interruptAfter(spot.core(), end);
            end = later - spot.time() < longest ? later : end;
        }
        return spot.holdUntil(Math.min(end + Scene.MARGIN, spot.time() + longest));
    }
}
