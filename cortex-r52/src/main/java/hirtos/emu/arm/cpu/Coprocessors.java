package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.SystemActions.SystemRegister;
import hirtos.emu.core.ir.Effect;

/** MRC, MCR, MRRC and MCRR: whether one is UNDEFINED, trapped to Hyp mode, or done. */
final class Coprocessors {
    private static final int HCPTR_TCPAC = 1 << 31;
    private static final int HDCR_TPMCR = 1 << 5;
    private static final int HDCR_TPM = 1 << 6;
    private static final int HDCR_TDE = 1 << 8;
    private static final int HDCR_TDA = 1 << 9;
    private static final int HDCR_TDOSA = 1 << 10;
    private static final int HDCR_TDRA = 1 << 11;
    private static final int CNTHCTL_PL1PCTEN = 1;
    private static final int CNTHCTL_PL1PCEN = 1 << 1;
    private static final int CNTKCTL_PL0PCTEN = 1;
    private static final int CNTKCTL_PL0VCTEN = 1 << 1;
    private static final int CNTKCTL_PL0VTEN = 1 << 8;
    private static final int CNTKCTL_PL0PTEN = 1 << 9;
    private static final int PMUSERENR_EN = 1;
    private static final int PMUSERENR_SW = 1 << 1;
    private static final int PMUSERENR_CR = 1 << 2;
    private static final int PMUSERENR_ER = 1 << 3;
    private static final SystemRegister ICC_PMR = new SystemRegister(15, 0, 4, 6, 0, false);

    private final R52 core;
    private final InterruptController controller;

    Coprocessors(R52 core, InterruptController controller) {
        this.core = core;
        this.controller = controller;
    }

    Effect.Flow transfer(SystemRegister encoding, int rt, int rt2, boolean read) {
        SysReg.Instance found = SysReg.at(encoding);
        int level = core.level();
        boolean allowed = found != null && core.system().has(found) && isAllowed(found.register(), read);
        boolean cp15 = encoding.coprocessor() == 15;
        // The HSTR traps even what would be UNDEFINED at EL1.
        if ((level == 1 || (level == 0 && allowed)) && isTrappedByNumber(encoding)) {
            return trap(encoding, rt, rt2, read);
        } else if (found == null && level > 0 && cp15 && (primary(encoding) == 12 || encoding.equals(ICC_PMR))) {
            return askController(encoding, rt, rt2, read);
        } else if (found == null || !allowed) {
            return core.undefined();
        } else if (level < 2 && isTrapped(found.register(), read)) {
            return trap(encoding, rt, rt2, read);
        }
        if (found.register().home == SysReg.Home.UNMODELLED) {
            core.warn("system register " + found.name() + " is not modelled: it reads as zero and ignores writes");
        }
        if (read) {
            deliver(encoding, rt, rt2, core.system().readAt(level, found));
        } else {
            core.system().writeAt(level, found, operand(encoding, rt, rt2));
        }
        return Effect.Flow.NEXT;
    }

    /** Whether a read would be done, and gives a constant or a count. */
    boolean isMonotonic(SystemRegister encoding) {
        SysReg.Instance found = SysReg.at(encoding);
        if (found == null || !isAllowed(found.register(), true)) {
            return false;
        }
        SysReg register = found.register();
        if (core.level() < 2 && (isTrappedByNumber(encoding) || isTrapped(register, true))) {
            return false;
        }
        return switch (register.home) {
            case PLAIN -> true;
            case TIMER -> core.timer().isMonotonic(register);
            default -> register == SysReg.PMCCNTR || register == SysReg.PMCCNTR_64;
        };
    }

    private static int primary(SystemRegister encoding) {
        return encoding.wide() ? encoding.crm() : encoding.crn();
    }

    private boolean isTrappedByNumber(SystemRegister encoding) {
        return encoding.coprocessor() == 15 && isSet(SysReg.HSTR, 1 << primary(encoding));
    }

    private Effect.Flow askController(SystemRegister encoding, int rt, int rt2, boolean read) {
        SystemRegisters system = core.system();
        InterruptController.Origin origin = new InterruptController.Origin(
                core.level(), system.hcr(Hcr.IMO | Hcr.TGE), system.hcr(Hcr.FMO | Hcr.TGE));
        long result = read
                ? controller.read(encoding, origin)
                : controller.write(encoding, origin, operand(encoding, rt, rt2));
        if (result == InterruptController.UNDEFINED) {
            return core.undefined();
        } else if (result == InterruptController.TRAPS_TO_HYP) {
            return trap(encoding, rt, rt2, read);
        } else if (read) {
            deliver(encoding, rt, rt2, result);
        }
        return Effect.Flow.NEXT;
    }

