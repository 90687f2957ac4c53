package hirtos.emu.core.time;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is due to happen. Devices make their {@link Event}s once and move them about, so the queue's state
 * is only a list of deadlines. Events due together fire in the order in which they were made.
 */
public final class EventQueue implements Stateful {
    /** Whoever advances time. */
    public interface Timekeeper {
        long now();

        /** Something is now due at {@code time}, which may be before the running core was going to stop. */
        void stopBy(long time);
    }

    private final Timekeeper timekeeper;
    private final List<Event> events = new ArrayList<>();
    private @Nullable Event first;

    public EventQueue(Timekeeper timekeeper) {
        this.timekeeper = timekeeper;
    }

    /** The running core's time or, while an event fires, its deadline. */
    public long now() {
        return timekeeper.now();
    }

    /** Makes an event that is not yet due. */
    public Event event(Runnable action) {
        Event event = new Event(action);
        events.add(event);
        return event;
    }

    /** The earliest deadline, or {@link Time#NEVER}. */
    public long next() {
        return first == null ? Time.NEVER : first.deadline;
    }

    /** Fires the earliest event, if there is one. */
    public void fireNext() {
        Event event = first;
        if (event != null) {
            event.cancel();
            event.action.run();
        }
    }

    @Override
    public void exchange(State state) {
        for (Event event : events) {
            event.deadline = state.of(event.deadline);
        }
        findFirst();
    }

    private void findFirst() {
        first = null;
        for (int i = 0; i < events.size(); i++) {
            if (events.get(i).deadline < next()) {
                first = events.get(i);
            }
        }
    }

    /** One action and its deadline. */
    public final class Event {
        private final Runnable action;
        private long deadline = Time.NEVER;

        private Event(Runnable action) {
            this.action = action;
        }

        /** Sets the deadline, in place of any earlier one. A time in the past means now. */
        public void at(long time) {
            deadline = time > Time.HORIZON ? Time.NEVER : Math.max(time, now());
            findFirst();
            timekeeper.stopBy(deadline);
        }

        public void cancel() {
            deadline = Time.NEVER;
            findFirst();
        }
    }
}
