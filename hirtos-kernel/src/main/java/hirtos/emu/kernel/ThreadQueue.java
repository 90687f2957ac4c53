package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The run queue or a wait queue: one FIFO for each priority, each a ring linked through its threads. */
final class ThreadQueue {
    private final @Nullable KernelThread[] heads = new KernelThread[KernelThread.HIGHEST_WIDE_PRIORITY + 1];

    /** Bit p is set exactly when the FIFO of priority p has a thread. */
    private long occupied;

    private final Consumer<KernelThread> onArrival;

    ThreadQueue() {
        this(thread -> {});
    }

    /** The observer hears of each thread that is added, also when that is for a change of its priority. */
    ThreadQueue(Consumer<KernelThread> onArrival) {
        this.onArrival = onArrival;
    }

    boolean isEmpty() {
        return occupied == 0;
    }

    /** The priority of the first thread, or -1. */
    int topPriority() {
        return highestBit(occupied);
    }

    /** The thread to be served next. */
    @Nullable
    KernelThread first() {
        return firstAmong(occupied);
    }

    /** The thread to be served after this one. */
    @Nullable
    KernelThread after(KernelThread thread) {
        return thread.next != heads[thread.priority]
                ? thread.next
                : firstAmong(occupied & ((1L << thread.priority) - 1));
    }

    /** Whether each FIFO holds only threads of its own priority, and has its bit set exactly when it holds any. */
    boolean isFiledByPriority() {
        for (int priority = 0; priority < heads.length; priority++) {
            KernelThread head = heads[priority];
            if ((head != null) != (((occupied >>> priority) & 1) != 0)) {
                return false;
            }
            for (KernelThread t = head; t != null; t = t.next == head ? null : t.next) {
                if (t.priority != priority || t.next.previous != t) {
                    return false;
                }
            }
        }
        return true;
    }

    void addLast(KernelThread thread) {
        KernelThread head = heads[thread.priority];
        if (head == null) {
            heads[thread.priority] = thread;
            occupied |= 1L << thread.priority;
        } else {
            thread.next = head;
            thread.previous = head.previous;
            head.previous.next = thread;
            head.previous = thread;
        }
        thread.queue = this;
        onArrival.accept(thread);
    }

    void addFirst(KernelThread thread) {
        addLast(thread);
        heads[thread.priority] = thread;
    }

    void remove(KernelThread thread) {
        if (thread.next == thread) {
            heads[thread.priority] = null;
            occupied &= ~(1L << thread.priority);
        } else {
            if (heads[thread.priority] == thread) {
                heads[thread.priority] = thread.next;
            }
            thread.previous.next = thread.next;
            thread.next.previous = thread.previous;
            thread.next = thread;
            thread.previous = thread;
        }
        thread.queue = null;
    }

    /** The queue is kept as its threads in order, and then a null. */
    void exchange(State state, Pool<KernelThread> threads) {
        if (state.restoring()) {
            Arrays.fill(heads, null);
            occupied = 0;
            for (KernelThread t = threads.exchange(state, null); t != null; t = threads.exchange(state, null)) {
                addLast(t);
            }
        } else {
            for (KernelThread t = first(); t != null; t = after(t)) {
                threads.exchange(state, t);
            }
            threads.exchange(state, null);
        }
    }

    private @Nullable KernelThread firstAmong(long priorities) {
        return priorities == 0 ? null : heads[highestBit(priorities)];
    }

    private static int highestBit(long bits) {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(bits);
    }
}
