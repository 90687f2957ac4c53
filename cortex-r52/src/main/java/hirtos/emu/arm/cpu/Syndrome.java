package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.SystemActions;

/** The layout of the HSR, and the long-descriptor fault status codes. */
public final class Syndrome {
    public static final int UNKNOWN = 0x00;
    public static final int WAIT = 0x01;
    public static final int CP15 = 0x03;
    public static final int CP15_WIDE = 0x04;
    public static final int CP14 = 0x05;
    public static final int FLOATING_POINT = 0x07;
    public static final int FLOATING_POINT_ID = 0x08;
    public static final int CP14_WIDE = 0x0C;
    public static final int ILLEGAL_STATE = 0x0E;
    public static final int SVC = 0x11;
    public static final int HVC = 0x12;

    /** The class of an abort is one more when it is taken from Hyp mode. */
    public static final int PREFETCH_ABORT = 0x20;

    public static final int PC_ALIGNMENT = 0x22;
    public static final int DATA_ABORT = 0x24;

    public static final int TRANSLATION_FAULT = 0x04;
    public static final int PERMISSION_FAULT = 0x0C;
    public static final int EXTERNAL_ABORT = 0x10;
    public static final int ASYNCHRONOUS_ABORT = 0x11;
    public static final int ALIGNMENT_FAULT = 0x21;
    public static final int DEBUG_EVENT = 0x22;

    static final int CLASS_SHIFT = 26;
    static final int WRITE = 1 << 6;

    /** CV and COND for an instruction that has passed its condition, which may be reported as "always". */
    static final int PASSED = 0x1E << 20;

    private Syndrome() {}

    /** {@code length} is the instruction's, or 4 for a class that does not report it. */
    static int of(int exceptionClass, int length, int details) {
        return exceptionClass << CLASS_SHIFT | (length == 4 ? 1 << 25 : 0) | details;
    }

    /** For a trapped MRC, MCR, MRRC, MCRR or VMRS. */
    static int ofTransfer(SystemActions.SystemRegister register, int rt, int rt2, boolean read) {
        int fields = register.wide()
                ? register.opc1() << 16 | rt2 << 10
                : register.opc2() << 17 | register.opc1() << 14 | register.crn() << 10;
        int exceptionClass = switch (register.coprocessor()) {
            case 15 -> register.wide() ? CP15_WIDE : CP15;
            case 14 -> register.wide() ? CP14_WIDE : CP14;
            default -> FLOATING_POINT_ID;
        };
        return of(exceptionClass, 4, PASSED | fields | rt << 5 | register.crm() << 1 | (read ? 1 : 0));
    }
}
