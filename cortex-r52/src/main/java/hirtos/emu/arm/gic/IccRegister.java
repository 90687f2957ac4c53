package hirtos.emu.arm.gic;

import hirtos.emu.arm.isa.SystemActions.SystemRegister;
import org.jspecify.annotations.Nullable;

/** The 32-bit registers that a CPU interface has, by their names without ICC_ or ICV_. */
enum IccRegister {
    PMR(null, true, true),
    IAR0(Group.ZERO, true, false),
    EOIR0(Group.ZERO, false, true),
    HPPIR0(Group.ZERO, true, false),
    BPR0(Group.ZERO, true, true),
    AP0R0(Group.ZERO, true, true),
    AP1R0(Group.ONE, true, true),
    DIR(null, false, true),
    RPR(null, true, false),
    IAR1(Group.ONE, true, false),
    EOIR1(Group.ONE, false, true),
    HPPIR1(Group.ONE, true, false),
    BPR1(Group.ONE, true, true),
    CTLR(null, true, true),
    SRE(null, true, true),
    IGRPEN0(Group.ZERO, true, true),
    IGRPEN1(Group.ONE, true, true);

    /** None, for a register that is common to both. */
    final @Nullable Group group;

    final boolean readable;
    final boolean writable;

    IccRegister(@Nullable Group group, boolean readable, boolean writable) {
        this.group = group;
        this.readable = readable;
        this.writable = writable;
    }

    /** CRn, CRm and opc2 as three hexadecimal digits. */
    static int key(SystemRegister register) {
        return (register.crn() << 8) | (register.crm() << 4) | register.opc2();
    }

    static @Nullable IccRegister of(SystemRegister register) {
        if (register.wide() || register.opc1() != 0) {
            return null;
        }
        return switch (key(register)) {
            case 0x460 -> PMR;
            case 0xC80 -> IAR0;
            case 0xC81 -> EOIR0;
            case 0xC82 -> HPPIR0;
            case 0xC83 -> BPR0;
            case 0xC84 -> AP0R0;
            case 0xC90 -> AP1R0;
            case 0xCB1 -> DIR;
            case 0xCB3 -> RPR;
            case 0xCC0 -> IAR1;
            case 0xCC1 -> EOIR1;
            case 0xCC2 -> HPPIR1;
            case 0xCC3 -> BPR1;
            case 0xCC4 -> CTLR;
            case 0xCC5 -> SRE;
            case 0xCC6 -> IGRPEN0;
            case 0xCC7 -> IGRPEN1;
            default -> null;
        };
    }
}
