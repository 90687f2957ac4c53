package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One core's kernel. It has two ways in, {@link #call} and {@link #tick}. Each runs to its end in one step, leaves
 * the right thread on the core, and throws {@link KernelFault} if the firmware cannot go on.
 */
public final class Kernel implements Stateful {
    static final int TICK_CYCLES = 80;

    /** {@code HIRTOS_FOREVER}. */
    private static final long FOREVER_MICROS = -1;

    final Pools pools;
    final TimerWheel wheel;
    final Scheduler scheduler;

    private final Port port;
    private final Configuration configuration;
    private final ThreadServices threads;
    private final MutexServices mutexes;
    private final CondvarServices condvars;
    private final TimerServices timers;
    private final RuntimeServices runtime;

    public Kernel(Configuration configuration, Layout layout, Port port) {
        this.port = port;
        this.configuration = configuration;
        pools = new Pools(configuration);
        wheel = new TimerWheel(configuration.wheelSpokes());
        scheduler = new Scheduler(port, pools, wheel, configuration.sliceTicks(), layout.mainStack());
        CallerMemory memory = new CallerMemory(port, layout, scheduler);
        threads = new ThreadServices(port, configuration, layout, pools.threads, scheduler, wheel, memory);
        mutexes = new MutexServices(pools.mutexes, scheduler);
        condvars = new CondvarServices(scheduler, wheel, mutexes);
        timers = new TimerServices(port, configuration, pools.threads, scheduler, wheel, memory);
        runtime = new RuntimeServices(port, scheduler, memory);
    }

    /** Serves a call that the running code has made. */
    public void call(Call call, Arguments arguments) {
        requireContext(call.context);
        serve(call, arguments);
        port.charge(call.cycles);
        scheduler.reschedule();
    }

    /** Serves the tick interrupt. Delays and time-outs end here; callbacks are left to the tick thread. */
    public void tick() {
        wheel.advance();
        scheduler.chargeTick();
        for (Timer timer = wheel.takeExpired(); timer != null; timer = wheel.takeExpired()) {
            if (timer.thread == null) {
                timers.expire(timer);
            } else {
                timeOut(timer.thread);
            }
        }
        port.charge(TICK_CYCLES);
        scheduler.reschedule();
    }

    public boolean hasStarted() {
        return scheduler.hasStarted();
    }

    /** The running thread, or {@code main}. */
    public ThreadStatus current() {
        return scheduler.current().status();
    }

    public Range currentStack() {
        return scheduler.current().stack;
    }

    /** The address of the running thread's entry function. */
    public int currentEntry() {
        return scheduler.current().entry;
    }

    /** What each of the application's threads is doing. */
    public List<ThreadStatus> applicationThreads() {
        List<ThreadStatus> statuses = new ArrayList<>();
        for (KernelThread thread : pools.threads) {
            if (thread.isApplicationThread()) {
                statuses.add(thread.status());
            }
        }
        return statuses;
    }

    /** Names the live thread whose stack overlaps the range. */
    public Optional<String> stackOwner(Range range) {
        return threads.stackOwner(range);
    }

    @Override
    public void exchange(State state) {
        pools.exchange(state);
        wheel.exchange(state, pools);
        scheduler.exchange(state);
    }

    private void requireContext(Call.Context context) {
        if (context != Call.Context.ANY) {
            require(!pools.threads.isEmpty(), "hirtos_initialize must be called first");
        }
        if (context == Call.Context.THREAD) {
            KernelThread caller = scheduler.current();
            require(hasStarted(), "only a thread may make this call, and main is not one");
            require(caller.isApplicationThread(), "a timer callback must not block, yield, exit or use mutexes");
            require(caller.preemptionHolds == 0, "a thread must not block inside the C library");
        }
    }

