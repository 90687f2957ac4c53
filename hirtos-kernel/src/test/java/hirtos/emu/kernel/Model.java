package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.KernelThread.Phase;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The real kernel on a {@link TestPort}, under firmware that may do anything within a {@link Bound}. The kernel checks
 * its safety properties. The model adds two that speak of steps and not of states: no signal is lost, and every
 * time-out ends on its own tick.
 */
final class Model implements Stateful {
    private static final int FIRST_THREAD = KernelThread.TICK + 1;
    private static final int CONDVAR = 0;
    private static final int INTERRUPT = 0;

    private final Bound bound;
    private final Bench core;
    private final Kernel kernel;
    private final @Nullable FlexibleMoves flexible;

    private final int[] ticksAskedFor = new int[THREADS];
    private final int[] placeInLoop = new int[THREADS];

    /** A bit for each thread that has called a wait, and has been neither signalled nor timed out. */
    private int owedASignal;

    Model(Bound bound) {
        this.bound = bound;
        core = new Bench(new Configuration(FIRST_THREAD + THREADS, 2, 1, 0, Bench.TICK, bound.ticks(), bound.ticks()));
        kernel = core.kernel;
        core.call(Call.INITIALIZE);
        if (bound.rotates()) {
            core.call(Call.EXTEND, Settings.Extension.ROTATING.bit);
        }
        bound.priorities().forEach(core::thread);
        flexible = bound.flexible() ? new FlexibleMoves(core, bound) : null;
        if (flexible == null) {
            bound.ceilings().forEach(core::mutex);
            core.call(Call.CONDVAR_CREATE);
        }
        core.call(Call.IRQ_REGISTER, INTERRUPT, 1, Bench.FUNCTION, 0);
        core.start();
    }

    /** What can happen now. Interrupts come whenever the port, and not the kernel's own state, lets them. */
    List<Move> moves() {
        List<Move> moves = new ArrayList<>();
        for (Move move : Move.values()) {
            if (!bound.barred().contains(move) && isPossible(move)) {
                moves.add(move);
            }
        }
        return moves;
    }

    private boolean isPossible(Move move) {
        TestPort port = core.port;
        if (!move.isCall()) {
            return port.interruptsAreOn()
                    && (move == Move.TICK ? port.ticking && port.mask < InterruptPort.TICK_PRIORITY : port.mask == 0);
        }
        if (flexible != null) {
            return flexible.isPossible(move);
        } else if (move.isFlexibleOnly()) {
            return false;
        }
        if (!(kernel.dispatcher.running() instanceof KernelThread caller)) {
            return move == Move.SIGNAL || move == Move.BROADCAST || move == Move.RETURN_FROM_HANDLER;
        }
        if (!caller.isApplicationThread() || move == Move.RETURN_FROM_HANDLER) {
            return false;
        }
        if (!bound.loop().isEmpty()) {
            return move == bound.loop().get(placeInLoop[caller.id - FIRST_THREAD]);
        }
        boolean atomic = caller.level != Activity.NOT_ATOMIC;
        return switch (move) {
            case SIGNAL, BROADCAST -> true;
            case WAIT_ATOMIC, INTERRUPTS_ON -> atomic;
            case RELEASE -> caller.newestMutex != null;
            case WAIT, WAIT_FOR -> !atomic && caller.newestMutex != null;
            case ACQUIRE_A, TRY_ACQUIRE_A -> !atomic && kernel.pools.mutexes.get(0).owner != caller;
            case ACQUIRE_B, TRY_ACQUIRE_B -> !atomic && kernel.pools.mutexes.get(1).owner != caller;
            default -> !atomic;
        };
    }

