package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import org.jspecify.annotations.Nullable;

/** Serves the calls of {@code hirtos_extensions.h}, and gives their results. */
final class ExtensionDecoder {
    /** The result of a call that has none. */
    private static final long NOTHING = 0;

    // hirtos_context_t.
    private static final int IN_MAIN = 0;
    private static final int IN_THREAD = 1;
    private static final int IN_CALLBACK = 2;
    private static final int IN_HANDLER = 3;

    // hirtos_thread_state_t.
    private static final int RUNNING = 0;
    private static final int READY = 1;
    private static final int WAITING_A_TIME = 2;
    private static final int WAITING_FOR_EVER = 3;
    private static final int SUSPENDED = 4;
    private static final int ENDED = 5;

    private final Kernel kernel;

    ExtensionDecoder(Kernel kernel) {
        this.kernel = kernel;
    }

    long serveControl(Call call, Arguments in) {
        switch (call) {
            case EXTEND -> {
                kernel.threads.extend(in.word());
                kernel.dispatcher.protect();
            }
            case SET_TICK_US -> kernel.scheduler.setTick(in.word());
            case CRITICAL_ENTER, CRITICAL_EXIT -> kernel.runtime.nestCritical(call == Call.CRITICAL_ENTER ? 1 : -1);
            case PREEMPTION_DISABLE -> kernel.runtime.nestPreemptionLock(1);
            case PREEMPTION_ENABLE -> {
                kernel.runtime.nestPreemptionLock(-1);
                return kernel.dispatcher.handlers.isEmpty() && kernel.scheduler.owesSwitch() ? 1 : 0;
            }
            case TICK_HOOK_SET -> kernel.interrupts.setTickHook(in.word());
            case THREAD_DELETE -> kernel.deleteThread(thread(in.word()));
            case THREAD_SET_SLICE -> kernel.threads.setSlice(thread(in.word()), in.word());
            case THREAD_SET_NAME -> kernel.threads.rename(thread(in.word()), in.word());
            default -> {
                return ask(call, in);
            }
        }
        return NOTHING;
    }

    private long ask(Call call, Arguments in) {
        return switch (call) {
            case TICKS -> kernel.wheel.now();
            case CONTEXT -> context(kernel.dispatcher.running());
            case THREAD_STATE -> state(thread(in.word()));
            case THREAD_CPU_NS -> kernel.dispatcher.cpuNanos(thread(in.word()));
            case THREAD_WAKE -> kernel.flexible.wake(thread(in.word()), in.doubleWord()) ? 1 : 0;
            default -> throw CallDecoder.misplaced(call);
        };
    }

    long serveObjects(Call call, Arguments in) {
        FlexibleServices flexible = kernel.flexible;
        switch (call) {
            case CONDVAR_CLOSE -> flexible.close(condvar(in.word()));
            case CONDVAR_SET_NAME -> flexible.rename(condvar(in.word()), in.word());
            case MUTEX_CLOSE -> flexible.close(mutex(in.word()));
            case MUTEX_SET_NAME -> flexible.rename(mutex(in.word()), in.word());
            default -> {
                return use(flexible, call, in);
            }
        }
        return NOTHING;
    }

    private long use(FlexibleServices flexible, Call call, Arguments in) {
        return switch (call) {
            case CONDVAR_OPEN -> flexible.openCondvar(flexible.label(in.word(), in.word(), in.word()));
            case CONDVAR_PARK -> {
                int handle = in.word();
                Condvar condvar = handle == FlexibleServices.NO_HANDLE ? null : condvar(handle);
                yield flexible.park(condvar, in.word(), in.word(), ticks(in));
            }
            case CONDVAR_WAKE -> flexible.wakeFirst(condvar(in.word()), in.word(), in.doubleWord());
            case CONDVAR_WAITER -> flexible.nextWaiter(condvar(in.word()), threadIfAny(in.word()), in.word());
            case MUTEX_OPEN -> flexible.openMutex(flexible.label(in.word(), in.word(), in.word()), in.word());
            case MUTEX_CLAIM -> flexible.claim(mutex(in.word()), in.word() != 0, ticks(in));
            case MUTEX_UNCLAIM -> flexible.unclaim(mutex(in.word()));
            case MUTEX_ASSIGN -> flexible.assign(mutex(in.word()), thread(in.word())) ? 1 : 0;
            case MUTEX_OWNER -> {
                Mutex mutex = kernel.pools.mutexes.get(in.word());
                yield mutex.owner == null
                        ? Integer.toUnsignedLong(FlexibleServices.NO_HANDLE)
                        : (((long) mutex.count << Integer.SIZE) | mutex.owner.id);
            }
            default -> throw CallDecoder.misplaced(call);
        };
    }

    private static int context(Activity caller) {
        if (caller instanceof Handler) {
            return IN_HANDLER;
        } else if (caller.id == Port.MAIN) {
            return IN_MAIN;
        }
        return caller.id == KernelThread.TICK ? IN_CALLBACK : IN_THREAD;
    }

    private static int state(KernelThread thread) {
        if (thread.suspended) {
            return SUSPENDED;
        }
        return switch (thread.phase) {
            case RUNNING -> RUNNING;
            case RUNNABLE -> READY;
            case ENDED -> ENDED;
            default -> thread.timeout.isRunning() ? WAITING_A_TIME : WAITING_FOR_EVER;
        };
    }

    private static long ticks(Arguments in) {
        long ticks = in.doubleWord();
        return ticks < 0 || ticks > Settings.MOST_TICKS ? Scheduler.FOREVER : ticks;
    }

    private KernelThread thread(int handle) {
        return kernel.pools.threads.get(handle);
    }

    private @Nullable KernelThread threadIfAny(int handle) {
        return handle == FlexibleServices.NO_HANDLE ? null : thread(handle);
    }

    private Mutex mutex(int handle) {
        return flexible(kernel.pools.mutexes.get(handle));
    }

    private Condvar condvar(int handle) {
        return flexible(kernel.pools.condvars.get(handle));
    }

    private static <T extends Waitable> T flexible(T object) {
        require(object.isFlexible(), "the handle must come from an open, and not from a create", object);
        return object;
    }
}
