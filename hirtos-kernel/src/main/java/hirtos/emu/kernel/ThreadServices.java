package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;
import static hirtos.emu.kernel.Contract.require;
import static hirtos.emu.kernel.Contract.requireAddress;

import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.KernelThread.Phase;
import java.util.Optional;

/** The life of threads: creation, priority, delays, suspension and exit. */
final class ThreadServices {
    private static final long MAX_DELAY_MICROS = 3_600_000_000L;

    private final Port port;
    private final Configuration configuration;
    private final Layout layout;
    private final Pool<KernelThread> pool;
    private final Scheduler scheduler;
    private final TimerWheel wheel;
    private final CallerMemory memory;

    ThreadServices(
            Port port,
            Configuration configuration,
            Layout layout,
            Pool<KernelThread> pool,
            Scheduler scheduler,
            TimerWheel wheel,
            CallerMemory memory) {
        this.port = port;
        this.configuration = configuration;
        this.layout = layout;
        this.pool = pool;
        this.scheduler = scheduler;
        this.wheel = wheel;
        this.memory = memory;
    }

    void createSystemThreads() {
        require(pool.isEmpty(), "each core is initialized only once");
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
        Range stack = checkedStack(stackBase, stackBytes);
        return launch(name, entry, argument, priority, stack);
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

        sleep(configuration.ticks(micros));
    }

    void delayUntil(long micros) {
        require(
                micros >= 0 && micros - wheel.now() * configuration.tickMicros() <= MAX_DELAY_MICROS,
                "a delay ends at most 3600 s from now",
                micros);

        long ticks = configuration.ticks(micros) - wheel.now();
        scheduler.current().statistics.lateDelays += ticks < 0 ? 1 : 0;
        sleep(ticks);
    }

    /** The scheduler stops the current thread, as soon as that may be preempted. */
    void suspend(KernelThread thread, Activity caller) {
        require(thread.isApplicationThread(), "the idle and tick threads cannot be suspended");
        require(thread.phase != Phase.ENDED, "a thread that has ended cannot be suspended", thread);
        require(!thread.suspended, "the thread must not be suspended already", thread);
        if (thread == caller) {
            requireNoMutex("a thread that suspends itself must own no mutex");
            require(thread.isPreemptible(), "a thread must not suspend itself in a critical section");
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

    void exit() {
        requireNoMutex("a thread must release its mutexes before it ends");

        end(scheduler.current());
    }

    /** Ends the current thread, which owns no mutex. */
    void end(KernelThread thread) {
        thread.phase = Phase.ENDED;
        thread.suspended = false;
        thread.statistics.leaveStack(port, thread.stack);
    }

    /** The live thread whose stack overlaps the range. An ended thread's stack is free for another. */
    Optional<String> stackOwner(Range range) {
        for (KernelThread thread : pool) {
            if (thread.phase != Phase.ENDED && thread.stack.overlaps(range)) {
                return Optional.of(thread.toString());
            }
        }
        return Optional.empty();
    }

    private static void requirePriority(int priority) {
        long unsigned = Integer.toUnsignedLong(priority);
        require(unsigned <= KernelThread.HIGHEST_PRIORITY, "the priority must be from 0 to 31", unsigned);
    }

    private void requireNoMutex(String rule) {
        Mutex owned = scheduler.current().newestMutex;
        if (owned != null) {
            throw broken(rule, owned.describe());
        }
    }

    private Range checkedStack(int base, int bytes) {
        // HIRTOS_STACK rounds its array up in the same way, so the size that it was given is as good as its sizeof.
        long size = Integer.toUnsignedLong(bytes);
        Range stack = Range.of(base, (size + Layout.ALIGNMENT - 1) & -Layout.ALIGNMENT);
        Range section = layout.applicationStacks();
        requireAddress(section.contains(base), "the stack must be defined with HIRTOS_STACK", base);
        requireAddress(stack.isAligned(Layout.ALIGNMENT), "the stack must be aligned to 64 bytes", base);
        require(size <= section.end() - stack.start(), "the stack's size must be that of its HIRTOS_STACK", size);
        require(stack.bytes() >= Layout.MIN_STACK_BYTES, "the stack must have at least 1024 bytes", size);
        Optional<String> owner = stackOwner(stack);
        if (owner.isEmpty()) {
            owner = port.stackOwnerOnAnotherCore(stack);
        }
        if (owner.isPresent()) {
            throw broken("stacks must not overlap", stack + " overlaps the stack of " + owner.get());
        }
        return stack;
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
                        layout.entries().thread(), entry, argument, 0, (int) stack.end(), /* privileged= */ false));
        scheduler.admit(thread);
        return thread;
    }

    private void sleep(long ticks) {
        if (ticks > 0) {
            scheduler.block(Phase.DELAYED, ticks);
        }
    }
}
