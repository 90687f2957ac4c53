package hirtos.emu.core.state;

/**
 * One pass over a component's state. While saving, each method records its argument and returns it; while restoring,
 * it ignores the argument and returns what was recorded at the same position.
 */
public interface State {
    boolean restoring();

    long of(long value);

    /** For values that never change and compare by content: enums, strings, records and immutable collections. */
    <T> T value(T immutable);

    default int of(int value) {
        return (int) of((long) value);
    }

    default boolean of(boolean value) {
        return of(value ? 1L : 0L) != 0;
    }

    /** Exchanges the elements in place. */
    default void each(int[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = of(values[i]);
        }
    }

    /** Exchanges the elements in place. */
    default void each(long[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = of(values[i]);
        }
    }
}
