package hirtos.emu.riscv;

import hirtos.emu.core.machine.Speeds;

/**
 * Cycle costs, after the ESP32-C3's four-stage pipeline. docs/timing.md gives the source of each, or marks it as an
 * estimate.
 */
public enum Timing {
    ALU(1),
    LOAD(1),
    STORE(1),
    MULTIPLY(1),
    MULTIPLY_HIGH(2),
    DIVIDE(33),
    /** A branch that is not taken, and the first cycle of any jump. */
    BRANCH(1),
    CSR(1),
    SYSTEM(1),
    TRAP_RETURN(3);

    /** Added to a load whose result the next instruction reads. */
    static final int LOAD_USE = 1;

    static final int BRANCH_TAKEN = 2;
    static final int JUMP = 1;

    /** Added to a direct jump to an address that is not a multiple of four. */
    static final int JUMP_MISALIGNED = 1;

    static final int JUMP_INDIRECT = 2;
    static final int TRAP_ENTRY = 4;

    /** Added to the entry of an interrupt that the CLIC vectors: a load and an indirect jump. */
    static final int VECTOR_FETCH = 3;

    /** Added to a load or store that reaches a peripheral. */
    private static final int PERIPHERAL_WAIT = 7;

    /** At 160 MHz: a quad read of a line takes 84 clocks of an 80 MHz flash. */
    private static final int FLASH_MISS = 168;

    final int cycles;

    Timing(int cycles) {
        this.cycles = cycles;
    }

    public static int peripheralWait(Speeds speeds) {
        return speeds.waitOr(Speeds.Wait.PERIPHERAL, PERIPHERAL_WAIT);
    }

    public static int flashMiss(Speeds speeds) {
        return speeds.waitOr(Speeds.Wait.FLASH, FLASH_MISS);
    }
}
