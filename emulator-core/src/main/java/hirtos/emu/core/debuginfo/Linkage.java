package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.OptionalInt;

/**
 * What the linker did, which debugging information does not say. It leaves the description of a function that it
 * discards at address 0, where Arm firmware has real code too.
 */
public interface Linkage {
    OptionalInt addressOf(String name);

    /** Whether code runs from address 0 to {@code end}, which is not in the middle of a function. */
    boolean couldEndCodeFromZero(long end);

    /** Whether the image holds the function that is described as lying at {@code code}. */
    boolean kept(Range code);

    /** The address of a section, or 0. */
    int startOf(String section);
}
