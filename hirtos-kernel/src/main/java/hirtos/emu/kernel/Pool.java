package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;

import hirtos.emu.core.state.State;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The objects of one kind. Handles count up from 0, and only that of a freed object is ever reused. */
abstract class Pool<T extends KernelObject> implements Iterable<T> {
    private static final int NONE = -1;

    private static final int MOST_FLEXIBLE = 16_384;

    private final List<T> objects = new ArrayList<>();
    private final String kind;
    private final String setting;
    private int capacity;

    /** How many objects count against the capacity. Flexible ones do not. */
    private int counted;

    /** A pool whose capacity the firmware sets with the macro {@code setting}. */
    Pool(String kind, String setting, int capacity) {
        this.kind = kind;
        this.setting = setting;
        this.capacity = capacity;
    }

    abstract T construct(int id);

    T allocate() {
        if (counted == capacity) {
            throw broken(
                    "the " + kind + " pool is used up", "it holds " + capacity + "; build with a larger -D" + setting);
        }
        counted++;
        return place();
    }

    @Nullable
    T allocateFlexible() {
        return objects.size() < MOST_FLEXIBLE || freeSlot() != NONE ? place() : null;
    }

    void free(T object) {
        object.freed = true;
        counted--;
    }

    void freeFlexible(T object) {
        object.freed = true;
    }

    void widen(int newCapacity) {
        capacity = newCapacity;
    }

    private T place() {
        int slot = freeSlot();
        T object = construct(slot == NONE ? objects.size() : slot);
        if (slot == NONE) {
            objects.add(object);
        } else {
            objects.set(slot, object);
        }
        return object;
    }

    private int freeSlot() {
        for (T object : objects) {
            if (object.hasLeftSlot()) {
                return object.id;
            }
        }
        return NONE;
    }

    T get(int handle) {
        if (handle < 0 || handle >= objects.size() || objects.get(handle).freed) {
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
                objects.add(construct(objects.size()));
            }
        }
        capacity = state.of(capacity);
        counted = state.of(counted);
        for (T object : objects) {
            object.freed = state.of(object.freed);
        }
    }

    /** The object in a slot, freed or not. */
    T slot(int id) {
        return objects.get(id);
    }

    /** Exchanges a reference to one of this pool's objects. */
    @Nullable
    T exchange(State state, @Nullable T object) {
        int id = state.of(object == null ? NONE : object.id);
        return id == NONE ? null : objects.get(id);
    }
}
