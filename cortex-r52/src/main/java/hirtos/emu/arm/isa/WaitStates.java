package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.memory.Range;
import java.util.Arrays;
import java.util.List;

/**
 * What memory costs beyond the pipeline. TCM costs nothing, and so does other memory while its cache is on, since every
 * access is taken to hit. As a helper, it gives the waits for a number of words at an address.
 */
public final class WaitStates implements Helper {
    /** For each word. Derived from context switches on an S32Z280, with stacks in TCM and in SRAM. */
    static final int DATA = 1;

    /** For each line that fetching moves to. Derived from one loop on that chip, run from TCM and from RAM. */
    private static final int FETCH = 2;

    private static final int LINE_BITS = 6;
    private static final int AREA_BITS = 20;

    private final byte[] dataWaits = new byte[1 << (32 - AREA_BITS)];
    private final boolean uniform;

    /** Each TCM must have the megabytes that it lies in to itself. */
    public WaitStates(List<Range> tcms) {
        Arrays.fill(dataWaits, (byte) DATA);
        for (Range tcm : tcms) {
            Arrays.fill(
                    dataWaits, (int) (tcm.start() >> AREA_BITS), (int) ((tcm.end() - 1) >> AREA_BITS) + 1, (byte) 0);
        }
        uniform = tcms.isEmpty();
    }

    @Override
    public int apply(int address, int words) {
        return dataWaits[address >>> AREA_BITS] * words;
    }

    /** Whether all addresses cost the same, so that nothing need be looked up as the code runs. */
    boolean isUniform() {
        return uniform;
    }

    /** For going from one instruction to another, with the instruction cache off. */
    int ofFetch(int from, int to) {
        return (from ^ to) >>> LINE_BITS == 0 || dataWaits[from >>> AREA_BITS] == 0 ? 0 : FETCH;
    }
}
