package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;
import static org.assertj.core.api.Assertions.assertThat;

/** What the search's moves mean with flexible objects: claims, parks in a critical section, aborts and deletions. */
final class FlexibleMoves {
    private static final int FIRST_THREAD = KernelThread.TICK + 1;
    private static final int CONDVAR = 0;
    private static final int ABORTED = 5;

    private final Bench core;
    private final Bound bound;

    FlexibleMoves(Bench core, Bound bound) {
        this.core = core;
        this.bound = bound;
        core.call(Call.EXTEND, Settings.Extension.DELETABLE_THREADS.bit);
        bound.ceilings().forEach(protocol -> core.call(Call.MUTEX_OPEN, 0, 0, 0, protocol));
        core.call(Call.CONDVAR_OPEN, 0, 0, 0);
    }

    boolean isPossible(Move move) {
        if (!(core.kernel.dispatcher.running() instanceof KernelThread caller)) {
            return move == Move.SIGNAL || move == Move.RETURN_FROM_HANDLER;
        }
        return caller.isApplicationThread()
                && switch (move) {
                    case RETURN_FROM_HANDLER, WAIT, BROADCAST -> false;
                    case INTERRUPTS_OFF -> caller.criticalDepth == 0;
                    case INTERRUPTS_ON, WAIT_ATOMIC, WAIT_FOR -> caller.criticalDepth > 0;
                    case RELEASE -> caller.newestMutex != null;
                    case RELEASE_OLDER -> caller.newestMutex != null && caller.newestMutex.older != null;
                    default -> true;
                };
    }

    /** False: the move means what it does with strict objects. */
    boolean perform(Move move) {
        Mutex newest = core.kernel.scheduler.current().newestMutex;
        switch (move) {
            case ACQUIRE_A, ACQUIRE_B -> core.call(Call.MUTEX_CLAIM, move == Move.ACQUIRE_A ? 0 : 1, 0, Bench.FOREVER);
            case TRY_ACQUIRE_A, TRY_ACQUIRE_B ->
                core.call(Call.MUTEX_CLAIM, move == Move.TRY_ACQUIRE_A ? 0 : 1, 0, bound.ticks());
            case RELEASE -> core.call(Call.MUTEX_UNCLAIM, newest.id);
            case RELEASE_OLDER -> core.call(Call.MUTEX_UNCLAIM, newest.older.id);
            case WAIT_ATOMIC -> core.call(Call.CONDVAR_PARK, CONDVAR, 0, 0, Bench.FOREVER);
            case WAIT_FOR -> core.call(Call.CONDVAR_PARK, CONDVAR, 0, 0, bound.ticks());
            case SIGNAL -> core.call(Call.CONDVAR_WAKE, CONDVAR, 0, 0);
            case DELAY -> core.call(Call.CONDVAR_PARK, FlexibleServices.NO_HANDLE, 0, 0, bound.ticks());
            case INTERRUPTS_OFF -> core.call(Call.CRITICAL_ENTER);
            case INTERRUPTS_ON -> core.call(Call.CRITICAL_EXIT);
            case ABORT_NEXT, ABORT_PREVIOUS -> core.call(Call.THREAD_WAKE, other(move == Move.ABORT_NEXT), ABORTED);
            case REPLACE_NEXT, REPLACE_PREVIOUS -> replace(other(move == Move.REPLACE_NEXT));
            case TAKE_OVER_A -> core.call(Call.MUTEX_ASSIGN, 0, core.running());
            case REOPEN_A -> reopen();
            default -> {
                return false;
            }
        }
        return true;
    }

    private int other(boolean next) {
        return FIRST_THREAD + ((core.running() - FIRST_THREAD + (next ? 1 : THREADS - 1)) % THREADS);
    }

    /** The new thread must get the old one's slot, and may have its stack. */
    private void replace(int id) {
        KernelThread old = core.kernel.pools.threads.get(id);
        core.call(Call.PREEMPTION_DISABLE);
        core.call(Call.THREAD_DELETE, id);
        int created = core.call(
                Call.THREAD_CREATE, 0, Bench.FUNCTION, 0, old.basePriority, old.stack.start(), old.stack.bytes());
        assertThat(created).isEqualTo(id);
        core.call(Call.PREEMPTION_ENABLE);
    }

    private void reopen() {
        core.call(Call.PREEMPTION_DISABLE);
        core.call(Call.MUTEX_CLOSE, 0);
        assertThat(core.call(Call.MUTEX_OPEN, 0, 0, 0, bound.ceilings().get(0))).isZero();
        core.call(Call.PREEMPTION_ENABLE);
    }
}
