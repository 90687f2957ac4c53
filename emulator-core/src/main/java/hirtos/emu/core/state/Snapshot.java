package hirtos.emu.core.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The saved state of a component. It can be restored any number of times, and equals a snapshot of the same state. */
public final class Snapshot {
    private static final int ENTRY_BYTES = 64;

    /** A large element of a saved map or collection, which snapshots may share. */
    public interface Bulky {
        /** In bytes. */
        int size();
    }

    private final long[] numbers;
    private final List<Object> values;

    private Snapshot(long[] numbers, List<Object> values) {
        this.numbers = numbers;
        this.values = values;
    }

    public static Snapshot of(Stateful component) {
        Saver saver = new Saver();
        component.exchange(saver);
        return new Snapshot(saver.numbers.build().toArray(), saver.values);
    }

    /** Restores the component that was saved, or one that was put together in the same way. */
    public void restore(Stateful component) {
        Restorer restorer = new Restorer();
        component.exchange(restorer);
        if (restorer.nextNumber != numbers.length || restorer.nextValue != values.size()) {
            throw new IllegalStateException("the snapshot was taken from a different kind of component");
        }
    }

    /** Roughly the heap that it takes, less the pages that it shares with {@code other}. */
    public long bytesBeyond(@Nullable Snapshot other) {
        Set<Object> shared = Collections.newSetFromMap(new IdentityHashMap<>());
        if (other != null) {
            other.elements().forEach(shared::add);
        }
        return (long) Long.BYTES * (numbers.length + values.size())
                + elements()
                        .mapToLong(each -> ENTRY_BYTES
                                + (each instanceof Bulky bulky && !shared.contains(each) ? bulky.size() : 0))
                        .sum();
    }

    private Stream<?> elements() {
        return values.stream()
                .<Object>flatMap(value -> value instanceof Map<?, ?> map
                        ? map.values().stream()
                        : value instanceof Collection<?> all ? all.stream() : Stream.empty());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Snapshot that && Arrays.equals(numbers, that.numbers) && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(numbers) + values.hashCode();
    }

    @Override
    public String toString() {
        return Arrays.toString(numbers) + values;
    }

    private static final class Saver implements State {
        private final LongStream.Builder numbers = LongStream.builder();
        private final List<Object> values = new ArrayList<>();

        @Override
        public boolean restoring() {
            return false;
        }

        @Override
        public long of(long value) {
            numbers.add(value);
            return value;
        }

        @Override
        public <T> T value(T immutable) {
            values.add(immutable);
            return immutable;
        }
    }

    private final class Restorer implements State {
        private int nextNumber;
        private int nextValue;

        @Override
        public boolean restoring() {
            return true;
        }

        @Override
        public long of(long value) {
            return numbers[nextNumber++];
        }

        @Override
        @SuppressWarnings("unchecked") // The same call saved it, so it has the same type.
        public <T> T value(T immutable) {
            return (T) values.get(nextValue++);
        }
    }
}