    /** The reverse of {@link Syndrome#ofTransfer}, and then the access. */
    boolean complete(Trap trap, InterruptController other, InterruptController.Origin origin) {
        int hsr = trap.syndrome();
        int rt = (hsr >> 5) & 15;
        int crnOrRt2 = (hsr >> 10) & 15;
        int crm = (hsr >> 1) & 15;
        boolean read = (hsr & 1) != 0;
        SystemRegister encoding = trap.exceptionClass() == Syndrome.CP15_WIDE
                ? new SystemRegister(15, (hsr >> 16) & 15, 0, crm, 0, true)
                : new SystemRegister(15, (hsr >> 14) & 7, crnOrRt2, crm, (hsr >> 17) & 7, false);
        long result =
                read ? other.read(encoding, origin) : other.write(encoding, origin, operand(encoding, rt, crnOrRt2));
        if (result < 0) {
            return false;
        } else if (read) {
            deliver(encoding, rt, crnOrRt2, result);
        }
        core.skipInstruction();
        return true;
    }

    private boolean isAllowed(SysReg register, boolean read) {
        if (core.level() < (read ? register.rights.read : register.rights.write)) {
            return false;
        } else if (register.guard == Guard.BARRIER) {
            return (core.control() & Control.CP15BEN) != 0;
        }
        return core.level() > 0 || isOpenToUser(register, read);
    }

    private boolean isOpenToUser(SysReg register, boolean read) {
        return switch (register.guard) {
            case FREQUENCY -> isSet(SysReg.CNTKCTL, CNTKCTL_PL0PCTEN | CNTKCTL_PL0VCTEN);
            case PHYSICAL_COUNT -> isSet(SysReg.CNTKCTL, CNTKCTL_PL0PCTEN);
            case VIRTUAL_COUNT -> isSet(SysReg.CNTKCTL, CNTKCTL_PL0VCTEN);
            case PHYSICAL_TIMER -> isSet(SysReg.CNTKCTL, CNTKCTL_PL0PTEN);
            case VIRTUAL_TIMER -> isSet(SysReg.CNTKCTL, CNTKCTL_PL0VTEN);
            case MONITORS ->
                register == SysReg.PMUSERENR || isSet(SysReg.PMUSERENR, PMUSERENR_EN | userEnable(register, read));
            default -> true;
        };
    }

    /** The bit of the PMUSERENR, besides EN, that opens this access to EL0. */
    private static int userEnable(SysReg register, boolean read) {
        return switch (register) {
            case PMSWINC -> PMUSERENR_SW;
            case PMSELR -> PMUSERENR_ER;
            case PMCCNTR, PMCCNTR_64 -> read ? PMUSERENR_CR : 0;
            case PMXEVCNTR, PMEVCNTR_N -> read ? PMUSERENR_ER : 0;
            default -> 0;
        };
    }

    private boolean isTrapped(SysReg register, boolean read) {
        return core.system().hcr(register.guard.hcrTraps(read))
                || switch (register.guard) {
                    case FLOAT_CONTROL -> isSet(SysReg.HCPTR, HCPTR_TCPAC);
                    case PHYSICAL_COUNT -> !isSet(SysReg.CNTHCTL, CNTHCTL_PL1PCTEN);
                    case PHYSICAL_TIMER -> !isSet(SysReg.CNTHCTL, CNTHCTL_PL1PCEN);
                    case MONITORS -> isSet(SysReg.HDCR, HDCR_TPM | (register == SysReg.PMCR ? HDCR_TPMCR : 0));
                    case DEBUG -> isSet(SysReg.HDCR, HDCR_TDE | HDCR_TDA);
                    case DEBUG_POWER -> isSet(SysReg.HDCR, HDCR_TDE | HDCR_TDOSA);
                    case DEBUG_ROM -> isSet(SysReg.HDCR, HDCR_TDE | HDCR_TDRA);
                    default -> false;
                };
    }

    private boolean isSet(SysReg register, int bits) {
        return (core.system().get(register) & bits) != 0;
    }

    private Effect.Flow trap(SystemRegister encoding, int rt, int rt2, boolean read) {
        return core.exceptions().trapToHyp(Syndrome.ofTransfer(encoding, rt, rt2, read));
    }

    private long operand(SystemRegister encoding, int rt, int rt2) {
        return Integer.toUnsignedLong(core.slots[rt]) | (encoding.wide() ? (long) core.slots[rt2] << 32 : 0);
    }

    private void deliver(SystemRegister encoding, int rt, int rt2, long value) {
        if (rt == Slots.PC) {
            Flags.setStatus(core.slots, (Flags.status(core.slots) & 0x0FFF_FFFF) | ((int) value & 0xF000_0000));
        } else {
            core.slots[rt] = (int) value;
        }
        if (encoding.wide()) {
            core.slots[rt2] = (int) (value >>> 32);
        }
    }
}
