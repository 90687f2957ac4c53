package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

/** Turns a call's arguments into handles and times, passes them to its service, and sets its result. */
final class CallDecoder {
    /** {@code HIRTOS_FOREVER}. */
    private static final long FOREVER_MICROS = -1;

    private final Kernel kernel;
    private final ExtensionDecoder extensions;

    CallDecoder(Kernel kernel) {
        this.kernel = kernel;
        this.extensions = new ExtensionDecoder(kernel);
    }

    void serve(Call call, Arguments in) {
        switch (call.group()) {
            case 0x00 -> serveCore(call, in);
            case 0x10 -> serveThreads(call, in);
            case 0x20, 0x30, 0x40 -> serveObjects(call, in);
            case 0x50 -> serveRuntime(call, in);
            case 0x60 -> serveInterrupts(call, in);
            case 0x70 -> serveRights(call, in);
            case 0x80 -> answer(extensions.serveControl(call, in));
            default -> answer(extensions.serveObjects(call, in));
        }
    }

    private void serveCore(Call call, Arguments in) {
        Port port = kernel.port;
        switch (call) {
            case INITIALIZE -> kernel.threads.initialize();
            case START_SCHEDULER -> kernel.scheduler.start();
            case CPU_ID -> answer(port.cpuId());
            case CPU_COUNT -> answer(port.cpuCount());
            case TICK_US -> answer(kernel.settings.tickMicros);
            case TIME_US -> answer(kernel.wheel.now() * kernel.settings.tickMicros);
            case TIMESTAMP_US -> answer(port.timestampMicros());
            case SCHEDULER_STARTED -> answer(kernel.hasStarted());
            case IN_INTERRUPT -> answer(caller().isInterruptContext());
            case DEBUG_SET_LED -> port.setLed(in.word() != 0);
            default -> throw misplaced(call);
        }
    }

    private void serveThreads(Call call, Arguments in) {
        ThreadServices threads = kernel.threads;
        switch (call) {
            case THREAD_CREATE ->
                answer(threads.create(in.word(), in.word(), in.word(), in.word(), in.word(), in.word()).id);
            case THREAD_CURRENT -> answer(kernel.scheduler.current().id);
            case THREAD_PRIORITY -> answer(thread(in).priority);
            case THREAD_BASE_PRIORITY -> answer(thread(in).basePriority);
            case THREAD_SET_PRIORITY -> threads.setBasePriority(thread(in), in.word());
            case THREAD_YIELD -> kernel.scheduler.giveUpSlice();
            case THREAD_DELAY -> threads.delay(in.doubleWord());
            case THREAD_DELAY_UNTIL -> threads.delayUntil(in.doubleWord());
            case THREAD_SUSPEND -> threads.suspend(thread(in), caller());
            case THREAD_RESUME -> threads.resume(thread(in));
            case THREAD_EXIT -> kernel.exitThread();
            case THREAD_STATS -> {
                KernelThread thread = thread(in);
                threads.writeStatistics(thread, in.word(), kernel.dispatcher.cpuNanos(thread));
            }
            default -> throw misplaced(call);
        }
    }

    private void serveObjects(Call call, Arguments in) {
        MutexServices mutexes = kernel.mutexes;
        CondvarServices condvars = kernel.condvars;
        switch (call) {
            case MUTEX_CREATE -> answer(mutexes.create(in.word()).id);
            case MUTEX_ACQUIRE -> mutexes.acquire(mutex(in), Scheduler.FOREVER);
            case MUTEX_TRY_ACQUIRE -> answer(mutexes.acquire(mutex(in), timeout(in)));
            case MUTEX_RELEASE -> mutexes.release(mutex(in));
            case MUTEX_ABANDONED -> answer(kernel.pools.mutexes.get(in.word()).abandoned);
            case CONDVAR_CREATE -> answer(kernel.pools.condvars.allocate().id);
            case CONDVAR_WAIT -> condvars.await(condvar(in), mutex(in), Scheduler.FOREVER);
            case CONDVAR_WAIT_FOR -> answer(condvars.await(condvar(in), mutex(in), timeout(in)));
            case CONDVAR_WAIT_ATOMIC -> answer(condvars.awaitAtomically(condvar(in), timeout(in)));
            case CONDVAR_SIGNAL -> condvars.signal(condvar(in));
            case CONDVAR_BROADCAST -> condvars.broadcast(condvar(in));
            case TIMER_CREATE -> answer(kernel.pools.timers.allocate().id);
            case TIMER_START -> kernel.timers.start(timer(in), in.doubleWord(), in.word() != 0, in.word(), in.word());
            case TIMER_STOP -> kernel.wheel.stop(timer(in));
            case TIMER_RUNNING -> answer(timer(in).isRunning());
            default -> throw misplaced(call);
        }
    }

