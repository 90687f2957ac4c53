package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.KernelThread.Phase;

/**
 * Decides which thread has the core. The running thread is in no queue. Nor is the idle thread, which runs only when
 * the run queue is empty, and so takes no turns with application threads of priority 0.
 */
final class Scheduler {
    /** In place of a number of ticks: no time-out. */
    static final long FOREVER = -1;

    static final int SWITCH_CYCLES = 120;

    final ThreadQueue runQueue = new ThreadQueue();

    private final Port port;
    private final Pools pools;
    private final TimerWheel wheel;
    private final int sliceTicks;
    private final KernelThread main = new KernelThread(Port.MAIN);
    private KernelThread current = main;

    Scheduler(Port port, Pools pools, TimerWheel wheel, int sliceTicks, Range mainStack) {
        this.port = port;
        this.pools = pools;
        this.wheel = wheel;
        this.sliceTicks = sliceTicks;
        main.stack = mainStack;
        main.phase = Phase.RUNNING;
    }

    KernelThread current() {
        return current;
    }

    boolean hasStarted() {
        return current != main;
    }

    /** Ends {@code main}, so that the next reschedule picks the first thread. */
    void start() {
        main.phase = Phase.ENDED;
    }

    /** Makes a new thread runnable. */
    void admit(KernelThread thread) {
        thread.sliceLeft = sliceTicks;
        wake(thread);
    }

    /** Takes the current thread off the core until it is woken, or until that many ticks have passed. */
    void block(Phase phase, long timeoutTicks) {
        current.phase = phase;
        if (timeoutTicks != FOREVER) {
            wheel.start(current.timeout, timeoutTicks);
        }
    }

    /** Ends the wait of a thread that has left its wait queue. */
    void wake(KernelThread thread) {
        wheel.stop(thread.timeout);
        if (thread.suspended) {
            thread.phase = Phase.SUSPENDED;
        } else {
            thread.phase = Phase.RUNNABLE;
            runQueue.addLast(thread);
        }
    }

    /** The whole tick goes to the interrupted thread, however briefly it ran. */
    void chargeTick() {
        if (current.sliceLeft > 0) {
            current.sliceLeft--;
        }
    }

    void giveUpSlice() {
        current.sliceLeft = 0;
    }

    /** Puts the thread that should be running on the core. */
    void reschedule() {
        if (current.phase == Phase.RUNNING) {
            if (!mustGiveWay()) {
                return;
            }
            preempt();
        }
        KernelThread next = runQueue.first();
        if (next != null) {
            runQueue.remove(next);
        } else {
            next = pools.threads.get(KernelThread.IDLE);
            if (wheel.isEmpty()) {
                // Only a timer could make a thread runnable again, so let the core sleep for good.
                port.stopTick();
            }
        }
        next.phase = Phase.RUNNING;
        if (next != current) {
            current = next;
            port.charge(SWITCH_CYCLES);
            port.switchTo(next.id);
        }
    }

    private boolean mustGiveWay() {
        if (current == main || current.preemptionHolds > 0) {
            return false;
        }
        return current.id == KernelThread.IDLE || current.sliceLeft == 0 || runQueue.topPriority() > current.priority;
    }

    private void preempt() {
        current.phase = Phase.RUNNABLE;
        if (current.id == KernelThread.IDLE) {
            return;
        }
        if (current.sliceLeft > 0) {
            runQueue.addFirst(current);
        } else {
            current.sliceLeft = sliceTicks;
            runQueue.addLast(current);
        }
    }

    void exchange(State state) {
        main.exchange(state, pools);
        runQueue.exchange(state, pools.threads);
        int id = state.of(current.id);
        current = id == Port.MAIN ? main : pools.threads.get(id);
    }
}
