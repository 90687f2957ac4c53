package hirtos.emu.console.explore;

import java.util.ArrayList;
import java.util.List;

/** What one actor has touched lately, in {@link Point.Step}s. */
final class Trail {
    private static final int KEPT = 16;

    /** A window may have another access in it, such as that of a pointer to the object. */
    private static final int STEPS_BACK = 2;

    private final Touch[] touches = new Touch[KEPT];
    private final long[] steps = new long[KEPT];
    private long count;
    private long step;

    long step() {
        return step;
    }

    void beginStep() {
        step++;
    }

    void add(Touch touch) {
        int index = (int) (count++ % KEPT);
        touches[index] = touch;
        steps[index] = step;
    }

    Touch last() {
        return count == 0 ? Touch.nothing(0) : touches[(int) ((count - 1) % KEPT)];
    }

    /** What the steps just before the present one touched, the latest first. */
    List<Touch> before() {
        List<Touch> before = new ArrayList<>(STEPS_BACK);
        for (long i = count - 1; i >= Math.max(0, count - KEPT); i--) {
            int index = (int) (i % KEPT);
            if (steps[index] < step && steps[index] >= step - STEPS_BACK) {
                before.add(touches[index]);
            }
        }
        return before;
    }
}