    private void serveRuntime(Call call, Arguments in) {
        RuntimeServices runtime = kernel.runtime;
        switch (call) {
            case EXIT -> kernel.port.exit(in.word());
            case THREAD_RETURN -> kernel.exitThread();
            case NEXT_CALLBACK -> {
                require(caller().id == KernelThread.TICK, "only the tick thread runs callbacks");
                answer(kernel.timers.nextCallback(in.word()));
            }
            case HOLD_PREEMPTION, HOLD_INTERRUPTS -> runtime.hold(call == Call.HOLD_INTERRUPTS);
            case ALLOW_PREEMPTION, ALLOW_INTERRUPTS -> runtime.allow(call == Call.ALLOW_INTERRUPTS);
            case COMPARE_EXCHANGE -> answer(runtime.compareExchange(in.word(), in.word(), in.word()));
            case PAUSE -> runtime.pause();
            case CONSOLE_PUT -> answer(kernel.port.consolePut((byte) in.word()));
            case CONSOLE_GET -> answer(kernel.port.consoleGet());
            case HANDLER_RETURN -> kernel.interrupts.leave();
            case SET_THREAD_POINTER -> kernel.port.setThreadPointer(in.word());
            default -> throw misplaced(call);
        }
    }

    private void serveInterrupts(Call call, Arguments in) {
        InterruptServices interrupts = kernel.interrupts;
        switch (call) {
            case IRQ_REGISTER -> interrupts.register(in.word(), in.word(), in.word(), in.word());
            case IRQ_ENABLE, IRQ_DISABLE -> interrupts.setEnabled(in.word(), call == Call.IRQ_ENABLE);
            case IRQ_TRIGGER -> interrupts.trigger(in.word(), in.word());
            case FAULT_HANDLER_SET -> interrupts.setFaultHandler(in.word());
            default -> throw misplaced(call);
        }
    }

    private void serveRights(Call call, Arguments in) {
        RightsServices rights = kernel.rights;
        switch (call) {
            case PRIVILEGED_ENTER -> rights.enterPrivileged();
            case PRIVILEGED_EXIT -> rights.exitPrivileged();
            case IS_PRIVILEGED -> answer(caller().isPrivileged());
            case ATOMIC_RAISE -> answer(rights.raiseLevel(in.word()));
            case ATOMIC_RESTORE -> rights.restoreLevel(in.word());
            case ATOMIC_LEVEL -> answer(caller().level);
            case DATA_WINDOW_BEGIN -> answer(rights.setDataWindow(window(in)).pack());
            case DATA_WINDOW_END -> rights.setDataWindow(Window.unpack(in.doubleWord()));
            case MMIO_WINDOW_BEGIN -> answer(rights.setMmioWindow(window(in)).pack());
            case MMIO_WINDOW_END -> rights.setMmioWindow(Window.unpack(in.doubleWord()));
            default -> throw misplaced(call);
        }
    }

    static IllegalStateException misplaced(Call call) {
        return new IllegalStateException(call + " is not served with the calls of its number's group");
    }

    private Activity caller() {
        return kernel.dispatcher.running();
    }

    private KernelThread thread(Arguments in) {
        return kernel.pools.threads.get(in.word());
    }

    private Mutex mutex(Arguments in) {
        return strict(kernel.pools.mutexes.get(in.word()));
    }

    private Condvar condvar(Arguments in) {
        return strict(kernel.pools.condvars.get(in.word()));
    }

    private static <T extends Waitable> T strict(T object) {
        require(!object.isFlexible(), "the handle must come from a create, and not from an open", object);
        return object;
    }

    private Timer timer(Arguments in) {
        return kernel.pools.timers.get(in.word());
    }

    private static Window window(Arguments in) {
        return RightsServices.window(in.word(), in.word(), in.word());
    }

    private long timeout(Arguments in) {
        long micros = in.doubleWord();
        return micros == FOREVER_MICROS ? Scheduler.FOREVER : kernel.settings.ticks(micros);
    }

    private void answer(long result) {
        kernel.port.setResult(caller().id, result);
    }

    private void answer(boolean result) {
        answer(result ? 1 : 0);
    }
}
