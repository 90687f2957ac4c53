package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.state.ThreadNote;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One core's kernel. Its operations are {@link #call}, {@link #tick}, {@link #interrupt} and {@link #contain}. Each
 * runs to its end in one step, leaves the right code on the core, and throws {@link KernelFault} if the firmware cannot
 * go on.
 */
public final class Kernel implements Stateful {

    final Port port;
    final Settings settings;
    final Layout layout;
    final Pools pools;
    final TimerWheel wheel;
    final Scheduler scheduler;
    final Dispatcher dispatcher;
    final ThreadServices threads;
    final MutexServices mutexes;
    final CondvarServices condvars;
    final TimerServices timers;
    final InterruptServices interrupts;
    final RightsServices rights;
    final RuntimeServices runtime;
    final FlexibleServices flexible;

    private final CallerMemory memory;
    private final CallDecoder decoder = new CallDecoder(this);
    private final boolean checked;

    /** A kernel that is {@code checked} evaluates every {@link Property} after each operation. */
    public Kernel(Configuration configuration, Layout layout, Port port, boolean checked) {
        this.port = port;
        this.layout = layout;
        settings = new Settings(configuration);
        this.checked = checked;
        pools = new Pools(configuration, port);
        wheel = new TimerWheel(configuration.wheelSpokes());
        scheduler = new Scheduler(port, settings, pools, wheel, configuration.sliceTicks(), layout.mainStack());
        dispatcher = new Dispatcher(port, settings, scheduler, layout.mainStack());
        memory = new CallerMemory(port, settings, layout, dispatcher);
        threads = new ThreadServices(port, settings, layout, pools.threads, scheduler, wheel, memory);
        mutexes = new MutexServices(pools.mutexes, scheduler);
        condvars = new CondvarServices(scheduler, wheel, mutexes);
        timers = new TimerServices(port, settings, pools.threads, scheduler, wheel, memory);
        interrupts = new InterruptServices(port, layout, scheduler, dispatcher, memory);
        rights = new RightsServices(port, layout, dispatcher);
        runtime = new RuntimeServices(port, scheduler, dispatcher, memory);
        flexible = new FlexibleServices(this, memory);
    }

    /** Serves a call that the running code has made. */
    public void call(Call call, Arguments arguments) {
        if (hasStarted() || call == Call.START_SCHEDULER) {
            requireStack();
        }
        requireContext(call.context);
        decoder.serve(call, arguments);
        finish(call.cycles);
    }

    /** Serves the tick interrupt. Delays and time-outs end here; callbacks are left to the tick thread. */
    public void tick() {
        countInterrupt();
        wheel.advance(1);
        scheduler.chargeTick();
        for (Timer timer = wheel.takeExpired(); timer != null; timer = wheel.takeExpired()) {
            if (timer.thread == null) {
                timers.expire(timer);
            } else {
                timeOut(timer.thread);
            }
        }
        scheduler.endTick();
        interrupts.oweTickHook();
        interrupts.enterTickHook();
        finish(Cost.TICK);
    }

    public boolean isIdle() {
        return dispatcher.running().id == KernelThread.IDLE;
    }

    /** How many ticks will pass before the first on which something expires. */
    public long quietTicks() {
        return wheel.isEmpty() || scheduler.needsEveryTick ? 0 : wheel.nextDue() - wheel.now() - 1;
    }

    /** Has the effect of that many ticks on an idle kernel, but for their cycles. They must all be {@link #quietTicks}. */
    public void skipTicks(long count) {
        KernelThread idle = scheduler.current();
        idle.statistics.interrupted += (int) count;
        wheel.advance(count);
        for (long i = 0; i < count && idle.sliceLeft > 0; i++) {
            scheduler.chargeTick();
        }
    }

    /** Starts the handler of an interrupt that the port has acknowledged. */
    public void interrupt(int number) {
        interrupts.enter(number);
        countInterrupt();
        scheduler.resumeTick();
        finish(Cost.HANDLER);
    }

    /**
     * Ends the running thread alone, after its fault, and starts the fault handler. Gives false, and changes nothing, if
     * there is no handler or the rest of the firmware cannot do without the code that failed.
     */
    public boolean contain(FaultKind kind) {
        if (!interrupts.hasFaultHandler()
                || (kind != FaultKind.STACK_OVERFLOW && settings.has(Settings.Extension.CONTAIN_ONLY_OVERFLOWS))
                || !(dispatcher.running() instanceof KernelThread thread)
                || !thread.isApplicationThread()
                || thread.interruptHolds > 0
                || thread.criticalDepth > 0) {
            return false;
        }
        end(thread);
        interrupts.enterFaultHandler(thread, kind);
        finish(Cost.HANDLER);
        return true;
    }

    void exitThread() {
        threads.requireNoStrictMutex("a thread must release its mutexes before it ends");
        end(scheduler.current());
    }

