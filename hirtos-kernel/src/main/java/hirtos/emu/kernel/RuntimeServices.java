package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.kernel.KernelThread.Phase;

/** What the SDK builds the C library's locks from, and the sections of {@code hirtos_extensions.h}. */
final class RuntimeServices {
    private static final int MAX_HOLDS = 255;
    private static final int MAX_SECTIONS = 65_535;

    private final Port port;
    private final Scheduler scheduler;
    private final Dispatcher dispatcher;
    private final CallerMemory memory;

    RuntimeServices(Port port, Scheduler scheduler, Dispatcher dispatcher, CallerMemory memory) {
        this.port = port;
        this.scheduler = scheduler;
        this.dispatcher = dispatcher;
        this.memory = memory;
    }

    void hold(boolean handlersToo) {
        Activity caller = dispatcher.running();
        require(caller.holds < MAX_HOLDS, "holds nest at most 255 deep");
        caller.holds++;
        caller.interruptHolds += handlersToo ? 1 : 0;
    }

    void allow(boolean handlersToo) {
        Activity caller = dispatcher.running();
        require(
                (handlersToo ? caller.interruptHolds : caller.holds - caller.interruptHolds) > 0,
                "the caller must have a hold of this kind");
        caller.holds--;
        caller.interruptHolds -= handlersToo ? 1 : 0;
    }

    void nestCritical(int step) {
        Activity caller = dispatcher.running();
        caller.criticalDepth = nest(caller.criticalDepth + step);
    }

    void nestPreemptionLock(int step) {
        Activity caller = dispatcher.running();
        caller.preemptionLocks = nest(caller.preemptionLocks + step);
    }

    private static int nest(int depth) {
        require(depth >= 0, "the caller must have begun a section of this kind");
        require(depth <= MAX_SECTIONS, "sections nest at most 65535 deep");
        return depth;
    }

    /** Atomic because no other core runs during a kernel call. */
    boolean compareExchange(int address, int expected, int desired) {
        memory.requireWritableWords(address, 1);
        if (port.readWord(address) != expected) {
            return false;
        }
        port.writeWord(address, desired);
        return true;
    }

    void pause() {
        if (dispatcher.running() instanceof KernelThread caller
                && caller.isApplicationThread()
                && caller.isPreemptible()) {
            scheduler.block(Phase.DELAYED, 1);
        }
    }
}
