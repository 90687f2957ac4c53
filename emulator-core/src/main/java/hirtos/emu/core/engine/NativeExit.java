package hirtos.emu.core.engine;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.x86.Allocation;
import hirtos.emu.core.x86.Request;

/**
 * A way out of a region of machine code. Once there is machine code where it leads, its jump is sent straight there.
 *
 * @param region is known to be executable whenever this is taken
 * @param jumpEnd the position after that jump, or {@link #FIXED} if the interpreter must always take over
 */
record NativeExit(Range region, Region.Exit exit, Allocation allocation, int jumpEnd) implements Request {
    static final int FIXED = -1;
}
