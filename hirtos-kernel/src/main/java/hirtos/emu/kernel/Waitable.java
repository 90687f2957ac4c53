package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import org.jspecify.annotations.Nullable;

/**
 * A mutex or a condvar. One with a label is <em>flexible</em>: a library has opened it for an object of its own, and
 * may close it again. The others are strict, and last for ever.
 */
abstract sealed class Waitable extends KernelObject permits Mutex, Condvar {
    final ThreadQueue waiters = new ThreadQueue();

    @Nullable
    Label label;

    final Port port;
    private final String strictKind;

    Waitable(int id, Port port, String strictKind) {
        super(id);
        this.port = port;
        this.strictKind = strictKind;
    }

    boolean isFlexible() {
        return label != null;
    }

    /** Whether no thread would notice if it were closed. */
    boolean isUnused() {
        return waiters.isEmpty();
    }

    String kind() {
        return label == null ? strictKind : label.kind();
    }

    /** The name that it was given, or else that of the variable which holds it. It may have neither. */
    String name() {
        if (label == null) {
            return "";
        }
        return label.name().isEmpty() ? port.variableFor(label.address()) : label.name();
    }

    @Override
    public String toString() {
        String name = name();
        return kind() + " " + (name.isEmpty() ? Integer.toString(id) : "\"" + name + "\"");
    }

    void exchange(State state, Pools pools) {
        waiters.exchange(state, pools.threads);
        if (state.of(label != null)) {
            label = state.value(label == null ? new Label("", "", 0) : label);
        }
    }
}