    /** Throws if a property is broken, and {@link KernelFault.Deadlock} if the run would end with that report. */
    void make(Move move) {
        int caller = kernel.dispatcher.running().id - FIRST_THREAD;
        int waitingBefore = waiting();
        if (flexible == null || !flexible.perform(move)) {
            perform(move);
        }
        owedASignal &= move.isFlexibleOnly() ? waiting() : -1;
        if (move == Move.TICK) {
            checkTimeOuts();
        } else if (move == Move.SIGNAL || move == Move.BROADCAST) {
            int woken = waitingBefore & ~waiting();
            int owed = Integer.bitCount(owedASignal);
            holds(Integer.bitCount(woken) == (move == Move.SIGNAL ? Math.min(1, owed) : owed), "a signal was lost");
            owedASignal &= ~woken;
        } else if (move == Move.WAIT || move == Move.WAIT_FOR || move == Move.WAIT_ATOMIC) {
            owedASignal |= 1 << caller;
        }
        for (int t = 0; t < THREADS; t++) {
            if (!thread(t).timeout.isRunning()) {
                ticksAskedFor[t] = 0;
            } else if (t == caller && move.isCall()) {
                ticksAskedFor[t] = bound.ticks();
            }
        }
        if (caller >= 0 && move.isCall() && !bound.loop().isEmpty()) {
            placeInLoop[caller] = (placeInLoop[caller] + 1) % bound.loop().size();
        }
    }

    private void perform(Move move) {
        long time = (long) bound.ticks() * Bench.TICK;
        Mutex newest = kernel.scheduler.current().newestMutex;
        switch (move) {
            case TICK -> core.interrupt();
            case INTERRUPT -> core.raise(INTERRUPT);
            case RETURN_FROM_HANDLER -> core.call(Call.HANDLER_RETURN);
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

    private void checkTimeOuts() {
        for (int t = 0; t < THREADS; t++) {
            if (ticksAskedFor[t] > 0) {
                boolean due = --ticksAskedFor[t] == 0;
                holds(thread(t).timeout.isRunning() != due, "a time-out did not end on its own tick");
                owedASignal &= due ? ~(1 << t) : -1;
            }
        }
    }

    private int waiting() {
        int bits = 0;
        for (int t = 0; t < THREADS; t++) {
            bits |= thread(t).phase == Phase.BLOCKED_ON_CONDVAR ? 1 << t : 0;
        }
        return bits;
    }

    Situation situation() {
        KernelThread current = kernel.scheduler.current();
        long now = kernel.wheel.now();
        Situation.Builder values = new Situation.Builder()
                .add(current.isApplicationThread() ? current.id - FIRST_THREAD : Situation.NONE)
                .add(kernel.dispatcher.handlers.size())
                .add(core.port.interruptsAreOn() && core.port.mask == 0)
                .add(now % bound.ticks());
        for (int t = 0; t < THREADS; t++) {
            KernelThread thread = thread(t);
            values.add(thread.phase)
                    .add(thread.priority)
                    .add(thread.sliceLeft)
                    .add(thread.level + thread.criticalDepth)
                    .add(thread.newestMutex)
                    .add(thread.newestMutex == null ? null : thread.newestMutex.older)
                    .add(thread.awaitedMutex)
                    .add(thread.lentMutex)
                    .add(placeInQueue(thread))
                    .add(thread.timeout.isRunning() ? thread.timeout.dueTick - now : 0)
                    .add(placeInSpoke(thread.timeout))
                    .add(ticksAskedFor[t])
                    .add((owedASignal >> t) & 1)
                    .add(placeInLoop[t]);
        }
        return new Situation(values.build().values() + kernel.scheduler.rotation);
    }

    private static int placeInQueue(KernelThread thread) {
        int place = 0;
        if (thread.queue != null) {
            for (KernelThread ahead = thread.queue.first(); ahead != thread; ahead = thread.queue.after(ahead)) {
                place++;
            }
        }
        return place;
    }

    private int placeInSpoke(Timer timer) {
        int place = 0;
        for (int t = 0; t < THREADS && timer.isRunning(); t++) {
            place += thread(t).timeout.isRunning() && timer.expiresAfter(thread(t).timeout) ? 1 : 0;
        }
        return place;
    }

    private KernelThread thread(int number) {
        return kernel.pools.threads.get(FIRST_THREAD + number);
    }

    private static void holds(boolean condition, String failure) {
        if (!condition) {
            throw new AssertionError(failure);
        }
    }

    @Override
    public void exchange(State state) {
        kernel.exchange(state);
        core.port.exchange(state);
        state.each(ticksAskedFor);
        state.each(placeInLoop);
        owedASignal = state.of(owedASignal);
    }
}