    void deleteThread(KernelThread thread) {
        require(settings.has(Settings.Extension.DELETABLE_THREADS), "HIRTOS_DELETABLE_THREADS must be on");
        require(thread.isApplicationThread(), "the idle and tick threads cannot be deleted");
        require(
                thread.phase != KernelThread.Phase.RUNNING || thread == dispatcher.running(),
                "a handler must not delete the thread that it interrupted");
        require(thread.holds == 0, "a thread must not be deleted inside the C library");
        if (thread.phase != KernelThread.Phase.ENDED) {
            flexible.leaveWait(thread);
            end(thread);
        }
        pools.threads.free(thread);
    }

    /** Ends a thread that is in no wait queue. */
    private void end(KernelThread thread) {
        mutexes.abandonAll(thread);
        threads.end(thread);
    }

    /** The running code's stack pointer must be in its stack. The port asks before it takes an interrupt. */
    public void requireStack() {
        Activity running = dispatcher.running();
        long pointer = Integer.toUnsignedLong(port.stackPointer(running.id));
        if (!running.stack.isEmpty() && (pointer < running.stack.start() || pointer > running.stack.end())) {
            throw new KernelFault.StrayStackPointer();
        }
    }

    /** A word of a call's arguments that the calling convention puts on the stack. */
    public int stackedArgument(int address) {
        return memory.readArgument(address);
    }

    public boolean hasStarted() {
        return scheduler.hasStarted();
    }

    public boolean hasHandler(int interrupt) {
        return interrupts.hasHandler(interrupt);
    }

    /** The running thread or handler, or {@code main}. */
    public ThreadStatus current() {
        return dispatcher.running().status();
    }

    /** The contexts that the running handler has interrupted, innermost first. */
    public List<Integer> interruptedContexts() {
        List<Integer> contexts = new ArrayList<>(List.of(scheduler.current().id));
        dispatcher.handlers.forEach(handler -> contexts.add(0, handler.id));
        return contexts.subList(contexts.indexOf(dispatcher.running().id) + 1, contexts.size());
    }

    public boolean sharesStacks() {
        return settings.has(Settings.Extension.SHARED_STACKS);
    }

    public Range currentStack() {
        return dispatcher.running().stack;
    }

    /** The address of the running thread's entry function, or of the running handler. */
    public int currentEntry() {
        return dispatcher.running().entry;
    }

    /** What each of the application's threads is doing. */
    public List<ThreadStatus> applicationThreads() {
        List<ThreadStatus> statuses = new ArrayList<>();
        for (KernelThread thread : pools.threads) {
            if (thread.isApplicationThread() && !thread.freed) {
                statuses.add(thread.status());
            }
        }
        return statuses;
    }

    /** Every thread, as a trace sees it. */
    public List<ThreadNote> notes() {
        List<ThreadNote> notes = new ArrayList<>();
        for (KernelThread thread : pools.threads) {
            notes.add(thread.note());
        }
        return notes;
    }

    public int handlerDepth() {
        return dispatcher.handlers.size();
    }

    /** Whether the running code keeps all of the application's interrupts waiting. */
    public boolean masksAll() {
        return dispatcher.running().mask() >= InterruptPort.HIGHEST_PRIORITY;
    }

    /** Names the live thread whose stack overlaps the range. */
    public Optional<String> stackOwner(Range range) {
        return threads.stacks.ownerOf(range);
    }

    @Override
    public void exchange(State state) {
        settings.exchange(state);
        pools.exchange(state);
        wheel.exchange(state, pools);
        scheduler.exchange(state);
        dispatcher.exchange(state);
        interrupts.exchange(state);
    }

    private void finish(int cycles) {
        port.charge(cycles);
        dispatcher.dispatch();
        if (interrupts.enterTickHook()) {
            dispatcher.dispatch();
        }
        if (checked) {
            Property.checkAll(this);
        }
    }

    private void countInterrupt() {
        if (dispatcher.running() instanceof KernelThread thread) {
            thread.statistics.interrupted++;
        }
    }

    private void requireContext(Call.Context context) {
        if (context == Call.Context.ANY) {
            return;
        }
        require(!pools.threads.isEmpty(), "hirtos_initialize must be called first");
        if (context == Call.Context.INITIALIZED) {
            return;
        }
        KernelThread caller = scheduler.current();
        require(hasStarted(), "only a thread may make this call, and main is not one");
        require(caller == dispatcher.running(), "a handler must not block, yield, exit or use mutexes");
        require(caller.isApplicationThread(), "a timer callback must not block, yield, exit or use mutexes");
        require(caller.holds == 0, "a thread must not block inside the C library");
        if (context == Call.Context.THREAD) {
            require(caller.level == Activity.NOT_ATOMIC, "the caller's atomic level must be HIRTOS_ATOMIC_NONE");
        }
    }

    private void timeOut(KernelThread thread) {
        if (flexible.wake(thread, Status.TIMED_OUT)) {
            return;
        }
        switch (thread.phase) {
            case DELAYED -> scheduler.wake(thread);
            case BLOCKED_ON_MUTEX -> {
                port.setResult(thread.id, 0);
                mutexes.timeOut(thread);
            }
            case BLOCKED_ON_CONDVAR -> {
                port.setResult(thread.id, 0);
                condvars.endWait(thread);
            }
            default -> throw new IllegalStateException("a time-out expired, but " + thread.describe());
        }
    }
}
