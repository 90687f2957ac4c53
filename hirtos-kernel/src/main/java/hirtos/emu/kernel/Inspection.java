package hirtos.emu.kernel;

import hirtos.emu.core.Hex;
import hirtos.emu.core.state.Inspectable;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/** A kernel's objects as a debugger lists them. */
public final class Inspection implements Inspectable {
    private final Kernel kernel;
    private final IntUnaryOperator words;
    private final IntFunction<String> names;

    /** {@code words} reads memory whoever is running, and {@code names} names the function at an address. */
    public Inspection(Kernel kernel, IntUnaryOperator words, IntFunction<String> names) {
        this.kernel = kernel;
        this.words = words;
        this.names = names;
    }

    @Override
    public List<Sheet> inspect(Topic topic) {
        return switch (topic) {
            case THREADS -> List.of(threads());
            case MUTEXES -> List.of(mutexes());
            case CONDVARS -> List.of(condvars());
            case TIMERS -> {
                Sheet soft = objects("software timers", kind -> kind.endsWith("timer"));
                yield soft.rows().isEmpty() ? List.of(timers()) : List.of(timers(), soft);
            }
            case OBJECTS -> List.of(objects("", kind -> true));
            case MPU, IRQS -> List.of();
        };
    }

    private Sheet threads() {
        Sheet sheet = Sheet.of("", "thread", "base", "priority", "cpu", "stack", "state");
        double total = 0;
        for (KernelThread thread : kernel.pools.threads) {
            total += kernel.dispatcher.cpuNanos(thread);
        }
        for (KernelThread thread : kernel.pools.threads) {
            if (thread.freed) {
                continue;
            }
            ThreadStatus status = thread.status();
            sheet.add(
                    status.name(),
                    thread.basePriority,
                    thread.priority,
                    String.format(Locale.ROOT, "%.1f%%", 100 * kernel.dispatcher.cpuNanos(thread) / Math.max(total, 1)),
                    thread.stack.isEmpty()
                            ? "-"
                            : thread.statistics.stackUse(words, thread.stack) + "/" + thread.stack.bytes(),
                    status.activity() + (thread.timeout.isRunning() ? ", until " + time(thread.timeout.dueTick) : ""));
        }
        return sheet;
    }

    private Sheet mutexes() {
        Sheet sheet = Sheet.of("", "mutex", "protocol", "owner", "count", "waiters");
        for (Mutex mutex : kernel.pools.mutexes) {
            if (mutex.freed) {
                continue;
            }
            sheet.add(
                    title(mutex),
                    mutex.hasCeiling() ? "ceiling " + mutex.ceiling : (mutex.boosts() ? "inherit" : "none"),
                    mutex.owner == null ? "-" : mutex.owner.shortName(),
                    mutex.count,
                    waiters(mutex.waiters));
        }
        return sheet;
    }

    private Sheet condvars() {
        Sheet sheet = Sheet.of("", "condvar", "waiters");
        for (Condvar condvar : kernel.pools.condvars) {
            if (!condvar.freed) {
                sheet.add(title(condvar), waiters(condvar.waiters));
            }
        }
        return sheet;
    }

    private Sheet objects(String title, Predicate<String> kinds) {
        Sheet sheet = Sheet.of(title, "kind", "name", "state", "waiters");
        for (Condvar condvar : kernel.pools.condvars) {
            Label label = condvar.label;
            if (label == null || !kinds.test(label.kind())) {
                continue;
            }
            if (label.address() != 0) {
                sheet.add(label.kind(), name(condvar), level(label), waiters(condvar.waiters));
                continue;
            }
            for (KernelThread t = condvar.waiters.first(); t != null; t = condvar.waiters.after(t)) {
                String name = kernel.port.variableFor(t.key);
                sheet.add(label.kind(), name.isEmpty() ? Hex.word(t.key) : name, Hex.of(word(t.key)), t.shortName());
            }
        }
        for (Mutex mutex : kernel.pools.mutexes) {
            if (mutex.isFlexible() && kinds.test(mutex.kind())) {
                String state = mutex.owner == null ? "free" : "owned by " + mutex.owner.shortName();
                sheet.add(mutex.kind(), name(mutex), state, waiters(mutex.waiters));
            }
        }
        return sheet;
    }

    /** The firmware's object starts with a level and its limit. A level that has no limit may be a set of bits. */
    private String level(Label label) {
        int level = word(label.address());
        int limit = word(label.address() + Integer.BYTES);
        if (label.kind().endsWith("timer")) {
            return level == 0 ? "stopped" : "running";
        }
        if (limit == 0) {
            return Sheet.flag(level != 0, Hex.of(level));
        }
        return Integer.toUnsignedString(level) + "/" + Integer.toUnsignedString(limit);
    }

    /** The address is the firmware's word, and may be anything. */
    private int word(int address) {
        return kernel.layout.sharedMemory().contains(address, Integer.BYTES) ? words.applyAsInt(address) : 0;
    }

    private static String name(Waitable object) {
        String name = object.name();
        return name.isEmpty() ? Integer.toString(object.id) : name;
    }

    private static String title(Waitable object) {
        return object.isFlexible() ? object.toString() : Integer.toString(object.id);
    }

    private Sheet timers() {
        Sheet sheet = Sheet.of("", "timer", "state", "due", "period", "callback");
        for (Timer timer : kernel.pools.timers) {
            sheet.add(
                    timer.id,
                    timer.phase.name().toLowerCase(Locale.ROOT),
                    Sheet.flag(timer.phase != Timer.Phase.STOPPED, time(timer.dueTick)),
                    Sheet.flag(timer.periodTicks != 0, time(timer.periodTicks)),
                    timer.callback == 0 ? "-" : names.apply(timer.callback));
        }
        return sheet;
    }

    /** As {@code hirtos_time_us} counts. */
    private String time(long ticks) {
        return Long.toUnsignedString(ticks * kernel.settings.tickMicros) + "us";
    }

    private static String waiters(ThreadQueue queue) {
        StringJoiner names = new StringJoiner(", ").setEmptyValue("-");
        for (KernelThread thread = queue.first(); thread != null; thread = queue.after(thread)) {
            names.add(thread.shortName());
        }
        return names.toString();
    }
}
