package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;

import hirtos.emu.core.state.State;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The objects of one kind. Handles count up from 0 and are never reused. */
abstract class Pool<T extends KernelObject> implements Iterable<T> {
    private static final int NONE = -1;

    private final List<T> objects = new ArrayList<>();
    private final String kind;
    private final String setting;
    private final int capacity;

    /** A pool whose capacity the firmware sets with the macro {@code setting}. */
    Pool(String kind, String setting, int capacity) {
        this.kind = kind;
        this.setting = setting;
        this.capacity = capacity;
    }

    abstract T construct(int id);

    T allocate() {
        if (objects.size() == capacity) {
            throw broken(
                    "the " + kind + " pool is used up", "it holds " + capacity + "; build with a larger -D" + setting);
        }
        T object = construct(objects.size());
        objects.add(object);
        return object;
    }

    T get(int handle) {
        if (handle < 0 || handle >= objects.size()) {
            throw broken(
                    "the handle must be that of a " + kind + " created on this core",
                    "got " + Integer.toUnsignedString(handle));
        }
        return objects.get(handle);
    }

    int size() {
        return objects.size();
    }

    boolean isEmpty() {
        return objects.isEmpty();
    }

    @Override
    public Iterator<T> iterator() {
        return objects.iterator();
    }

    /** Exchanges how many objects exist. Restoring makes them all anew, for their own state to be restored next. */
    void exchangeSize(State state) {
        int size = state.of(objects.size());
        if (state.restoring()) {
            objects.clear();
            while (objects.size() < size) {
                allocate();
            }
        }
    }

    /** Exchanges a reference to one of this pool's objects. */
    @Nullable
    T exchange(State state, @Nullable T object) {
        int id = state.of(object == null ? NONE : object.id);
        return id == NONE ? null : objects.get(id);
    }
}
