package hirtos.emu.arm.gic;

import hirtos.emu.arm.cpu.InterruptController;
import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptInputs;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The whole interrupt controller, and the way in for Java code. Its frames and system registers are views of this. */
public final class Gic implements Stateful, InterruptInputs {
    public static final int FIRST_PPI = 16;
    public static final int MAINTENANCE = 25;
    public static final int FIRST_SPI = 32;

    /** What is acknowledged when there is nothing to acknowledge. */
    public static final int SPURIOUS = 1023;

    public static final int DISTRIBUTOR_SIZE = 0x1_0000;
    public static final int REDISTRIBUTOR_SIZE = 0x2_0000;

    /** Where a redistributor's SGI and PPI registers start. */
    public static final int SGI_FRAME = 0x1_0000;

    static final int PRIORITY_BITS = 0xF8;

    private final Warnings warnings;
    private final Bank[] shared;
    private final PhysicalInterface[] physical;
    private final VirtualInterface[] virtual;
    private final SystemRegisters[] controllers;
    private Supplier<@Nullable SystemListener> listener = () -> null;
    private int groups;

    /** Which of {@link #shared} have an interrupt ready, so that a search skips the rest. */
    private int readyBanks;

    /** {@code spis} is a multiple of 32, up to 960. */
    public Gic(int cores, int spis, Warnings warnings) {
        this.warnings = warnings;
        shared = new Bank[spis / Bank.SIZE];
        physical = new PhysicalInterface[cores];
        virtual = new VirtualInterface[cores];
        controllers = new SystemRegisters[cores];
        for (int i = 0; i < shared.length; i++) {
            int index = i;
            shared[i] = new Bank(FIRST_SPI + (Bank.SIZE * i), () -> sharedChanged(index));
        }
        for (int core = 0; core < cores; core++) {
            physical[core] = new PhysicalInterface(this, core);
            virtual[core] = new VirtualInterface(physical[core]);
            controllers[core] = new SystemRegisters(this, physical[core], virtual[core], warnings);
        }
    }

    /** Tells of pending and acknowledged interrupts, whenever {@code audience} gives someone to tell. */
    public void reportTo(Supplier<@Nullable SystemListener> audience) {
        listener = audience;
    }

    void reportPending(Bank bank) {
        SystemListener heard = listener.get();
        if (heard != null) {
            heard.interruptsPending(bank, bank.firstIntid, Integer.toUnsignedLong(bank.pending() & bank.enabled));
        }
    }

    void acknowledge(int core, int intid) {
        SystemListener heard = listener.get();
        if (heard != null) {
            heard.interruptTaken(bankOf(core, intid), "irq", intid);
        }
        interrupt(core, intid).acknowledge();
    }

    private Bank bankOf(int core, int intid) {
        return intid < FIRST_SPI ? physical[core].bank : shared[(intid / Bank.SIZE) - 1];
    }

    public int cores() {
        return physical.length;
    }

    /** The interrupts that are enabled, pending or active, as a debugger lists them for one core. */
    public Inspectable.Sheet sheet(int core) {
        Inspectable.Sheet sheet =
                Inspectable.Sheet.of("GIC", "irq", "priority", "trigger", "enabled", "pending", "active");
        for (int intid = 0; intid < intids(); intid++) {
            Interrupt each = interrupt(core, intid);
            if (each.isEnabled() || each.isPending() || each.isActive()) {
                sheet.add(
                        intid,
                        each.priority(),
                        each.isEdgeTriggered() ? "edge" : "level",
                        Inspectable.Sheet.flag(each.isEnabled(), "enabled"),
                        Inspectable.Sheet.flag(each.isPending(), "pending"),
                        Inspectable.Sheet.flag(each.isActive(), "active"));
            }
        }
        return sheet;
    }

    /** One more than the highest INTID. */
    public int intids() {
        return FIRST_SPI + (Bank.SIZE * shared.length);
    }

    @Override
    public int inputCount() {
        return intids();
    }

    @Override
    public void request(int core, int number, boolean raised) {
        interrupt(core, number).setPending(raised);
    }

    /** The interrupt that {@code core} knows by this number. */
    public Interrupt interrupt(int core, int intid) {
        Objects.checkIndex(intid, intids());
        return new Interrupt(bankOf(core, intid), intid % Bank.SIZE);
    }

    public PhysicalInterface physical(int core) {
        return physical[core];
    }

    public VirtualInterface virtual(int core) {
        return virtual[core];
    }

    /** What a core is connected to. */
    public InterruptController controller(int core) {
        return controllers[core];
    }

    /** Makes the distributor's frame, whose reset is the GIC's. */
    public Device distributor() {
        return new Distributor(this, warnings);
    }

    /** Makes a core's two frames. */
    public Device redistributor(int core) {
        return new Redistributor(physical[core], core == cores() - 1, warnings);
    }

    public void setEnabled(Group group, boolean enabled) {
        setGroups(Bank.with(groups, group.bit(), enabled));
    }

    /** Does what start-up code does: wakes the redistributor, and lets both groups and every priority reach the core. */
    public void start(int core) {
        physical[core].asleep = false;
        physical[core].setPriorityMask(PRIORITY_BITS);
        for (Group group : Group.values()) {
            setEnabled(group, true);
            physical[core].setEnabled(group, true);
        }
    }

    int groups() {
        return groups;
    }

    void setGroups(int enabled) {
        groups = enabled;
        updateCores();
    }

    int readyBanks() {
        return readyBanks;
    }

    Bank spis(int index) {
        return shared[index];
    }

    /** By its place among all INTIDs. The distributor does not show the first, which is each core's own. */
    @Nullable
    Bank sharedBank(int place) {
        return place >= 1 && place <= shared.length ? shared[place - 1] : null;
    }

    void reset() {
        groups = 0;
        readyBanks = 0;
        for (Bank bank : shared) {
            bank.reset();
        }
        for (int core = 0; core < cores(); core++) {
            physical[core].reset();
            virtual[core].reset();
        }
    }

    private void sharedChanged(int index) {
        reportPending(shared[index]);
        int before = readyBanks;
        noteReady(index);
        if (((before | readyBanks) & (1 << index)) != 0) {
            updateCores();
        }
    }

    private void noteReady(int index) {
        readyBanks = Bank.with(readyBanks, 1 << index, shared[index].ready() != 0);
    }

    private void updateCores() {
        for (PhysicalInterface cpu : physical) {
            cpu.update();
        }
    }

    @Override
    public void exchange(State state) {
        groups = state.of(groups);
        for (int i = 0; i < shared.length; i++) {
            shared[i].exchange(state);
            noteReady(i);
        }
        for (int core = 0; core < cores(); core++) {
            physical[core].exchange(state);
            virtual[core].exchange(state);
        }
    }
}
