package hirtos.emu.arm.gic;

import hirtos.emu.core.device.Warnings;

/** One core's GICR registers: the control frame, and the frame for its SGIs and PPIs. */
final class Redistributor extends Frame {
    private static final int LAST = 1 << 4;
    private static final int PROCESSOR_SLEEP = 1 << 1;
    private static final int CHILDREN_ASLEEP = 1 << 2;

    Redistributor(PhysicalInterface cpu, boolean last, Warnings warnings) {
        super("gicr" + cpu.core, warnings);
        zeros(0, 1, "CTLR");
        register(4, "IIDR").readOnly(() -> IMPLEMENTER);
        register(8, "TYPER").readOnly(() -> (cpu.core << 8) | (last ? LAST : 0));
        register(0xC, "TYPER.Affinity").readOnly(() -> cpu.core);
        zeros(0x10, 1, "STATUSR");
        register(0x14, "WAKER")
                .reads(() -> cpu.asleep ? PROCESSOR_SLEEP | CHILDREN_ASLEEP : 0)
                .writes(value -> cpu.asleep = (value & PROCESSOR_SLEEP) != 0);
        identity(0x93);
        for (InterruptField field : InterruptField.values()) {
            if (field != InterruptField.IROUTER) {
                fields(Gic.SGI_FRAME, field, Bank.SIZE, index -> cpu.bank);
            }
        }
        zeros(Gic.SGI_FRAME + 0xD00, 1, "IGRPMODR0");
        zeros(Gic.SGI_FRAME + 0xE00, 1, "NSACR");
    }
}
