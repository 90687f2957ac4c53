package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import java.util.ArrayList;
import java.util.List;

/** Keeps the right code on the core, with its own rights: the innermost handler, or else the scheduler's choice. */
final class Dispatcher {
    /** The strictest of the processors' calling conventions. */
    static final int FRAME_ALIGNMENT = 16;

    /** The handlers that have begun and not returned, the outermost first. */
    final List<Handler> handlers = new ArrayList<>();

    private final Port port;
    private final Settings settings;
    private final Scheduler scheduler;
    private final Range interruptStack;
    private Activity loaded;
    private long loadedAt;
    private int mask;

    /** Handlers use what {@code main} leaves of its stack, so its local variables outlive the scheduler's start. */
    Dispatcher(Port port, Settings settings, Scheduler scheduler, Range mainStack) {
        this.settings = settings;
        this.port = port;
        this.scheduler = scheduler;
        this.interruptStack = mainStack;
        this.loaded = scheduler.current();
    }

    /** The code that is on the core, and so the caller of the call that is being served. */
    Activity running() {
        return loaded;
    }

    long cpuNanos(Activity activity) {
        return activity.cpuNanos + (activity == loaded ? port.nanos() - loadedAt : 0);
    }

    /** Has the runtime's code at {@code start} call a function, inside whatever is running. */
    void beginHandler(int interrupt, int priority, int start, int function, int first, int second) {
        Handler handler = new Handler(handlers.size());
        handler.interrupt = interrupt;
        handler.priority = priority;
        handler.entry = function;
        handler.stack = interruptStack;
        handler.stackPointer = port.stackPointer(handlers.isEmpty() ? Port.MAIN : loaded.id) & -FRAME_ALIGNMENT;
        handlers.add(handler);
        port.createContext(
                handler.id,
                new Port.Start(start, function, first, second, handler.stackPointer, /* privileged= */ true));
    }

    void endHandler() {
        handlers.remove(handlers.size() - 1);
    }

    /** Ends every operation. Threads change places only once the outermost handler has returned. */
    void dispatch() {
        if (handlers.isEmpty()) {
            scheduler.reschedule();
        }
        Activity next = innermost();
        if (next != loaded) {
            long now = port.nanos();
            loaded.cpuNanos += now - loadedAt;
            loadedAt = now;
            loaded = next;
            port.switchTo(next.id);
            protect();
        }
        if (scheduler.hasStarted() && loaded.mask() != mask) {
            mask = loaded.mask();
            port.interrupts().mask(mask);
        }
    }

    /** Puts the running code's memory rights in force. The idle thread has no stack, and touches no memory. */
    void protect() {
        if (!loaded.stack.isEmpty()) {
            boolean shared = settings.has(Settings.Extension.SHARED_STACKS);
            port.protect(loaded.privilege(), loaded.stack, shared, loaded.dataWindow, loaded.mmioWindow);
        }
    }

    private Activity innermost() {
        return handlers.isEmpty() ? scheduler.current() : handlers.get(handlers.size() - 1);
    }

    /** Follows the exchange of the scheduler. */
    void exchange(State state) {
        int depth = state.of(handlers.size());
        if (state.restoring()) {
            handlers.clear();
            while (handlers.size() < depth) {
                handlers.add(new Handler(handlers.size()));
            }
        }
        for (Handler handler : handlers) {
            handler.exchange(state);
        }
        loaded = innermost();
        loadedAt = state.of(loadedAt);
        mask = state.of(mask);
    }
}
