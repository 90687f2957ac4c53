package hirtos.emu.arm.gic;

/**
 * One virtual interrupt.
 *
 * @param intid ICH_LRn: the number that the guest sees
 * @param control ICH_LRCn: its state, group and priority, and what its deactivation sets off
 */
public record ListRegister(int intid, int control) {
    public static final ListRegister EMPTY = new ListRegister(0, 0);

    private static final int ACTIVE = 1 << 31;
    private static final int PENDING = 1 << 30;
    private static final int HARDWARE = 1 << 29;
    private static final int GROUP_ONE = 1 << 28;
    private static final int END_NOTICE = 1 << 9;
    private static final int PHYSICAL_INTID = 0x3FF;

    /** Drops the bits that are not implemented. */
    public ListRegister {
        intid &= 0xFFFF;
        control &= ACTIVE | PENDING | HARDWARE | GROUP_ONE | (Gic.PRIORITY_BITS << 16) | PHYSICAL_INTID;
    }

    /** Pending, and not also active. */
    public boolean isWaiting() {
        return (control & (ACTIVE | PENDING)) == PENDING;
    }

    public boolean isActive() {
        return (control & ACTIVE) != 0;
    }

    public boolean isValid() {
        return (control & (ACTIVE | PENDING)) != 0;
    }

    public boolean isLinked() {
        return (control & HARDWARE) != 0;
    }

    public int physicalIntid() {
        return control & PHYSICAL_INTID;
    }

    public Group group() {
        return Group.of((control & GROUP_ONE) != 0);
    }

    public int priority() {
        return (control >>> 16) & 0xFF;
    }

    /** Whether it has ended, and asked for a maintenance interrupt to say so. */
    boolean awaitsNotice() {
        return (control & (ACTIVE | PENDING | HARDWARE | END_NOTICE)) == END_NOTICE;
    }

    ListRegister acknowledged() {
        return new ListRegister(intid, (control & ~PENDING) | ACTIVE);
    }

    ListRegister deactivated() {
        return new ListRegister(intid, control & ~ACTIVE);
    }
}
