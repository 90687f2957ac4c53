package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.function.IntUnaryOperator;

/** What has happened to one thread. */
final class Statistics implements Stateful {
    /** {@code hirtos_thread_stats_t}. */
    static final int WORDS = 9;

    /** Fills a new stack, so that the deepest use can be found. */
    private static final int PAINT = 0xA5A5_A5A5;

    int switchedIn;
    int slicesUsedUp;

    /** Times that it lost the core to another thread without blocking or yielding. */
    int preempted;

    /** Interrupts, the tick's included, that came while it ran. */
    int interrupted;

    /** Delays until a time that was already past. */
    int lateDelays;

    /** The high-water mark of a thread that has ended, whose stack may since have gone to another. */
    private int finalStackUse = -1;

    static void paint(Port port, Range stack) {
        port.fill(stack, PAINT);
    }

    void leaveStack(Port port, Range stack) {
        finalStackUse = stackUse(port::readWord, stack);
    }

    void write(Port port, int address, Range stack, long cpuNanos) {
        int[] words = {
            (int) cpuNanos,
            (int) (cpuNanos >>> 32),
            switchedIn,
            slicesUsedUp,
            preempted,
            interrupted,
            lateDelays,
            (int) stack.bytes(),
            stackUse(port::readWord, stack)
        };
        for (int i = 0; i < WORDS; i++) {
            port.writeWord(address + (i * Integer.BYTES), words[i]);
        }
    }

    int stackUse(IntUnaryOperator words, Range stack) {
        if (finalStackUse >= 0) {
            return finalStackUse;
        }
        long at = stack.start();
        while (at < stack.end() && words.applyAsInt((int) at) == PAINT) {
            at += Integer.BYTES;
        }
        return (int) (stack.end() - at);
    }

    @Override
    public void exchange(State state) {
        switchedIn = state.of(switchedIn);
        slicesUsedUp = state.of(slicesUsedUp);
        preempted = state.of(preempted);
        interrupted = state.of(interrupted);
        lateDelays = state.of(lateDelays);
        finalStackUse = state.of(finalStackUse);
    }
}
