package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.kernel.KernelThread.Phase;

/** The application's timers. The tick interrupt finds them due, and the tick thread fetches their callbacks. */
final class TimerServices {
    /** The runtime's {@code struct callback}: function, timer, argument. */
    private static final int CALLBACK_WORDS = 3;

    private final Port port;
    private final Settings settings;
    private final Pool<KernelThread> threads;
    private final Scheduler scheduler;
    private final TimerWheel wheel;
    private final CallerMemory memory;

    TimerServices(
            Port port,
            Settings settings,
            Pool<KernelThread> threads,
            Scheduler scheduler,
            TimerWheel wheel,
            CallerMemory memory) {
        this.port = port;
        this.settings = settings;
        this.threads = threads;
        this.scheduler = scheduler;
        this.wheel = wheel;
        this.memory = memory;
    }

    void start(Timer timer, long micros, boolean periodic, int callback, int argument) {
        require(!timer.isRunning(), "the timer must not be running already", timer);
        require(micros != 0, "the timer's duration must not be 0");
        memory.requireFunction(callback, "the callback must be a function in the code section");

        // A one-shot timer may have expired with its callback still due. Restarting it cancels that.
        wheel.stop(timer);
        long ticks = settings.ticks(micros);
        timer.periodTicks = periodic ? ticks : 0;
        timer.callback = callback;
        timer.argument = argument;
        wheel.start(timer, ticks);
    }

    void expire(Timer timer) {
        wheel.file(timer);
        KernelThread tickThread = threads.get(KernelThread.TICK);
        if (tickThread.phase == Phase.AWAITING_TIMERS) {
            scheduler.wake(tickThread);
        }
    }

    /**
     * Hands the tick thread the next callback, or blocks it and returns false. A periodic timer is set again from when
     * it was due, not from now, so a tick thread that runs late loses no expiry and causes no drift.
     */
    boolean nextCallback(int address) {
        KernelThread caller = scheduler.current();
        require(
                caller.isPreemptible()
                        && !caller.isPrivileged()
                        && caller.dataWindow.range().isEmpty()
                        && caller.mmioWindow.range().isEmpty(),
                "a timer callback must end its windows, atomic level and privilege before it returns");
        memory.requireWritableWords(address, CALLBACK_WORDS);

        Timer timer = wheel.due.first();
        if (timer == null) {
            scheduler.block(Phase.AWAITING_TIMERS, Scheduler.FOREVER);
            return false;
        }
        wheel.stop(timer);
        if (timer.periodTicks != 0) {
            wheel.repeat(timer);
        }
        port.writeWord(address, timer.callback);
        port.writeWord(address + Integer.BYTES, timer.id);
        port.writeWord(address + 2 * Integer.BYTES, timer.argument);
        return true;
    }
}
