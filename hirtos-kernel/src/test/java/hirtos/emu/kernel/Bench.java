package hirtos.emu.kernel;

import static hirtos.emu.kernel.Call.INITIALIZE;
import static hirtos.emu.kernel.Call.MUTEX_CREATE;
import static hirtos.emu.kernel.Call.NEXT_CALLBACK;
import static hirtos.emu.kernel.Call.START_SCHEDULER;
import static hirtos.emu.kernel.Call.THREAD_CREATE;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Drives a kernel as firmware would. Each call is made by whichever thread is running, and checks the properties. */
final class Bench {
    static final int TICK = 1000;
    static final int INHERIT = 32;
    static final long FOREVER = -1;
    static final int FUNCTION = 0x1100;
    static final int CLOSED_GLOBAL = 0x80000;
    static final int GLOBAL = 0x81000;
    static final int STACKS = 0x10000;
    static final int STACK_BYTES = 1024;

    static final Layout LAYOUT = layoutOpenFrom(GLOBAL);

    /** With no closed globals, which shared stacks rule out. */
    static final Layout OPEN_LAYOUT = layoutOpenFrom(CLOSED_GLOBAL);

    final TestPort port = new TestPort();
    final Kernel kernel;

    /** Each callback that the tick thread has been given, as {@code timer@tick}. */
    final List<String> callbacks = new ArrayList<>();

    private int nextStack = STACKS;

    Bench() {
        this(new Configuration(32, 16, 48, 64, TICK, 2, 32), LAYOUT);
    }

    Bench(Configuration configuration, Layout layout) {
        kernel = new Kernel(configuration, layout, port, /* checked= */ true);
    }

    private static Layout layoutOpenFrom(int address) {
        return new Layout(
                new Range(0x1000, 0x2000),
                new Range(0x2000, 0x3000),
                new Range(0x3000, CLOSED_GLOBAL),
                new Range(STACKS, CLOSED_GLOBAL),
                new Range(CLOSED_GLOBAL, 0x90000),
                new Range(address, 0x90000),
                new Range(0x4000, 0x5000),
                new Range(0x5000, 0x6000),
                new Layout.Entries(0x1000, 0x1010, 0x1020, 0x1030, 0x1040));
    }

    static Bench initialized() {
        Bench bench = new Bench();
        bench.call(INITIALIZE);
        return bench;
    }

    /** Returns the caller's result, which can still change if it has blocked. */
    int call(Call call, long... arguments) {
        int caller = port.loaded;
        port.results.remove(caller);
        kernel.call(call, new Arguments() {
            private int next;

            @Override
            public int word() {
                return (int) doubleWord();
            }

            @Override
            public long doubleWord() {
                return arguments[next++];
            }
        });
        checkPort();
        return result(caller);
    }

    /** The call must be refused under a rule with these words, and must change nothing. */
    void assertRefused(String rule, Call call, long... arguments) {
        Snapshot before = Snapshot.of(kernel);
        assertThatThrownBy(() -> call(call, arguments))
                .isInstanceOf(KernelFault.BrokenContract.class)
                .hasMessageContaining(rule);
        assertThat(Snapshot.of(kernel)).isEqualTo(before);
    }

    int thread(int priority) {
        nextStack += STACK_BYTES;
        return call(THREAD_CREATE, 0, FUNCTION, 0, priority, nextStack - STACK_BYTES, STACK_BYTES);
    }

    /** A thread that starts when it is resumed. For use from main. */
    int suspendedThread(int priority) {
        int thread = thread(priority);
        call(THREAD_SUSPEND, thread);
        return thread;
    }

    int mutex(int ceiling) {
        return call(MUTEX_CREATE, ceiling);
    }

    void start() {
        call(START_SCHEDULER);
        runCallbacks();
    }

    void ticks(int count) {
        for (int i = 0; i < count; i++) {
            interrupt();
            runCallbacks();
        }
    }

    /** One tick, after which the tick thread has not yet run. */
    void interrupt() {
        if (!port.ticking) {
            throw new AssertionError("the tick is off");
        }
        kernel.tick();
        checkPort();
    }

    /** Starts the handler of an interrupt. */
    void raise(int interrupt) {
        kernel.interrupt(interrupt);
        checkPort();
    }

    /** The kernel checks its own state. This checks that the port has been told of it. */
    private void checkPort() {
        Activity running = kernel.dispatcher.running();
        boolean agrees = port.loaded == running.id;
        if (kernel.hasStarted()) {
            boolean idle = running.id == KernelThread.IDLE;
            agrees &= port.ticking == !(idle && kernel.wheel.isEmpty())
                    && port.isPrivileged() == (idle || running.isPrivileged())
                    && port.interruptsAreOn() == (running.level != Activity.NO_INTERRUPTS)
                    && port.mask == running.mask()
                    && (idle || (port.stack.equals(running.stack) && port.sharesStacks == kernel.sharesStacks()));
        }
        if (!agrees) {
            throw new AssertionError("the port's context, tick, privilege, mask or stack is not that of " + running);
        }
    }

    void runCallbacks() {
        while (running() == KernelThread.TICK) {
            fetchCallback();
        }
    }

    void fetchCallback() {
        if (call(NEXT_CALLBACK, GLOBAL) != 0) {
            callbacks.add(port.readWord(GLOBAL + 4) + "@" + kernel.wheel.now());
        }
    }

    int running() {
        return port.loaded;
    }

    int result(int thread) {
        return port.results.getOrDefault(thread, 0L).intValue();
    }

    int priority(int thread) {
        return kernel.pools.threads.get(thread).priority;
    }
}
