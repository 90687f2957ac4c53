package hirtos.emu.arm.cpu;

/** The groups of system registers that the same controls enable or trap. */
enum Guard {
    FREE(0),
    FLOAT_ID(Hcr.TID0),
    PART_ID(Hcr.TID1),
    CACHE_ID(Hcr.TID2),
    FEATURE_ID(Hcr.TID3),
    VENDOR(Hcr.TIDCP),
    AUXILIARY(Hcr.TAC),
    BY_SET_AND_WAY(Hcr.TSW),
    TO_COHERENCY(Hcr.TPC),
    TO_UNIFICATION(Hcr.TPU),
    MEMORY_CONTROL(Hcr.TVM),
    FLOAT_CONTROL(0),
    BARRIER(0),
    FREQUENCY(0),
    PHYSICAL_COUNT(0),
    VIRTUAL_COUNT(0),
    PHYSICAL_TIMER(0),
    VIRTUAL_TIMER(0),
    MONITORS(0),
    DEBUG(Hcr.TGE),
    DEBUG_POWER(Hcr.TGE),
    DEBUG_ROM(Hcr.TGE);

    private final int hcr;

    Guard(int hcr) {
        this.hcr = hcr;
    }

    /** The bit of the HCR, if any, that traps the group. */
    int hcrTraps(boolean read) {
        return this == MEMORY_CONTROL && read ? Hcr.TRVM : hcr;
    }
}
