package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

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

    final ThreadQueue runQueue = new ThreadQueue(this::joinRotation);
    final Rotation rotation;

    /** The firmware has a tick hook, so no tick may be left out. */
    boolean needsEveryTick;

    /** A thread may be in a sleep that ends early. */
    boolean mayWakeEarly;

    private final Port port;
    private final Settings settings;
    private final Pools pools;
    private final TimerWheel wheel;
    private final int sliceTicks;
    private final KernelThread main = new KernelThread(Port.MAIN);
    private KernelThread current = main;
    private boolean tickStopped;

    Scheduler(Port port, Settings settings, Pools pools, TimerWheel wheel, int sliceTicks, Range mainStack) {
        this.settings = settings;
        this.port = port;
        this.pools = pools;
        this.wheel = wheel;
        this.rotation = new Rotation(pools.threads);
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

    void setTick(int micros) {
        require(!hasStarted(), "the tick is set before the scheduler starts");
        require(
                micros >= Configuration.SHORTEST_TICK && micros <= Configuration.LONGEST_TICK,
                "the tick must be from 10 to 1000000 microseconds",
                Integer.toUnsignedLong(micros));
        settings.tickMicros = micros;
    }

    /** Ends {@code main}, so that the next reschedule picks the first thread. */
    void start() {
        require(!hasStarted(), "the scheduler is started only once, by main");
        require(main.level == Activity.NOT_ATOMIC, "main must restore its atomic level first");
        port.startTick(settings.tickMicros);
        main.phase = Phase.ENDED;
    }

    /** Brings time up to date for a handler, which has ended a sleep that no timer would have ended. */
    void resumeTick() {
        if (tickStopped) {
            tickStopped = false;
            wheel.advance(port.resumeTick());
        }
    }

    /** Makes a new thread runnable. */
    void admit(KernelThread thread) {
        thread.sliceTicks = sliceTicks;
        thread.renewSlice();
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
        thread.waitsFlexibly = false;
        if (thread.suspended) {
            thread.phase = Phase.SUSPENDED;
        } else {
            if (rotates()) {
                rotation.leave(thread);
                followCurrent();
            }
            thread.phase = Phase.RUNNABLE;
            runQueue.addLast(thread);
        }
    }

    /** The whole tick goes to the interrupted thread, however briefly it ran. */
    void chargeTick() {
        if (current.sliceTicks > 0 && current.sliceLeft > 0 && --current.sliceLeft == 0) {
            current.statistics.slicesUsedUp++;
        }
    }

    /** Once the tick's waits have ended. A slice that nobody is waiting for must not move the rotation's cursor. */
    void endTick() {
        if (runQueue.topPriority() >= current.priority || current.isInSection()) {
            return;
        }
        if (rotates()) {
            current.renewSlice();
        } else if (settings.has(Settings.Extension.SLICES_STAY_SPENT) && current.isApplicationThread()) {
            // It runs out again at every tick, until one finds an equal ready.
            current.sliceLeft = Math.max(1, current.sliceLeft);
        }
    }

    /** Inside a section, the thread gives way at its end. */
    void giveUpSlice() {
        current.sliceLeft = 0;
        if (!current.isInSection()) {
            preempt();
        }
    }

    /** Makes the thread that should be running the current one. */
    void reschedule() {
        followCurrent();
        if (current.phase == Phase.RUNNING && !mustGiveWay()) {
            return;
        }
        boolean preempted = current.phase == Phase.RUNNING && !current.suspended;
        if (current.phase == Phase.RUNNING) {
            preempt();
        }
        if (mayWakeEarly && runQueue.isEmpty()) {
            wakeEarly();
        }
        KernelThread next = runQueue.first();
        if (next != null) {
            if (rotates()) {
                next = rotation.choose(next);
                next.renewSlice();
            }
            runQueue.remove(next);
        } else {
            next = pools.threads.get(KernelThread.IDLE);
            if (wheel.isEmpty() && !needsEveryTick) {
                // No tick could make a thread runnable again, so let the core sleep until a handler does.
                tickStopped = true;
                port.stopTick();
            }
        }
        next.phase = Phase.RUNNING;
        if (next != current) {
            current.statistics.preempted += preempted ? 1 : 0;
            next.statistics.switchedIn++;
            current.isCurrent = false;
            next.isCurrent = true;
            current = next;
            port.charge(Cost.SWITCH);
        }
    }

    /** Ends the sleep of a thread that only stood back for others, if none of them is due before it is. */
    private void wakeEarly() {
        mayWakeEarly = false;
        long firstDue = wheel.nextDue();
        for (KernelThread thread : pools.threads) {
            if (thread.phase == Phase.DELAYED && thread.waitsFlexibly && thread.key == KernelThread.WAKES_EARLY) {
                boolean isNext = thread.timeout.isRunning() ? thread.timeout.dueTick == firstDue : wheel.isEmpty();
                if (isNext && !thread.suspended && runQueue.isEmpty()) {
                    wake(thread);
                } else {
                    mayWakeEarly = true;
                }
            }
        }
    }

    /** Whether the next reschedule finds another thread to give the core to. */
    boolean owesSwitch() {
        return mustGiveWay() && (current.suspended || runQueue.topPriority() >= current.priority);
    }

    private boolean rotates() {
        return settings.has(Settings.Extension.ROTATING);
    }

    private void joinRotation(KernelThread thread) {
        if (rotates()) {
            rotation.join(thread);
        }
    }

    /** The running thread is in no queue, so nothing else tells the rotation that its priority has changed. */
    private void followCurrent() {
        if (rotates() && current.phase == Phase.RUNNING && current.isApplicationThread()) {
            rotation.join(current);
        }
    }

    private boolean mustGiveWay() {
        if (current == main || !current.isPreemptible()) {
            return false;
        }
        return current.suspended
                || current.id == KernelThread.IDLE
                || current.sliceLeft == 0
                || (runQueue.topPriority() > current.priority && !settings.has(Settings.Extension.COOPERATIVE));
    }

    private void preempt() {
        current.phase = current.suspended ? Phase.SUSPENDED : Phase.RUNNABLE;
        if (current.suspended || current.id == KernelThread.IDLE) {
            return;
        }
        if (current.sliceLeft > 0) {
            runQueue.addFirst(current);
        } else {
            current.renewSlice();
            runQueue.addLast(current);
        }
    }

    void exchange(State state) {
        main.exchange(state, pools);
        runQueue.exchange(state, pools.threads);
        rotation.exchange(state);
        tickStopped = state.of(tickStopped);
        mayWakeEarly = state.of(mayWakeEarly);
        needsEveryTick = state.of(needsEveryTick);
        int id = state.of(current.id);
        current = id == Port.MAIN ? main : pools.threads.slot(id);
    }
}