    private void serve(Call call, Arguments in) {
        switch (call) {
            case INITIALIZE -> initialize();
            case START_SCHEDULER -> startScheduler();
            case CPU_ID -> answer(port.cpuId());
            case CPU_COUNT -> answer(port.cpuCount());
            case TICK_US -> answer(configuration.tickMicros());
            case TIME_US -> answer(wheel.now() * configuration.tickMicros());
            case TIMESTAMP_US -> answer(port.timestampMicros());

            case THREAD_CREATE ->
                answer(threads.create(in.word(), in.word(), in.word(), in.word(), in.word(), in.word()).id);
            case THREAD_CURRENT -> answer(scheduler.current().id);
            case THREAD_PRIORITY -> answer(thread(in).priority);
            case THREAD_YIELD -> scheduler.giveUpSlice();
            case THREAD_DELAY -> threads.delay(in.doubleWord());
            case THREAD_DELAY_UNTIL -> threads.delayUntil(in.doubleWord());
            case THREAD_SUSPEND -> threads.suspend(thread(in));
            case THREAD_RESUME -> threads.resume(thread(in));
            case THREAD_EXIT, THREAD_RETURN -> threads.exit();

            case MUTEX_CREATE -> answer(mutexes.create(in.word()).id);
            case MUTEX_ACQUIRE -> mutexes.acquire(mutex(in), Scheduler.FOREVER);
            case MUTEX_TRY_ACQUIRE -> answer(mutexes.acquire(mutex(in), timeout(in)));
            case MUTEX_RELEASE -> mutexes.release(mutex(in));

            case CONDVAR_CREATE -> answer(pools.condvars.allocate().id);
            case CONDVAR_WAIT -> condvars.await(condvar(in), mutex(in), Scheduler.FOREVER);
            case CONDVAR_WAIT_FOR -> answer(condvars.await(condvar(in), mutex(in), timeout(in)));
            case CONDVAR_SIGNAL -> condvars.signal(condvar(in));
            case CONDVAR_BROADCAST -> condvars.broadcast(condvar(in));

            case TIMER_CREATE -> answer(pools.timers.allocate().id);
            case TIMER_START -> timers.start(timer(in), in.doubleWord(), in.word() != 0, in.word(), in.word());
            case TIMER_STOP -> wheel.stop(timer(in));
            case TIMER_RUNNING -> answer(timer(in).isRunning());

            case EXIT -> port.exit(in.word());
            case NEXT_CALLBACK -> answer(timers.nextCallback(in.word()));
            case HOLD_PREEMPTION -> runtime.holdPreemption();
            case ALLOW_PREEMPTION -> runtime.allowPreemption();
            case COMPARE_EXCHANGE -> answer(runtime.compareExchange(in.word(), in.word(), in.word()));
            case PAUSE -> runtime.pause();
            case CONSOLE_PUT -> answer(port.consolePut((byte) in.word()));
            case CONSOLE_GET -> answer(port.consoleGet());
        }
    }

    private void initialize() {
        require(pools.threads.isEmpty(), "each core is initialized only once");

        threads.createSystemThreads();
    }

    private void startScheduler() {
        require(!hasStarted(), "the scheduler is started only once, by main");

        port.startTick(configuration.tickMicros());
        scheduler.start();
    }

    private void timeOut(KernelThread thread) {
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

    private KernelThread thread(Arguments in) {
        return pools.threads.get(in.word());
    }

    private Mutex mutex(Arguments in) {
        return pools.mutexes.get(in.word());
    }

    private Condvar condvar(Arguments in) {
        return pools.condvars.get(in.word());
    }

    private Timer timer(Arguments in) {
        return pools.timers.get(in.word());
    }

    private long timeout(Arguments in) {
        long micros = in.doubleWord();
        return micros == FOREVER_MICROS ? Scheduler.FOREVER : configuration.ticks(micros);
    }

    private void answer(long result) {
        port.setResult(scheduler.current().id, result);
    }

    private void answer(boolean result) {
        answer(result ? 1 : 0);
    }
}
