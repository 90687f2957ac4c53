package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;
import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.KernelThread.Phase;
import hirtos.emu.kernel.Settings.Extension;

/** The life of threads: creation, priority, delays, suspension and exit. */
final class ThreadServices {
    private static final long MAX_DELAY_MICROS = 3_600_000_000L;

    final Stacks stacks;

    private final Port port;
    private final Settings settings;
    private final Layout layout;
    private final Pool<KernelThread> pool;
    private final Scheduler scheduler;
    private final TimerWheel wheel;
    private final CallerMemory memory;

    ThreadServices(
            Port port,
            Settings settings,
            Layout layout,
            Pool<KernelThread> pool,
            Scheduler scheduler,
            TimerWheel wheel,
            CallerMemory memory) {
        this.port = port;
        this.settings = settings;
        this.layout = layout;
        this.pool = pool;
        this.scheduler = scheduler;
        this.wheel = wheel;
        this.memory = memory;
        this.stacks = new Stacks(port, settings, layout, pool);
    }

    /** An extension initializes the core itself, and the firmware need not know whether one has. */
    void initialize() {
        require(pool.isEmpty() || settings.extensions != 0, "each core is initialized only once");
        if (pool.isEmpty()) {
            createSystemThreads();
        }
    }

    void extend(int extensions) {
        require(
                (extensions & ~Extension.ALL) == 0,
                "the extensions must be known ones",
                Integer.toUnsignedLong(extensions));
        require(
                (extensions & Extension.SHARED_STACKS.bit) == 0
                        || layout.openData().equals(layout.data()),
                "threads cannot share stacks under HIRTOS_CLOSE_GLOBALS");
        settings.extensions |= extensions;
        if (pool.isEmpty()) {
            createSystemThreads();
        }
        if (settings.has(Extension.DELETABLE_THREADS)) {
            pool.widen(Configuration.MAX_POOL);
        }
        KernelThread tick = pool.get(KernelThread.TICK);
        tick.basePriority = settings.highestPriority();
        Priorities.update(tick);
    }

    void setSlice(KernelThread thread, int ticks) {
        require(ticks >= 0, "the slice must be under 2^31 ticks", Integer.toUnsignedLong(ticks));
        thread.sliceTicks = ticks;
        thread.renewSlice();
    }

    void rename(KernelThread thread, int nameAddress) {
        require(thread.isApplicationThread(), "the names of the idle and tick threads are fixed");
        String name = memory.readLabel(nameAddress);
        boolean taken = false;
        for (KernelThread other : pool) {
            taken |= other != thread && !other.freed && other.name.equals(name);
        }
        // Many threads may run one function, and a debugger picks a thread by its name.
        thread.name = taken && memory.isCode(nameAddress) ? name + "_" + thread.id : name;
    }

    private void createSystemThreads() {
        KernelThread idle = pool.allocate();
        idle.name = "idle";
        idle.entry = layout.entries().idle();
        port.createContext(idle.id, new Port.Start(idle.entry, 0, 0, 0, 0, /* privileged= */ true));
        launch("tick", layout.entries().tick(), 0, KernelThread.HIGHEST_PRIORITY, layout.tickStack());
    }

    KernelThread create(int nameAddress, int entry, int argument, int priority, int stackBase, int stackBytes) {
        String name = memory.readName(nameAddress);
        memory.requireFunction(entry, "the entry must be a function in the code section");
        requirePriority(priority);
        return launch(name, entry, argument, priority, stacks.forNewThread(stackBase, stackBytes));
    }

    void setBasePriority(KernelThread thread, int priority) {
        require(thread.isApplicationThread(), "the priorities of the idle and tick threads are fixed");
        require(thread.phase != Phase.ENDED, "the thread must not have ended", thread);
        requirePriority(priority);
        MutexServices.requireWithinCeiling(priority, thread.awaitedMutex);
        MutexServices.requireWithinCeiling(priority, thread.lentMutex);
        for (Mutex mutex = thread.newestMutex; mutex != null; mutex = mutex.older) {
            MutexServices.requireWithinCeiling(priority, mutex);
        }
        thread.basePriority = priority;
        Priorities.update(thread);
    }

    void writeStatistics(KernelThread thread, int address, long cpuNanos) {
        memory.requireWritableWords(address, Statistics.WORDS);
        thread.statistics.write(port, address, thread.stack, cpuNanos);
    }

    void delay(long micros) {
        require(micros >= 0 && micros <= MAX_DELAY_MICROS, "a delay lasts at most 3600 s", micros);

        sleep(settings.ticks(micros));
    }

    void delayUntil(long micros) {
        require(
                micros >= 0 && micros - wheel.now() * settings.tickMicros <= MAX_DELAY_MICROS,
                "a delay ends at most 3600 s from now",
                micros);

        long ticks = settings.ticks(micros) - wheel.now();
        scheduler.current().statistics.lateDelays += ticks < 0 ? 1 : 0;
        sleep(ticks);
    }

    /** The scheduler stops the current thread, as soon as that may be preempted. */
    void suspend(KernelThread thread, Activity caller) {
        require(thread.isApplicationThread(), "the idle and tick threads cannot be suspended");
        require(thread.phase != Phase.ENDED, "a thread that has ended cannot be suspended", thread);
        require(!thread.suspended, "the thread must not be suspended already", thread);
        if (thread == caller) {
            requireNoStrictMutex("a thread that suspends itself must own no mutex");
            require(
                    thread.level == Activity.NOT_ATOMIC && thread.holds == 0,
                    "a thread must not suspend itself in a critical section");
        }

        thread.suspended = true;
        if (thread.phase == Phase.RUNNABLE) {
            scheduler.runQueue.remove(thread);
            thread.phase = Phase.SUSPENDED;
        }
    }

    void resume(KernelThread thread) {
        require(thread.suspended, "only a suspended thread can be resumed", thread);

        thread.suspended = false;
        if (thread.phase == Phase.SUSPENDED) {
            scheduler.wake(thread);
        }
    }

    /** Ends a thread that owns no mutex and is in no wait queue. */
    void end(KernelThread thread) {
        if (thread.phase == Phase.RUNNABLE) {
            scheduler.runQueue.remove(thread);
        }
        wheel.stop(thread.timeout);
        thread.waitsFlexibly = false;
        thread.phase = Phase.ENDED;
        thread.suspended = false;
        thread.statistics.leaveStack(port, thread.stack);
    }

    private void requirePriority(int priority) {
        long unsigned = Integer.toUnsignedLong(priority);
        require(
                unsigned <= settings.highestPriority(),
                settings.has(Extension.WIDE_PRIORITIES)
                        ? "the priority must be from 0 to 63"
                        : "the priority must be from 0 to 31",
                unsigned);
    }

    void requireNoStrictMutex(String rule) {
        Mutex owned = scheduler.current().newestStrictMutex();
        if (owned != null) {
            throw broken(rule, owned.describe());
        }
    }

    private KernelThread launch(String name, int entry, int argument, int priority, Range stack) {
        KernelThread thread = pool.allocate();
        thread.name = name;
        thread.entry = entry;
        thread.stack = stack;
        thread.basePriority = priority;
        thread.priority = priority;
        Statistics.paint(port, stack);
        port.createContext(
                thread.id,
                new Port.Start(
                        layout.entries().thread(),
                        entry,
                        argument,
                        thread.id,
                        (int) stack.end(),
                        /* privileged= */ false));
        scheduler.admit(thread);
        return thread;
    }

    private void sleep(long ticks) {
        if (ticks > 0) {
            scheduler.block(Phase.DELAYED, ticks);
        }
    }
}
