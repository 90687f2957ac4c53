package hirtos.emu.kernel;

/** The search's moves as the calls of {@code hirtos.h}. */
final class StrictMoves implements Moves {
    private final Bench core;
    private final long time;

    StrictMoves(Bench core, Bound bound) {
        this.core = core;
        this.time = (long) bound.ticks() * Bench.TICK;
        bound.ceilings().forEach(core::mutex);
        core.call(Call.CONDVAR_CREATE);
    }

    @Override
    public boolean isPossible(Move move, KernelThread caller) {
        boolean atomic = caller.level != Activity.NOT_ATOMIC;
        return switch (move) {
            case SIGNAL, BROADCAST -> true;
            case WAIT_ATOMIC, INTERRUPTS_ON -> atomic;
            case RELEASE -> caller.newestMutex != null;
            case WAIT, WAIT_FOR -> !atomic && caller.newestMutex != null;
            case ACQUIRE_A, TRY_ACQUIRE_A -> !atomic && core.kernel.pools.mutexes.get(0).owner != caller;
            case ACQUIRE_B, TRY_ACQUIRE_B -> !atomic && core.kernel.pools.mutexes.get(1).owner != caller;
            default -> !atomic;
        };
    }

    @Override
    public void perform(Move move) {
        Mutex newest = core.kernel.scheduler.current().newestMutex;
        switch (move) {
            case ACQUIRE_A -> core.call(Call.MUTEX_ACQUIRE, 0);
            case ACQUIRE_B -> core.call(Call.MUTEX_ACQUIRE, 1);
            case TRY_ACQUIRE_A -> core.call(Call.MUTEX_TRY_ACQUIRE, 0, time);
            case TRY_ACQUIRE_B -> core.call(Call.MUTEX_TRY_ACQUIRE, 1, time);
            case RELEASE -> core.call(Call.MUTEX_RELEASE, newest.id);
            case WAIT -> core.call(Call.CONDVAR_WAIT, CONDVAR, newest.id);
            case WAIT_FOR -> core.call(Call.CONDVAR_WAIT_FOR, CONDVAR, newest.id, time);
            case SIGNAL -> core.call(Call.CONDVAR_SIGNAL, CONDVAR);
            case BROADCAST -> core.call(Call.CONDVAR_BROADCAST, CONDVAR);
            case DELAY -> core.call(Call.THREAD_DELAY, time);
            case YIELD -> core.call(Call.THREAD_YIELD);
            case WAIT_ATOMIC -> core.call(Call.CONDVAR_WAIT_ATOMIC, CONDVAR, Bench.FOREVER);
            case INTERRUPTS_OFF -> {
                // Privilege has no bearing on scheduling, so a thread keeps it and situations leave it out.
                if (!core.port.isPrivileged()) {
                    core.call(Call.PRIVILEGED_ENTER);
                }
                core.call(Call.ATOMIC_RAISE, Activity.NO_INTERRUPTS);
            }
            case INTERRUPTS_ON -> core.call(Call.ATOMIC_RESTORE, Activity.NOT_ATOMIC);
            default -> throw new AssertionError(move + " needs flexible objects");
        }
    }
}
