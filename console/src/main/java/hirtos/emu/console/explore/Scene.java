package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;

/**
 * What was seen of one run.
 *
 * @param points in the order in which the machine ran them
 * @param catches for each hold that kept something, the index of a point that stands for the held instruction
 * @param interrupts for each core, the times at which it took one, and then that of the next event that was due
 * @param shared the numbers of the shared words
 * @param readsClock whether the firmware asked a kernel of ours for the time
 * @param slice of the partitions, or 0 if there are none
 */
record Scene(
        Ending ending,
        List<Point> points,
        Map<Hold, Integer> catches,
        List<NavigableSet<Long>> interrupts,
        Set<Integer> shared,
        boolean readsClock,
        long slice) {
    /** Stands in for the tick where too few were seen. */
    private static final long USUAL_PERIOD = Time.MILLISECOND;

    /** An interrupt that is due as a hold ends is taken within this time. */
    static final long MARGIN = 200 * Time.NANOSECOND;

    int cores() {
        return interrupts.size();
    }

    long interruptAfter(int core, long time) {
        Long next = interrupts.get(core).higher(time);
        return next == null ? time + USUAL_PERIOD : next;
    }

    NavigableSet<Long> interruptsIn(Hold hold) {
        return interrupts.get(hold.core()).subSet(hold.from(), false, hold.until() + MARGIN, true);
    }
}
