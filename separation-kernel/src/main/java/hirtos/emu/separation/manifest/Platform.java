package hirtos.emu.separation.manifest;

import hirtos.emu.core.image.Processor;
import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.OptionalInt;

/**
 * What a board has to give out.
 *
 * @param regions how many ranges one partition can have
 * @param granule what the ends of a range are multiples of
 * @param interrupts one more than the highest interrupt number
 */
public record Platform(
        String name,
        Processor processor,
        int cores,
        List<Range> memory,
        List<Device> devices,
        int regions,
        int granule,
        int interrupts) {
    /**
     * A device and its interrupts.
     *
     * @param core the only one that reaches it, if it is a core's own
     * @param reserved whether the kernel's time slices depend on it
     */
    public record Device(String name, Range range, List<Integer> interrupts, OptionalInt core, boolean reserved) {}
}
