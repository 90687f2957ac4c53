package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * Where things are in the firmware, as one core sees it.
 *
 * @param stacks the section that holds every stack of every core
 * @param applicationStacks the part of it that {@code HIRTOS_STACK} fills
 * @param data global data and the heap
 * @param openData the end of {@code data} that threads may use: all of it, unless the firmware closes global data
 */
public record Layout(
        Range code,
        Range constants,
        Range stacks,
        Range applicationStacks,
        Range data,
        Range openData,
        Range mainStack,
        Range tickStack,
        Entries entries) {
    /**
     * The runtime's code that the kernel starts.
     *
     * @param thread sets a thread up and calls its entry function
     * @param tick the entry function of the tick thread
     * @param handler calls an interrupt's handler, and returns to the kernel
     */
    public record Entries(int thread, int idle, int tick, int handler, int faultHandler) {}

    /** Addresses below this are taken for a null pointer plus an offset, and are closed to everyone. */
    public static final int NULL_BYTES = 4096;
    /** The coarsest granule among the protection units of the processors that HiRTOS runs on. */
    public static final int ALIGNMENT = 64;

    static final int MIN_STACK_BYTES = 1024;
    static final int MIN_SHARED_STACK_BYTES = 192;

    private static final int MOST_GUARD_BYTES = 512;

    /** Rejects a layout that cannot be protected. */
    public Layout {
        List<Range> areas = List.of(code, constants, stacks, data);
        for (int i = 0; i < areas.size(); i++) {
            Range area = areas.get(i);
            check(area.bytes() >= 0 && area.isAligned(ALIGNMENT), "code, constants, stacks and data must be aligned");
            for (Range other : areas.subList(0, i)) {
                check(!area.overlaps(other), "code, constants, stacks and data must not overlap");
            }
        }
        for (Range stack : List.of(mainStack, tickStack)) {
            check(
                    stack.bytes() >= MIN_STACK_BYTES,
                    "HIRTOS_MAIN_STACK_BYTES and HIRTOS_TICK_STACK_BYTES must be at least " + MIN_STACK_BYTES);
            check(
                    stacks.contains(stack) && stack.isAligned(ALIGNMENT) && !stack.overlaps(applicationStacks),
                    "the stacks of main and the tick thread must be aligned, at the start of the stacks section");
        }
        check(
                openData.isAligned(ALIGNMENT) && data.contains(openData) && openData.end() == data.end(),
                "the data that is open to threads must be aligned, at the end of the data");
        for (int entry :
                new int[] {entries.thread, entries.idle, entries.tick, entries.handler, entries.faultHandler}) {
            check(code.contains(entry), "the runtime's entry points must lie in the code");
        }
    }

    /** What threads may write when they share their stacks, each one's own guard aside. */
    public Range sharedMemory() {
        return new Range(mainStack.start(), data.end());
    }

    /** The low end of a shared stack, which is closed to its own thread: an eighth of it, within limits. */
    public static Range guard(Range stack) {
        long bytes = Math.max(ALIGNMENT, Math.min(MOST_GUARD_BYTES, (stack.bytes() / 8) & -ALIGNMENT));
        return new Range(stack.start(), stack.start() + bytes);
    }

    /** The smallest range that holds all four areas. */
    public Range image() {
        return code.span(constants).span(stacks).span(data);
    }

    private static void check(boolean condition, String rule) {
        if (!condition) {
            throw new IllegalArgumentException(rule);
        }
    }
}
