package hirtos.emu.arm.board;

import hirtos.emu.arm.gic.Gic;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Board;

/** A Cortex-R52 board. A machine's {@link Gic} and its LEDs are found with {@link Machine#part}. */
public interface ArmBoard extends Board {
    @Override
    default Processor processor() {
        return Processor.ARM;
    }

    /** The address of the GIC's distributor. */
    int gic();

    /** The address of a core's redistributor. */
    default int redistributor(int core) {
        return gic() + 0x10_0000 + (core * Gic.REDISTRIBUTOR_SIZE);
    }

    /** How many shared interrupts the GIC has. */
    int spis();

    /** The size of each of a core's two MPUs. */
    int mpuRegions();
}
