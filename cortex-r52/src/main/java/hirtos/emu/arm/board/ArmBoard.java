package hirtos.emu.arm.board;

import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Board;

/** A Cortex-R52 board. A machine's {@link Gic} and its LEDs are found with {@link Machine#part}. */
public interface ArmBoard extends Board {
    /** Where the first redistributor lies, from the distributor. */
    int REDISTRIBUTORS = 0x10_0000;

    @Override
    default Processor processor() {
        return Processor.ARM;
    }

    /** The address of the GIC's distributor. */
    int gic();

    /** How many shared interrupts the GIC has. */
    int spis();

    /** The size of each of a core's two MPUs. */
    int mpuRegions();
}
