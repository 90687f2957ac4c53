package hirtos.emu.kernel.port;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.InterruptPort;
import hirtos.emu.kernel.Port;
import java.util.ArrayList;
import java.util.List;

/** The saved contexts of one core, by their ids in {@link Port}, and which of them is loaded. */
public abstract class Contexts<C extends Stateful> implements Stateful {
    /** The ids below 0: that of {@code main}, and one for each handler that can be under way. */
    private static final int BELOW_THREADS = 1 + InterruptPort.HIGHEST_PRIORITY;

    private final List<C> all = new ArrayList<>();
    private int loaded = Port.MAIN;

    protected abstract C blank();

    public final C get(int id) {
        grow(id + BELOW_THREADS + 1);
        return all.get(id + BELOW_THREADS);
    }

    /** The context whose registers are in the core, and not in its saved copy. */
    public final int loaded() {
        return loaded;
    }

    public final void setLoaded(int id) {
        loaded = id;
    }

    private void grow(int size) {
        while (all.size() < size) {
            all.add(blank());
        }
    }

    @Override
    public final void exchange(State state) {
        loaded = state.of(loaded);
        int size = state.of(all.size());
        if (state.restoring()) {
            all.clear();
            grow(size);
        }
        for (C context : all) {
            context.exchange(state);
        }
    }
}
