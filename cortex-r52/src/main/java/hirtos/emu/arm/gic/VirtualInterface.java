package hirtos.emu.arm.gic;

import hirtos.emu.core.state.State;
import java.util.Arrays;

/** One core's virtual CPU interface: what a guest sees through ICV, and its hypervisor through ICH. */
public final class VirtualInterface extends CpuInterface {
    public static final int LIST_REGISTERS = 4;

    /** ICH_HCR.En. */
    public static final int ENABLE = 1;

    static final int TRAP_COMMON = 1 << 10;
    static final int TRAP_GROUP_ZERO = 1 << 11;
    static final int TRAP_GROUP_ONE = 1 << 12;
    static final int TRAP_DEACTIVATE = 1 << 14;

    /** The bits of ICH_HCR that together trap all of EL1's accesses to the CPU interface. */
    public static final int TRAP_ALL = TRAP_COMMON | TRAP_GROUP_ZERO | TRAP_GROUP_ONE;

    private static final int END_COUNT_SHIFT = 27;
    private static final int CONTROL_BITS = 0xF800_5CFF;

    // The bits of ICH_MISR. But for the first, ICH_HCR enables each by the same bit.
    private static final int ENDED = 1;
    private static final int UNDERFLOW = 1 << 1;
    private static final int ENTRY_NOT_PRESENT = 1 << 2;
    private static final int NONE_PENDING = 1 << 3;

    private static final int VMCR_FIQ = 1 << 3;
    private static final int VMCR_COMMON = 1 << 4;
    private static final int VMCR_SPLIT = 1 << 9;

    private final PhysicalInterface physical;
    private final Interrupt maintenance;
    private final ListRegister[] list = new ListRegister[LIST_REGISTERS];
    private int control;
    private int bestEntry;

    VirtualInterface(PhysicalInterface physical) {
        this.physical = physical;
        this.maintenance = new Interrupt(physical.bank, Gic.MAINTENANCE);
        Arrays.fill(list, ListRegister.EMPTY);
    }

    public ListRegister listRegister(int index) {
        return list[index];
    }

    public void setListRegister(int index, ListRegister entry) {
        list[index] = entry;
        update();
    }

    /** ICH_HCR. */
    public int hypervisorControl() {
        return control;
    }

    public void setHypervisorControl(int value) {
        control = value & CONTROL_BITS;
        update();
    }

    /** ICH_VMCR: all that a guest has set, but for its active priorities. */
    public int machineControl() {
        return (priorityMask() << 24)
                | (binaryPoint0 << 21)
                | (binaryPoint1 << 18)
                | (splitEnd ? VMCR_SPLIT : 0)
                | (commonBinaryPoint ? VMCR_COMMON : 0)
                | VMCR_FIQ
                | groups;
    }

    public void setMachineControl(int value) {
        // The second binary point is kept even while the first serves both.
        commonBinaryPoint = false;
        setBinaryPoint(Group.ZERO, value >>> 21);
        setBinaryPoint(Group.ONE, value >>> 18);
        setControl((value & VMCR_COMMON) != 0, (value & VMCR_SPLIT) != 0);
        setPriorityMask(value >>> 24);
        groups = value & 3;
        update();
    }

    /** ICH_EISR: the list registers that ask for a maintenance interrupt because their interrupt has ended. */
    public int endedEntries() {
        int entries = 0;
        for (int i = 0; i < LIST_REGISTERS; i++) {
            entries |= list[i].awaitsNotice() ? 1 << i : 0;
        }
        return entries;
    }

    /** ICH_ELRSR: the list registers that are free to use. */
    public int emptyEntries() {
        int entries = 0;
        for (int i = 0; i < LIST_REGISTERS; i++) {
            entries |= list[i].isValid() || list[i].awaitsNotice() ? 0 : 1 << i;
        }
        return entries;
    }

    /** ICH_MISR. */
    public int maintenanceStatus() {
        int valid = 0;
        boolean waiting = false;
        for (ListRegister entry : list) {
            valid += entry.isValid() ? 1 : 0;
            waiting |= entry.isWaiting();
        }
        int conditions = (valid <= 1 ? UNDERFLOW : 0)
                | (control >>> END_COUNT_SHIFT == 0 ? 0 : ENTRY_NOT_PRESENT)
                | (waiting ? 0 : NONE_PENDING)
                | (isEnabled(Group.ZERO) ? 0x10 : 0x20)
                | (isEnabled(Group.ONE) ? 0x40 : 0x80);
        return (conditions & control) | (endedEntries() == 0 ? 0 : ENDED);
    }

    @Override
    boolean isOn() {
        return (control & ENABLE) != 0;
    }

    @Override
    void search() {
        for (int i = 0; i < LIST_REGISTERS; i++) {
            ListRegister entry = list[i];
            if (entry.isWaiting()
                    && isEnabled(entry.group())
                    && offer(entry.intid(), entry.priority(), entry.group())) {
                bestEntry = i;
            }
        }
    }

    @Override
    void activateBest() {
        setListRegister(bestEntry, list[bestEntry].acknowledged());
    }

    /** An interrupt that is in no list register is counted in ICH_HCR.EOIcount, for the hypervisor to deal with. */
    @Override
    public void deactivate(int intid) {
        for (int i = 0; i < LIST_REGISTERS; i++) {
            ListRegister entry = list[i];
            if (entry.isActive() && entry.intid() == intid) {
                if (entry.isLinked()) {
                    physical.deactivate(entry.physicalIntid());
                }
                setListRegister(i, entry.deactivated());
                return;
            }
        }
        setHypervisorControl(control + (1 << END_COUNT_SHIFT));
    }

    @Override
    void update() {
        super.update();
        maintenance.set(isOn() && maintenanceStatus() != 0);
    }

    @Override
    void reset() {
        Arrays.fill(list, ListRegister.EMPTY);
        control = 0;
        super.reset();
    }

    @Override
    void exchange(State state) {
        for (int i = 0; i < LIST_REGISTERS; i++) {
            list[i] = state.value(list[i]);
        }
        control = state.of(control);
        super.exchange(state);
    }
}
