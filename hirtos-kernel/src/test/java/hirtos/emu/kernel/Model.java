package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;
import static hirtos.emu.kernel.Moves.FIRST_THREAD;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.KernelThread.Phase;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The real kernel on a {@link TestPort}, under firmware that may do anything within a {@link Bound}. The kernel checks
 * its safety properties. The model adds three that need a history: no signal is lost, every time-out ends on its own
 * tick, and a claim succeeds only for the new owner.
 */
final class Model implements Stateful {
    private static final int INTERRUPT = 0;

    private final Bound bound;
    private final Bench core;
    private final Kernel kernel;
    private final Moves calls;

    private final int[] ticksAskedFor = new int[THREADS];
    private final int[] placeInLoop = new int[THREADS];

    /** A bit for each thread that has called a wait, and has been neither signalled nor timed out. */
    private int owedASignal;

    Model(Bound bound) {
        this.bound = bound;
        core = new Bench(
                new Configuration(FIRST_THREAD + THREADS, 2, 1, 0, Bench.TICK, bound.ticks(), bound.ticks()),
                Bench.OPEN_LAYOUT);
        kernel = core.kernel;
        core.call(Call.INITIALIZE);
        bound.extensions().forEach(extension -> core.call(Call.EXTEND, extension.bit));
        bound.priorities().forEach(core::thread);
        calls = bound.isFlexible() ? new FlexibleMoves(core, bound) : new StrictMoves(core, bound);
        core.call(Call.IRQ_REGISTER, INTERRUPT, 1, Bench.FUNCTION, 0);
        core.start();
    }

    /** What can happen now. Interrupts come whenever the port, and not the kernel's own state, lets them. */
    List<Move> moves() {
        return Arrays.stream(Move.values())
                .filter(move -> bound.allows(move) && isPossible(move))
                .toList();
    }

    private boolean isPossible(Move move) {
        TestPort port = core.port;
        if (!move.isCall()) {
            return port.interruptsAreOn()
                    && (move == Move.TICK ? port.ticking && port.mask < InterruptPort.TICK_PRIORITY : port.mask == 0);
        }
        if (!(kernel.dispatcher.running() instanceof KernelThread caller)) {
            return move == Move.SIGNAL || move == Move.BROADCAST || move == Move.RETURN_FROM_HANDLER;
        }
        if (!caller.isApplicationThread() || move == Move.RETURN_FROM_HANDLER) {
            return false;
        }
        return bound.loop().isEmpty()
                ? calls.isPossible(move, caller)
                : move == bound.loop().get(placeInLoop[caller.id - FIRST_THREAD]);
    }

    /** Throws if a property is broken, and {@link KernelFault.Deadlock} if the run would end with that report. */
    void make(Move move) {
        int caller = kernel.dispatcher.running().id - FIRST_THREAD;
        int waitingBefore = waiting();
        Mutex[] claimed = new Mutex[THREADS];
        Arrays.setAll(claimed, t -> move.deletes(t, caller) || !bound.isFlexible() ? null : thread(t).awaitedMutex);
        core.port.results.clear();
        switch (move) {
            case TICK -> core.interrupt();
            case INTERRUPT -> core.raise(INTERRUPT);
            case RETURN_FROM_HANDLER -> core.call(Call.HANDLER_RETURN);
            default -> calls.perform(move);
        }
        checkClaims(claimed);
        checkSignals(move, caller, waitingBefore);
        checkTimeOuts(move, caller);
        if (caller >= 0 && move.isCall() && !bound.loop().isEmpty()) {
            placeInLoop[caller] = (placeInLoop[caller] + 1) % bound.loop().size();
        }
    }

    /** A claim that waits has been answered with success already, so any other end must change that. */
    private void checkClaims(@Nullable Mutex[] claimed) {
        for (int t = 0; t < THREADS; t++) {
            if (claimed[t] != null && thread(t).awaitedMutex == null) {
                holds(
                        (core.result(FIRST_THREAD + t) == Status.OK) == (claimed[t].owner == thread(t)),
                        "a claim's result does not say whether it got the mutex");
            }
        }
    }

    private void checkSignals(Move move, int caller, int waitingBefore) {
        if (move == Move.SIGNAL || move == Move.BROADCAST) {
            int woken = waitingBefore & ~waiting();
            int owed = Integer.bitCount(owedASignal);
            holds(Integer.bitCount(woken) == (move == Move.SIGNAL ? Math.min(1, owed) : owed), "a signal was lost");
            owedASignal &= ~woken;
        } else if (move == Move.WAIT || move == Move.WAIT_FOR || move == Move.WAIT_ATOMIC) {
            owedASignal |= 1 << caller;
        }
        for (int t = 0; t < THREADS; t++) {
            owedASignal &= move.aborts(t, caller) || move.deletes(t, caller) ? ~(1 << t) : -1;
        }
    }

    /** {@link StepProperties} has the rule for a sleep that ends early. */
    private void checkTimeOuts(Move move, int caller) {
        for (int t = 0; t < THREADS; t++) {
            boolean running = thread(t).timeout.isRunning();
            if (move == Move.TICK && ticksAskedFor[t] > 0) {
                boolean due = --ticksAskedFor[t] == 0;
                boolean early = !running && thread(t).key == KernelThread.WAKES_EARLY;
                holds(running != due || early, "a time-out did not end on its own tick");
                owedASignal &= due ? ~(1 << t) : -1;
            }
            if (!running) {
                ticksAskedFor[t] = 0;
            } else if (t == caller && move.isCall()) {
                ticksAskedFor[t] = bound.ticks();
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
                .add(now % bound.ticks())
                .add(kernel.scheduler.mayWakeEarly);
        for (int t = 0; t < THREADS; t++) {
            KernelThread thread = thread(t);
            values.add(thread.phase)
                    .add(thread.priority)
                    .add(thread.sliceLeft)
                    .add(thread.level + thread.criticalDepth)
                    .add(thread.preemptionLocks)
                    .add(thread.suspended)
                    .add(thread.phase == Phase.DELAYED && thread.key == KernelThread.WAKES_EARLY)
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
        return kernel.pools.threads.slot(FIRST_THREAD + number);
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
