package hirtos.emu.arm.gic;

import static hirtos.emu.arm.cpu.InterruptController.DONE;
import static hirtos.emu.arm.cpu.InterruptController.UNDEFINED;

/** The ICH registers and ICC_HSRE, by {@link IccRegister#key}. */
final class HypervisorRegisters {
    private static final int AP0R0 = 0xC80;
    private static final int AP1R0 = 0xC90;
    private static final int HSRE = 0xC95;
    private static final int HCR = 0xCB0;
    private static final int VTR = 0xCB1;
    private static final int MISR = 0xCB2;
    private static final int EISR = 0xCB3;
    private static final int ELRSR = 0xCB5;
    private static final int VMCR = 0xCB7;
    private static final int LR = 0xCC0;
    private static final int LRC = 0xCE0;

    /** Five bits of priority and of preemption, no direct injection, ICH_HCR.TDIR, and four list registers. */
    private static final long TYPE = 0x9018_0003L;

    /** System registers are the only interface, at both levels. */
    private static final int ALWAYS_ENABLED = 0xF;

    private HypervisorRegisters() {}

    static long read(VirtualInterface cpu, int key) {
        return switch (key) {
            case AP0R0 -> Integer.toUnsignedLong(cpu.activePriorities(Group.ZERO));
            case AP1R0 -> Integer.toUnsignedLong(cpu.activePriorities(Group.ONE));
            case HSRE -> ALWAYS_ENABLED;
            case HCR -> Integer.toUnsignedLong(cpu.hypervisorControl());
            case VTR -> TYPE;
            case MISR -> cpu.maintenanceStatus();
            case EISR -> cpu.endedEntries();
            case ELRSR -> cpu.emptyEntries();
            case VMCR -> Integer.toUnsignedLong(cpu.machineControl());
            case LR, LR + 1, LR + 2, LR + 3 -> cpu.listRegister(key - LR).intid();
            case LRC, LRC + 1, LRC + 2, LRC + 3 ->
                Integer.toUnsignedLong(cpu.listRegister(key - LRC).control());
            default -> UNDEFINED;
        };
    }

    static long write(VirtualInterface cpu, int key, int value) {
        int n = key % VirtualInterface.LIST_REGISTERS;
        switch (key) {
            case AP0R0 -> cpu.setActivePriorities(Group.ZERO, value);
            case AP1R0 -> cpu.setActivePriorities(Group.ONE, value);
            case HCR -> cpu.setHypervisorControl(value);
            case VMCR -> cpu.setMachineControl(value);
            case LR, LR + 1, LR + 2, LR + 3 ->
                cpu.setListRegister(
                        n, new ListRegister(value, cpu.listRegister(n).control()));
            case LRC, LRC + 1, LRC + 2, LRC + 3 ->
                cpu.setListRegister(n, new ListRegister(cpu.listRegister(n).intid(), value));
            default -> {
                return key == HSRE ? DONE : UNDEFINED;
            }
        }
        return DONE;
    }
}
