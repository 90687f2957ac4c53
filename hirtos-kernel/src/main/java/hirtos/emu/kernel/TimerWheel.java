package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Kernel time, and the timers that wait for it. A timer hangs on the spoke of the tick on which it is due. It holds
 * that tick's number instead of a count of revolutions, so a tick touches only the timers that expire on it.
 */
final class TimerWheel {
    final TimerList[] spokes;

    /** Expired timers whose callbacks have yet to run. */
    final TimerList due = new TimerList();

    private long now;
    private long starts;
    private int ticking;

    TimerWheel(int spokeCount) {
        spokes = new TimerList[spokeCount];
        for (int i = 0; i < spokeCount; i++) {
            spokes[i] = new TimerList();
        }
    }

    /** Ticks since the scheduler started. */
    long now() {
        return now;
    }

    /** Whether no future tick will expire anything. */
    boolean isEmpty() {
        return ticking == 0;
    }

    /** The first tick on which a timer expires. */
    long nextDue() {
        long first = Long.MAX_VALUE;
        for (TimerList spoke : spokes) {
            Timer timer = spoke.first();
            first = timer == null ? first : Math.min(first, timer.dueTick);
        }
        return first;
    }

    /** It must not pass {@link #nextDue}. */
    void advance(long ticks) {
        now += ticks;
    }

    /** The timer must be stopped, and expires on the given tick from now. */
    void start(Timer timer, long ticks) {
        timer.startOrder = starts++;
        timer.dueTick = now + ticks;
        file(timer);
    }

    /** Sets a periodic timer, just stopped, for one period after it was last due. That may already be past. */
    void repeat(Timer timer) {
        timer.dueTick += timer.periodTicks;
        file(timer);
    }

    void stop(Timer timer) {
        if (timer.phase == Timer.Phase.TICKING) {
            ticking--;
        }
        timer.unlink();
        timer.phase = Timer.Phase.STOPPED;
    }

    /** Stops and returns the next timer that expires on this tick. */
    @Nullable
    Timer takeExpired() {
        Timer first = spokeOf(now).first();
        if (first == null || first.dueTick > now) {
            return null;
        }
        stop(first);
        return first;
    }

    /** Puts a timer where its due tick says: on the wheel, or among those whose callbacks are due. */
    void file(Timer timer) {
        if (timer.dueTick > now) {
            timer.phase = Timer.Phase.TICKING;
            spokeOf(timer.dueTick).insert(timer);
            ticking++;
        } else {
            timer.phase = Timer.Phase.DUE;
            due.insert(timer);
        }
    }

    /** Follows the exchange of the timers themselves. */
    void exchange(State state, Pools pools) {
        now = state.of(now);
        starts = state.of(starts);
        if (state.restoring()) {
            for (TimerList spoke : spokes) {
                spoke.clear();
            }
            due.clear();
            ticking = 0;
            pools.timers.forEach(this::refile);
            pools.threads.forEach(thread -> refile(thread.timeout));
        }
    }

    private void refile(Timer timer) {
        if (timer.phase != Timer.Phase.STOPPED) {
            file(timer);
        }
    }

    private TimerList spokeOf(long tick) {
        return spokes[(int) (tick % spokes.length)];
    }
}
