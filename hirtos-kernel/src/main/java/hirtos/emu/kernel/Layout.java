package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * Where things are in the firmware, as one core sees it.
 *
 * @param stacks the section that holds every stack of every core
 * @param applicationStacks the part of it that {@code HIRTOS_STACK} fills
 * @param data global data and the heap
 * @param threadStart the runtime's code that sets a thread up and calls its entry function
 * @param idleEntry the code of the idle thread
 * @param tickEntry the entry function of the tick thread
 */
public record Layout(
        Range code,
        Range constants,
        Range stacks,
        Range applicationStacks,
        Range data,
        Range mainStack,
        Range tickStack,
        int threadStart,
        int idleEntry,
        int tickEntry) {
    /** The coarsest granule among the protection units of the processors that HiRTOS runs on. */
    public static final int ALIGNMENT = 64;

    static final int MIN_STACK_BYTES = 1024;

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
                code.contains(threadStart) && code.contains(idleEntry) && code.contains(tickEntry),
                "the runtime's entry points must lie in the code");
    }

    private static void check(boolean condition, String rule) {
        if (!condition) {
            throw new IllegalArgumentException(rule);
        }
    }
}
