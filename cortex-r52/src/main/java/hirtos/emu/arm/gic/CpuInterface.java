package hirtos.emu.arm.gic;

import hirtos.emu.arm.cpu.InterruptController;
import hirtos.emu.core.state.State;

/** What the physical and the virtual CPU interface share: masking, preemption and the life of an interrupt. */
public abstract sealed class CpuInterface permits PhysicalInterface, VirtualInterface {
    /** The running priority when nothing is active. */
    public static final int IDLE = 0xFF;

    private static final int FIRST_SPECIAL_INTID = 1020;
    private static final int LEAST_BINARY_POINT = 2;

    /** The most urgent pending interrupt, which {@link #search} finds. */
    int bestIntid = Gic.SPURIOUS;

    int bestPriority = IDLE;
    Group bestGroup = Group.ZERO;

    int groups;
    int binaryPoint0 = LEAST_BINARY_POINT;
    int binaryPoint1 = LEAST_BINARY_POINT + 1;
    boolean commonBinaryPoint;
    boolean splitEnd;

    private int priorityMask;
    private int activePriorities0;
    private int activePriorities1;
    private int signals;
    private Runnable onSignalChange = () -> {};

    /** Sets the best pending interrupt, by {@link #offer}ing each. */
    abstract void search();

    /** Makes the best pending interrupt active. */
    abstract void activateBest();

    /** Lets an interrupt come again. {@link #end} does this itself unless the end is split. */
    public abstract void deactivate(int intid);

    /** Whether the interface signals at all. */
    boolean isOn() {
        return true;
    }

    /** Takes the interrupt that is being signalled, if it is in this group. Gives its INTID or {@link Gic#SPURIOUS}. */
    public final int acknowledge(Group group) {
        if (signals == 0 || bestGroup != group) {
            return Gic.SPURIOUS;
        }
        int intid = bestIntid;
        int level = (bestPriority & groupPriorityBits(group)) >> 3;
        store(group, activePriorities(group) | (1 << level));
        activateBest();
        return intid;
    }

    /** Drops the running priority and, unless the end is split, deactivates. It is ignored in the wrong group. */
    public final void end(Group group, int intid) {
        int highest = Integer.lowestOneBit(activePriorities0 | activePriorities1);
        if ((activePriorities(group) & highest) == 0 || isSpecial(intid)) {
            return;
        }
        store(group, activePriorities(group) & ~highest);
        if (!splitEnd) {
            deactivate(intid);
        }
        update();
    }

    /** The most urgent pending interrupt, masked or not, if it is in this group; or else {@link Gic#SPURIOUS}. */
    public final int highestPending(Group group) {
        return bestGroup == group ? bestIntid : Gic.SPURIOUS;
    }

    public final int runningPriority() {
        int active = activePriorities0 | activePriorities1;
        return active == 0 ? IDLE : Integer.numberOfTrailingZeros(active) << 3;
    }

    public final int priorityMask() {
        return priorityMask;
    }

    /** Only priorities below {@code mask}, which are the more urgent, are signalled. */
    public final void setPriorityMask(int mask) {
        priorityMask = mask & Gic.PRIORITY_BITS;
        signal();
    }

    public final boolean isEnabled(Group group) {
        return (groups & group.bit()) != 0;
    }

    public final void setEnabled(Group group, boolean enabled) {
        groups = Bank.with(groups, group.bit(), enabled);
        update();
    }

    public final int binaryPoint(Group group) {
        if (group == Group.ZERO) {
            return binaryPoint0;
        }
        return commonBinaryPoint ? Math.min(binaryPoint0 + 1, 7) : binaryPoint1;
    }

    public final void setBinaryPoint(Group group, int value) {
        if (group == Group.ZERO) {
            binaryPoint0 = Math.max(value & 7, LEAST_BINARY_POINT);
        } else if (!commonBinaryPoint) {
            binaryPoint1 = Math.max(value & 7, LEAST_BINARY_POINT + 1);
        }
        signal();
    }

    /** Sets CBPR, by which Group 0's binary point serves both, and EOImode. */
    public final void setControl(boolean common, boolean split) {
        commonBinaryPoint = common;
        splitEnd = split;
        signal();
    }

    /** Bit n is set while group priority 8n is active. */
    public final int activePriorities(Group group) {
        return group == Group.ZERO ? activePriorities0 : activePriorities1;
    }

    public final void setActivePriorities(Group group, int bits) {
        store(group, bits);
        signal();
    }

    /** {@link InterruptController#IRQ}, {@link InterruptController#FIQ} or neither. */
    final int signals() {
        return signals;
    }

    final void onSignalChange(Runnable listener) {
        onSignalChange = listener;
    }

    static boolean isSpecial(int intid) {
        return intid >= FIRST_SPECIAL_INTID && intid <= Gic.SPURIOUS;
    }

    /** Says whether this is the best so far. The first of equals stands. */
    final boolean offer(int intid, int priority, Group group) {
        if (priority >= bestPriority) {
            return false;
        }
        bestIntid = intid;
        bestPriority = priority;
        bestGroup = group;
        return true;
    }

    /** Follows any change to what is pending. */
    void update() {
        searchAfresh();
        signal();
    }

    private void searchAfresh() {
        bestIntid = Gic.SPURIOUS;
        bestPriority = IDLE;
        search();
    }

    private void signal() {
        int due = due();
        if (due != signals) {
            signals = due;
            onSignalChange.run();
        }
    }

    /** "Preemption": the group priority must be more urgent than the running one's. */
    private int due() {
        int bits = groupPriorityBits(bestGroup);
        int running = runningPriority();
        if (bestPriority >= priorityMask || !isOn() || (running != IDLE && (bestPriority & bits) >= (running & bits))) {
            return 0;
        }
        return bestGroup == Group.ONE ? InterruptController.IRQ : InterruptController.FIQ;
    }

    /** "Priority grouping": Group 1's own binary point counts from one bit lower. */
    private int groupPriorityBits(Group group) {
        return -1 << (group == Group.ZERO || commonBinaryPoint ? binaryPoint0 + 1 : binaryPoint1);
    }

    private void store(Group group, int bits) {
        if (group == Group.ZERO) {
            activePriorities0 = bits;
        } else {
            activePriorities1 = bits;
        }
    }

    /** An interface resets its own state first. */
    void reset() {
        groups = 0;
        priorityMask = 0;
        binaryPoint0 = LEAST_BINARY_POINT;
        binaryPoint1 = LEAST_BINARY_POINT + 1;
        commonBinaryPoint = false;
        splitEnd = false;
        activePriorities0 = 0;
        activePriorities1 = 0;
        update();
    }

    /** An interface exchanges its own state first. */
    void exchange(State state) {
        groups = state.of(groups);
        priorityMask = state.of(priorityMask);
        binaryPoint0 = state.of(binaryPoint0);
        binaryPoint1 = state.of(binaryPoint1);
        commonBinaryPoint = state.of(commonBinaryPoint);
        splitEnd = state.of(splitEnd);
        activePriorities0 = state.of(activePriorities0);
        activePriorities1 = state.of(activePriorities1);
        searchAfresh();
        signals = due();
    }
}
