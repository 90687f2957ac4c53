package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.STACKS;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.ALLOW_PREEMPTION;
import static hirtos.emu.kernel.Call.COMPARE_EXCHANGE;
import static hirtos.emu.kernel.Call.CONDVAR_BROADCAST;
import static hirtos.emu.kernel.Call.CONDVAR_CREATE;
import static hirtos.emu.kernel.Call.CONDVAR_SIGNAL;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT_FOR;
import static hirtos.emu.kernel.Call.HOLD_PREEMPTION;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.MUTEX_RELEASE;
import static hirtos.emu.kernel.Call.MUTEX_TRY_ACQUIRE;
import static hirtos.emu.kernel.Call.NEXT_CALLBACK;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_EXIT;
import static hirtos.emu.kernel.Call.THREAD_RESUME;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static hirtos.emu.kernel.Call.THREAD_YIELD;
import static hirtos.emu.kernel.Call.TIMER_CREATE;
import static hirtos.emu.kernel.Call.TIMER_START;
import static hirtos.emu.kernel.Call.TIMER_STOP;
import static hirtos.emu.kernel.KernelThread.IDLE;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.state.Snapshot;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** {@link Bench} checks the properties after every step that these tests take. */
class RandomCallsTest {
    private static final int THREADS = 6;
    private static final int STEPS = 600;

    private final Set<Call> served = EnumSet.noneOf(Call.class);

    @Test
    void randomCallsKeepTheInvariantsAndRefusalsChangeNothing() {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            run(boot(random), random, STEPS);
        }
        assertThat(served).contains(MUTEX_RELEASE, CONDVAR_WAIT, CONDVAR_WAIT_FOR, THREAD_RESUME, TIMER_START);
    }

    @Test
    void aRestoredKernelGoesOnAsTheOriginalDoes() {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Bench original = boot(random);
            if (!run(original, random, 80)) {
                continue;
            }
            Bench copy = boot(random);
            run(copy, random, 30);
            Snapshot.of(original.kernel).restore(copy.kernel);
            Snapshot.of(original.port).restore(copy.port);

            run(original, new Random(seed), 200);
            run(copy, new Random(seed), 200);
            assertThat(Snapshot.of(copy.kernel)).isEqualTo(Snapshot.of(original.kernel));
        }
    }

    @Test
    void wildArgumentsGetFaultsAndNeverAJavaException() {
        Random random = new Random(1);
        long[] values = {0, 1, 2, 3, 31, 32, 1024, -1, Long.MIN_VALUE, Long.MAX_VALUE, FUNCTION, GLOBAL, STACKS + 0x8000
        };
        for (int round = 0; round < 30; round++) {
            Bench core = boot(random);
            boolean alive = true;
            for (int i = 0; i < STEPS && alive; i++) {
                long[] arguments = random.ints(6, 0, values.length)
                        .mapToLong(n -> values[n])
                        .toArray();
                Call call = Call.values()[random.nextInt(Call.values().length)];
                alive = core.running() == IDLE ? step(core, random) : attempt(core, call, arguments);
            }
        }
        assertThat(served).contains(THREAD_EXIT, MUTEX_ACQUIRE, COMPARE_EXCHANGE);
    }

    private static Bench boot(Random random) {
        Bench core = Bench.initialized();
        for (int i = 0; i < THREADS; i++) {
            core.thread(random.nextInt(5));
        }
        for (int ceiling : new int[] {INHERIT, INHERIT, INHERIT, 3}) {
            core.mutex(ceiling);
            core.call(CONDVAR_CREATE);
            core.call(TIMER_CREATE);
        }
        core.start();
        return core;
    }

    private boolean run(Bench core, Random random, int steps) {
        for (int i = 0; i < steps; i++) {
            if (!step(core, random)) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether the core can go on. */
    private boolean step(Bench core, Random random) {
        if (!core.port.ticking) {
            return false;
        }
        if (core.running() == IDLE || random.nextInt(8) == 0) {
            try {
                core.interrupt();
                return true;
            } catch (KernelFault.Deadlock deadlock) {
                return false;
            }
        }
        if (core.running() == KernelThread.TICK && random.nextInt(4) != 0) {
            return attempt(core, NEXT_CALLBACK, GLOBAL);
        }
        int object = random.nextInt(4);
        int thread = 2 + random.nextInt(THREADS);
        long time = random.nextInt(40) * TICK;
        Mutex newest = core.kernel.scheduler.current().newestMutex;
        int held = newest == null ? object : newest.id;
        return switch (random.nextInt(20)) {
            case 0 -> attempt(core, MUTEX_ACQUIRE, object);
            case 1, 2, 3, 4 -> attempt(core, MUTEX_TRY_ACQUIRE, object, time);
            case 5, 6, 7, 8 -> attempt(core, MUTEX_RELEASE, held);
            case 9 -> attempt(core, random.nextInt(4) == 0 ? CONDVAR_WAIT : CONDVAR_WAIT_FOR, object, held, time);
            case 10 -> attempt(core, CONDVAR_SIGNAL, object);
            case 11 -> attempt(core, CONDVAR_BROADCAST, object);
            case 12, 13 -> attempt(core, THREAD_DELAY, time / 8);
            case 14 -> attempt(core, THREAD_YIELD);
            case 15 -> attempt(core, random.nextInt(3) == 0 ? THREAD_SUSPEND : THREAD_RESUME, thread);
            case 16 -> attempt(core, THREAD_RESUME, thread);
            case 17 -> attempt(core, TIMER_START, object, time, random.nextInt(2), FUNCTION, 0);
            case 18 -> attempt(core, TIMER_STOP, object);
            default -> attempt(core, random.nextInt(8) == 0 ? HOLD_PREEMPTION : ALLOW_PREEMPTION);
        };
    }

    private boolean attempt(Bench core, Call call, long... arguments) {
        Snapshot before = Snapshot.of(core.kernel);
        try {
            core.call(call, arguments);
            served.add(call);
        } catch (KernelFault.BrokenContract refusal) {
            assertThat(Snapshot.of(core.kernel)).as(refusal.getMessage()).isEqualTo(before);
        } catch (KernelFault.Deadlock deadlock) {
            return call == MUTEX_ACQUIRE;
        }
        return true;
    }
}
