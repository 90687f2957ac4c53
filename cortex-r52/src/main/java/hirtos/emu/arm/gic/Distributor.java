package hirtos.emu.arm.gic;

import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;

/** The GICD registers. Every write takes effect at once, so GICD_CTLR.RWP is never set. */
final class Distributor extends Frame {
    private static final int AFFINITY_ROUTING = 1 << 4;
    private static final int SECURITY_DISABLED = 1 << 6;
    private static final int TEN_ID_BITS = 9 << 19;
    private static final int NO_ONE_OF_N = 1 << 25;

    private final Gic gic;

    Distributor(Gic gic, Warnings warnings) {
        super("gicd", warnings);
        this.gic = gic;
        register(0, "CTLR").array(1, new Control());
        register(4, "TYPER").readOnly(() -> NO_ONE_OF_N | TEN_ID_BITS | ((gic.intids() / Bank.SIZE) - 1));
        register(8, "IIDR").readOnly(() -> IMPLEMENTER);
        zeros(0xC, 2, "TYPER2/STATUSR");
        for (InterruptField field : InterruptField.values()) {
            fields(0, field, InterruptField.INTIDS, gic::sharedBank);
        }
        zeros(0x800, 256, "ITARGETSR");
        zeros(0xD00, 32, "IGRPMODR");
        zeros(0xE00, 64, "NSACR");
        zeros(0xF10, 8, "CPENDSGIR/SPENDSGIR");
        identity(0x92);
    }

    /** The whole GIC resets with its distributor. */
    @Override
    public void reset() {
        super.reset();
        gic.reset();
    }

    private final class Control implements Register.Words {
        @Override
        public int read(int index) {
            return SECURITY_DISABLED | AFFINITY_ROUTING | gic.groups();
        }

        @Override
        public void write(int index, int value, int lanes) {
            gic.setGroups(((gic.groups() & ~lanes) | value) & 3);
        }
    }
}
