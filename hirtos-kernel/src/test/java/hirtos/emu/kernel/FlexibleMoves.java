package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.memory.Range;
import java.util.stream.IntStream;

/** The search's moves as the calls of {@code hirtos_extensions.h}: claims, parks, sections, aborts and deletions. */
final class FlexibleMoves implements Moves {
    private static final int ABORTED = 5;

    private final Bench core;
    private final Bound bound;

    FlexibleMoves(Bench core, Bound bound) {
        this.core = core;
        this.bound = bound;
        bound.ceilings().forEach(protocol -> core.call(Call.MUTEX_OPEN, 0, 0, 0, protocol));
        core.call(Call.CONDVAR_OPEN, 0, 0, 0);
    }

    /** A new thread takes the lowest free slot, so at most one is ever left free. */
    @Override
    public boolean isPossible(Move move, KernelThread caller) {
        return switch (move) {
            case INTERRUPTS_OFF -> caller.criticalDepth == 0;
            case INTERRUPTS_ON, WAIT_ATOMIC, WAIT_FOR -> caller.criticalDepth > 0;
            case LOCK_PREEMPTION -> caller.preemptionLocks == 0;
            case UNLOCK_PREEMPTION -> caller.preemptionLocks > 0;
            case RELEASE -> caller.newestMutex != null;
            case RELEASE_OLDER -> caller.newestMutex != null && caller.newestMutex.older != null;
            case DELETE_SELF -> allExist();
            case SUSPEND_SELF -> !caller.suspended;
            case REPLACE_NEXT, REPLACE_PREVIOUS -> allExist() || target(move).freed;
            case ABORT_NEXT, ABORT_PREVIOUS, OVERLAP_NEXT -> !target(move).freed;
            case SUSPEND_NEXT -> !target(move).freed && !target(move).suspended;
            case RESUME_NEXT, RESUME_PREVIOUS -> target(move).suspended;
            default -> true;
        };
    }

    @Override
    public void perform(Move move) {
        Mutex newest = core.kernel.scheduler.current().newestMutex;
        switch (move) {
            case ACQUIRE_A -> core.call(Call.MUTEX_CLAIM, 0, 0, Bench.FOREVER);
            case ACQUIRE_B -> core.call(Call.MUTEX_CLAIM, 1, 0, Bench.FOREVER);
            case TRY_ACQUIRE_A -> core.call(Call.MUTEX_CLAIM, 0, 0, bound.ticks());
            case TRY_ACQUIRE_B -> core.call(Call.MUTEX_CLAIM, 1, 0, bound.ticks());
            case RELEASE -> core.call(Call.MUTEX_UNCLAIM, newest.id);
            case RELEASE_OLDER -> core.call(Call.MUTEX_UNCLAIM, newest.older.id);
            case TAKE_OVER_A -> core.call(Call.MUTEX_ASSIGN, 0, core.running());
            case REOPEN_A -> unpreempted(this::reopen);
            case WAIT_ATOMIC -> core.call(Call.CONDVAR_PARK, CONDVAR, 0, 0, Bench.FOREVER);
            case WAIT_FOR -> core.call(Call.CONDVAR_PARK, CONDVAR, 0, 0, bound.ticks());
            case SIGNAL -> core.call(Call.CONDVAR_WAKE, CONDVAR, 0, 0);
            case DELAY -> sleep(0);
            case DOZE -> sleep(KernelThread.WAKES_EARLY);
            case YIELD -> core.call(Call.THREAD_YIELD);
            case INTERRUPTS_OFF -> core.call(Call.CRITICAL_ENTER);
            case INTERRUPTS_ON -> core.call(Call.CRITICAL_EXIT);
            case LOCK_PREEMPTION -> core.call(Call.PREEMPTION_DISABLE);
            case UNLOCK_PREEMPTION -> core.call(Call.PREEMPTION_ENABLE);
            case ABORT_NEXT, ABORT_PREVIOUS -> core.call(Call.THREAD_WAKE, target(move).id, ABORTED);
            case SUSPEND_SELF, SUSPEND_NEXT -> core.call(Call.THREAD_SUSPEND, target(move).id);
            case RESUME_NEXT, RESUME_PREVIOUS -> core.call(Call.THREAD_RESUME, target(move).id);
            case DELETE_SELF -> core.call(Call.THREAD_DELETE, core.running());
            case REPLACE_NEXT, REPLACE_PREVIOUS -> unpreempted(() -> replace(target(move)));
            case OVERLAP_NEXT -> overlap(target(move).stack);
            default -> throw new AssertionError(move + " needs strict objects");
        }
    }

    private KernelThread target(Move move) {
        return core.kernel.pools.threads.slot(FIRST_THREAD + move.target(core.running() - FIRST_THREAD));
    }

    private boolean allExist() {
        return IntStream.range(0, THREADS).noneMatch(t -> core.kernel.pools.threads.slot(FIRST_THREAD + t).freed);
    }

    private void sleep(int key) {
        core.call(Call.CONDVAR_PARK, FlexibleServices.NO_HANDLE, key, 0, bound.ticks());
    }

    private void unpreempted(Runnable calls) {
        core.call(Call.PREEMPTION_DISABLE);
        calls.run();
        core.call(Call.PREEMPTION_ENABLE);
    }

    /** The new thread must get the old one's slot, and may have its stack. */
    private void replace(KernelThread old) {
        if (!old.freed) {
            core.call(Call.THREAD_DELETE, old.id);
        }
        assertThat(create(old.basePriority, old.stack.start(), old.stack.bytes()))
                .isEqualTo(old.id);
    }

    /** If the kernel lets a thread have half of a live stack, property 15 says so. */
    private void overlap(Range stack) {
        try {
            create(1, stack.start(), stack.bytes() / 2);
        } catch (KernelFault.BrokenContract refusal) {
            assertThat(refusal).hasMessageContaining("stacks must not overlap");
        }
    }

    private int create(int priority, long stack, long bytes) {
        return core.call(Call.THREAD_CREATE, 0, Bench.FUNCTION, 0, priority, stack, bytes);
    }

    private void reopen() {
        core.call(Call.MUTEX_CLOSE, 0);
        assertThat(core.call(Call.MUTEX_OPEN, 0, 0, 0, bound.ceilings().get(0))).isZero();
    }
}
