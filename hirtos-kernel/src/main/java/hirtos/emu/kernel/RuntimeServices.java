package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.kernel.KernelThread.Phase;

/** What the SDK builds the C library's locks from. */
final class RuntimeServices {
    private static final int MAX_HOLDS = 255;

    private final Port port;
    private final Scheduler scheduler;
    private final CallerMemory memory;

    RuntimeServices(Port port, Scheduler scheduler, CallerMemory memory) {
        this.port = port;
        this.scheduler = scheduler;
        this.memory = memory;
    }

    void holdPreemption() {
        require(scheduler.current().preemptionHolds < MAX_HOLDS, "holds nest at most 255 deep");

        scheduler.current().preemptionHolds++;
    }

    void allowPreemption() {
        require(scheduler.current().preemptionHolds > 0, "preemption must be held");

        scheduler.current().preemptionHolds--;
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
        KernelThread caller = scheduler.current();
        if (caller.isApplicationThread() && caller.preemptionHolds == 0) {
            scheduler.block(Phase.DELAYED, 1);
        }
    }
}
