package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Hcr;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.Psr;
import hirtos.emu.arm.isa.Flags;
import java.util.List;
import java.util.random.RandomGenerator;

/** Draws the controls, traps, pending interrupts, MPU regions and registers that a {@link SystemCase} starts from. */
final class SystemStates {
    static final int GRANULE = 64;

    private static final int CONTROL_AT_RESET = 0x30C5_0838;
    private static final int SCTLR_M = 1;
    private static final int SCTLR_A = 1 << 1;
    private static final int SCTLR_BR = 1 << 17;
    private static final int SCTLR_TE = 1 << 30;
    private static final int SCTLR_EE = 1 << 25;
    /** CP15BEN, nTWI and nTWE. */
    private static final int SCTLR_ENABLES = 0x0005_0020;

    private static final int HCR_TRAPS = Hcr.TWI | Hcr.TWE | Hcr.TID0 | Hcr.TID1 | Hcr.TID2 | Hcr.TID3 | Hcr.TIDCP
            | Hcr.TAC | Hcr.TSW | Hcr.TPC | Hcr.TPU | Hcr.TVM | Hcr.TRVM | Hcr.HCD;

    /** Normal memory only: QEMU's R52 lets a misaligned access reach Device memory. */
    private static final int ATTRIBUTES = 0xFF;

    private static final int ANYONE_WRITES = 1 << 1;

    private final RandomGenerator random;
    private final boolean hasMpu;

    SystemStates(RandomGenerator random, boolean hasMpu) {
        this.random = random;
        this.hasMpu = hasMpu;
    }

    Mode mode() {
        int choice = random.nextInt(5);
        return choice == 0 ? Mode.USER : choice == 1 ? Mode.HYP : Mode.values()[random.nextInt(Mode.values().length)];
    }

    Words next(Specimen specimen, Mode mode) {
        Words start = new Words();
        for (Field field : Field.span(Field.SP_USR, Field.R12)) {
            start.set(field, field.isSpsr() ? status(mode(), random.nextBoolean(), 0) : random.nextInt());
        }
        start.set(Field.ELR_HYP, specimen.pc() & ~1);
        start.set(Field.SPSR_HYP, status(mode, specimen.isThumb(), specimen.it()));
        addControls(start, mode);
        addInterrupts(start);
        if (hasMpu) {
            addRegions(start);
        }
        return start;
    }

    int status(Mode mode, boolean thumb, int it) {
        return (random.nextInt() & (Flags.APSR | Psr.A | Psr.I | Psr.F))
                | sometimes(8, Psr.E)
                | (thumb ? Psr.T : 0)
                | Psr.ofItState(it)
                | mode.bits;
    }

    private void addControls(Words start, Mode mode) {
        start.set(Field.SCTLR, CONTROL_AT_RESET ^ few(SCTLR_A | SCTLR_TE | SCTLR_EE | SCTLR_ENABLES));
        start.set(Field.HSCTLR, CONTROL_AT_RESET ^ few(SCTLR_A));
        start.set(Field.FPEXC, 0x4000_0000 ^ sometimes(6, 0x4000_0000));
        start.set(Field.CPACR, (random.nextInt(4) == 0 ? random.nextInt(2) : 3) * 0x50_0000 | sometimes(8, 1 << 31));
        start.set(Field.CNTKCTL, random.nextInt() & 0x303);
        start.set(Field.PMUSERENR, random.nextInt(16));
        start.set(Field.ICH_HCR, few(0x1C00));
        start.set(Field.CNTHCTL, 3 ^ few(3));
        start.set(Field.HDCR, 4 | few(0xE60) | sometimes(16, 0x100));
        start.set(Field.HCPTR, 0x33FF | sometimes(5, 0xC00) | few(0x8000_8000));
        start.set(Field.HSTR, sometimes(3, few(0xBFEF)));
        start.set(Field.HCR, few(HCR_TRAPS) | (mode.level == 1 ? 0 : sometimes(5, Hcr.TGE)));
        // The monitor has four tables: for A32 and T32, each with and without HVC.
        boolean withoutHvc = start.has(Field.HCR, Hcr.HCD);
        start.add(Field.HCR, withoutHvc ? Hcr.TSW : 0);
        start.set(Field.VBAR, SystemRun.MONITOR + (withoutHvc ? 32 : 0) + (start.has(Field.SCTLR, SCTLR_TE) ? 64 : 0));
    }

    /** Each timer is long overdue or far from due, so that no result depends on the time. */
    private void addInterrupts(Words start) {
        start.add(Field.HCR, random.nextInt() & (Hcr.AMO | Hcr.IMO | Hcr.FMO));
        int kind = random.nextInt(30);
        start.set(Field.PENDING, kind < 2 ? 1 << kind : 0);
        start.add(Field.HCR, kind >= 2 && kind < 5 ? Hcr.VF << (kind - 2) : 0);
        Field.span(Field.CNTP_CVAL_HIGH, Field.CNTHP_CVAL_HIGH)
                .forEach(field -> start.set(field, sometimes(2, 1 << 16)));
        Field.span(Field.CNTP_CTL, Field.CNTHP_CTL).forEach(field -> start.set(field, random.nextInt(4)));
    }

    /** Region 0 of each MPU opens the monitor and the cases to all. The other two lie somewhere about the data. */
    private void addRegions(Words start) {
        start.set(Field.MAIR0, ATTRIBUTES);
        start.set(Field.HMAIR0, ATTRIBUTES);
        for (List<Field> mpu :
                List.of(Field.span(Field.PRBAR0, Field.PRLAR2), Field.span(Field.HPRBAR0, Field.HPRLAR2))) {
            start.set(mpu.get(0), SystemRun.MONITOR | ANYONE_WRITES);
            start.set(mpu.get(1), (SystemRun.END - GRANULE) | 1);
            for (int i = 2; i < mpu.size(); i += 2) {
                int base = SystemRun.DATA - sometimes(2, 0x2000) + GRANULE * random.nextInt(8);
                int limit = SystemRun.DATA + sometimes(2, 0x2000) + GRANULE * random.nextInt(8);
                start.set(mpu.get(i), base | random.nextInt(8));
                start.set(mpu.get(i + 1), limit | (1 - sometimes(3, 1)));
            }
        }
        for (Field control : List.of(Field.SCTLR, Field.HSCTLR)) {
            start.add(control, sometimes(2, SCTLR_M | sometimes(2, SCTLR_BR)));
        }
        start.add(Field.HCR, start.has(Field.HSCTLR, SCTLR_M) ? sometimes(2, Hcr.VM) : 0);
    }

    /** About a quarter of these bits. */
    private int few(int bits) {
        return random.nextInt() & random.nextInt() & bits;
    }

    private int sometimes(int oneIn, int bits) {
        return random.nextInt(oneIn) == 0 ? bits : 0;
    }
}
