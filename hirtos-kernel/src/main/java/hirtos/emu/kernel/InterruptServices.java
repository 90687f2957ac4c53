package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;
import static hirtos.emu.kernel.Contract.require;
import static hirtos.emu.kernel.InterruptPort.FIRST_LINE;

import hirtos.emu.core.state.State;
import java.util.HashMap;
import java.util.Map;

/** Handlers in guest code: those of interrupts, the tick hook, and the one that hears of a thread's fault. */
final class InterruptServices {
    private final Port port;
    private final Layout layout;
    private final Scheduler scheduler;
    private final Dispatcher dispatcher;
    private final CallerMemory memory;

    /** Replaced and never changed, so that saving it costs nothing. */
    private Map<Integer, Registration> registrations = Map.of();

    /** An address, or 0. */
    private int faultHandler;

    /** The same. */
    private int tickHook;

    private boolean hookIsOwed;

    private record Registration(int priority, int handler, int argument) {}

    InterruptServices(Port port, Layout layout, Scheduler scheduler, Dispatcher dispatcher, CallerMemory memory) {
        this.scheduler = scheduler;
        this.port = port;
        this.layout = layout;
        this.dispatcher = dispatcher;
        this.memory = memory;
    }

    boolean hasHandler(int interrupt) {
        return registrations.containsKey(interrupt);
    }

    void register(int interrupt, int priority, int handler, int argument) {
        boolean line = interrupt >= FIRST_LINE && port.interrupts().hasLine(interrupt - FIRST_LINE);
        require(
                line || isSoftware(interrupt),
                "the interrupt must be a HIRTOS_IRQ_SOFTWARE, or a HIRTOS_IRQ_LINE that this board leaves to applications",
                Integer.toUnsignedLong(interrupt));
        require(
                priority >= InterruptPort.LOWEST_PRIORITY && priority <= InterruptPort.HIGHEST_PRIORITY,
                "an interrupt's priority must be from 1 to 7",
                Integer.toUnsignedLong(priority));
        memory.requireFunction(handler, "the handler must be a function in the code section");
        boolean shared = line && port.interrupts().isShared(interrupt - FIRST_LINE);
        if (hasHandler(interrupt) || (shared && port.hasHandlerOnAnotherCore(interrupt))) {
            throw broken(
                    "an interrupt is registered only once",
                    InterruptPort.nameOf(interrupt) + " has a handler"
                            + (hasHandler(interrupt) ? "" : " on another core"));
        }
        Map<Integer, Registration> more = new HashMap<>(registrations);
        more.put(interrupt, new Registration(priority, handler, argument));
        registrations = Map.copyOf(more);
    }

    void setEnabled(int interrupt, boolean enabled) {
        Registration registration = registrations.get(interrupt);
        if (registration == null) {
            throw broken("the interrupt must be registered on this core", "got " + Integer.toUnsignedString(interrupt));
        }
        port.interrupts().route(interrupt, enabled ? registration.priority : InterruptPort.DISABLED);
    }

    void trigger(int interrupt, int cpu) {
        require(
                isSoftware(interrupt),
                "only a HIRTOS_IRQ_SOFTWARE can be triggered",
                Integer.toUnsignedLong(interrupt));
        require(cpu >= 0 && cpu < port.cpuCount(), "the core must be one of this run's", Integer.toUnsignedLong(cpu));
        port.trigger(interrupt, cpu);
    }

    /** Only privileged code that goes behind the kernel's back can break this contract. */
    void enter(int interrupt) {
        Registration registration = registrations.get(interrupt);
        if (registration == null
                || registration.priority <= dispatcher.running().mask()) {
            throw broken(
                    "interrupts are enabled and masked through the kernel alone",
                    InterruptPort.nameOf(interrupt) + (registration == null ? " has no handler" : " should be masked"));
        }
        dispatcher.beginHandler(
                interrupt,
                registration.priority,
                layout.entries().handler(),
                registration.handler,
                interrupt,
                registration.argument);
    }

    void leave() {
        if (!(dispatcher.running() instanceof Handler handler)) {
            throw broken(
                    "only a handler returns from an interrupt",
                    dispatcher.running().describe());
        }
        require(handler.level == Activity.NOT_ATOMIC, "a handler must restore its atomic level before it returns");
        require(!handler.isInSection(), "a handler must end its critical sections before it returns");
        if (handler.interrupt >= 0) {
            port.interrupts().finish(handler.interrupt);
        }
        dispatcher.endHandler();
    }

    void setFaultHandler(int handler) {
        if (handler != 0) {
            memory.requireFunction(handler, "the handler must be NULL, or a function in the code section");
        }
        faultHandler = handler;
    }

    void setTickHook(int hook) {
        if (hook != 0) {
            memory.requireFunction(hook, "the hook must be NULL, or a function in the code section");
        }
        tickHook = hook;
        hookIsOwed = false;
        scheduler.needsEveryTick = hook != 0;
    }

    /** Like an interrupt, it is pending or not. A hook that outlasts a tick would otherwise never catch up. */
    void oweTickHook() {
        hookIsOwed = tickHook != 0;
    }

    /** Begins the hook as a most urgent handler, if it is owed and the running code does not mask that. */
    boolean enterTickHook() {
        if (!hookIsOwed || dispatcher.running().mask() >= InterruptPort.HIGHEST_PRIORITY) {
            return false;
        }
        hookIsOwed = false;
        port.charge(Cost.HANDLER);
        dispatcher.beginHandler(
                Handler.TICK_HOOK,
                InterruptPort.HIGHEST_PRIORITY,
                layout.entries().handler(),
                tickHook,
                0,
                0);
        return true;
    }

    boolean hasFaultHandler() {
        return faultHandler != 0;
    }

    void enterFaultHandler(KernelThread ended, FaultKind kind) {
        dispatcher.beginHandler(
                Handler.FAULT,
                InterruptPort.HIGHEST_PRIORITY,
                layout.entries().faultHandler(),
                faultHandler,
                ended.id,
                kind.code);
    }

    private static boolean isSoftware(int interrupt) {
        return interrupt >= 0 && interrupt < InterruptPort.SOFTWARE_INTERRUPTS;
    }

    void exchange(State state) {
        registrations = state.value(registrations);
        faultHandler = state.of(faultHandler);
        tickHook = state.of(tickHook);
        hookIsOwed = state.of(hookIsOwed);
    }
}
