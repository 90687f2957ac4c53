package hirtos.emu.core.state;

/** A component whose state belongs in a {@link Snapshot}. */
@FunctionalInterface
public interface Stateful {
    /**
     * Passes every piece of state through {@code state}, as in {@code count = state.of(count)}. The one method both
     * saves and restores, so the two cannot drift apart. Caches are left out, and rebuilt when
     * {@link State#restoring()}.
     */
    void exchange(State state);
}
