package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;

/**
 * An instruction to hold, and until when.
 *
 * @param until when the rival will have had its turn, or else the next interrupt
 * @param crossesCores whether the rival is on another core
 */
record Aim(Spot spot, long until, boolean crossesCores) {
    long length() {
        return until - spot.time();
    }

    /** A rival of equal priority needs the slice to run out as well, which takes {@code extra} more ticks. */
    Hold hold(Scene scene, int extra, long longest) {
        long end = until;
        for (int i = 0; i < extra; i++) {
            long later = crossesCores ? end + Machine.QUANTUM : scene.interruptAfter(spot.core(), end);
            end = later - spot.time() < longest ? later : end;
        }
        return spot.holdUntil(Math.min(end + Scene.MARGIN, spot.time() + longest));
    }
}
