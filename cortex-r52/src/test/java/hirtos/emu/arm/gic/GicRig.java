package hirtos.emu.arm.gic;

import hirtos.emu.arm.cpu.InterruptController;
import hirtos.emu.arm.cpu.InterruptController.Origin;
import hirtos.emu.arm.isa.SystemActions.SystemRegister;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Warnings;
import java.util.ArrayList;
import java.util.List;

/** A started GIC for two cores, reached through its frames and by the encodings of Arm IHI 0069. */
abstract class GicRig {
    static final SystemRegister PMR = new SystemRegister(15, 0, 4, 6, 0, false);
    static final SystemRegister IAR0 = icc(8, 0);
    static final SystemRegister EOIR0 = icc(8, 1);
    static final SystemRegister BPR0 = icc(8, 3);
    static final SystemRegister AP1R0 = icc(9, 0);
    static final SystemRegister DIR = icc(11, 1);
    static final SystemRegister RPR = icc(11, 3);
    static final SystemRegister IAR1 = icc(12, 0);
    static final SystemRegister EOIR1 = icc(12, 1);
    static final SystemRegister HPPIR1 = icc(12, 2);
    static final SystemRegister BPR1 = icc(12, 3);
    static final SystemRegister CTLR = icc(12, 4);
    static final SystemRegister IGRPEN1 = icc(12, 7);
    static final SystemRegister SGI1R = new SystemRegister(15, 0, 0, 12, 0, true);
    static final SystemRegister SGI0R = new SystemRegister(15, 2, 0, 12, 0, true);
    static final Origin NATIVE = new Origin(1, false, false);
    static final Origin GUEST = new Origin(1, true, true);
    static final Origin HYP = new Origin(2, true, true);

    final List<String> warnings = new ArrayList<>();
    final Gic gic = new Gic(2, 96, new Warnings(warnings::add));
    final Device gicd = gic.distributor();
    final InterruptController cpu = gic.controller(0);

    GicRig() {
        gic.start(0);
        gic.start(1);
    }

    static SystemRegister icc(int crm, int opc2) {
        return new SystemRegister(15, 0, 12, crm, opc2, false);
    }

    Interrupt enable(int intid, Group group, int priority) {
        Interrupt interrupt = gic.interrupt(0, intid);
        interrupt.setGroup(group);
        interrupt.setPriority(priority);
        interrupt.setEnabled(true);
        return interrupt;
    }

    Interrupt pend(int intid, int priority) {
        Interrupt interrupt = enable(intid, Group.ONE, priority);
        interrupt.setPending(true);
        return interrupt;
    }

    long read(SystemRegister register) {
        return cpu.read(register, NATIVE);
    }

    void write(SystemRegister register, long value) {
        cpu.write(register, NATIVE, value);
    }
}
