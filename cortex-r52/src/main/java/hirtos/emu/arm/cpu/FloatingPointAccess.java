package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.core.ir.Effect;

/** Whether floating point and Advanced SIMD may be used (AArch32.CheckAdvSIMDOrFPEnabled), and their control registers. */
final class FloatingPointAccess {
    private static final int FPEXC_EN = 1 << 30;
    private static final int CPACR_ASEDIS = 1 << 31;
    private static final int HCPTR_TCP10 = 1 << 10;
    private static final int HCPTR_TASE = 1 << 15;

    /** Armv8 gives the coprocessor's number only along with TA, which marks Advanced SIMD. */
    private static final int HSR_TA_AND_COPROC = 1 << 5 | 10;

    private final R52 core;

    FloatingPointAccess(R52 core) {
        this.core = core;
    }

    void refresh() {
        core.slots[Slots.FLOATING_POINT_OFF.index()] = !isEnabled() || isDenied(false) || isTrapped(false) ? 1 : 0;
        core.slots[Slots.SIMD_OFF.index()] = !isEnabled() || isDenied(true) || isTrapped(true) ? 1 : 0;
    }

    Effect.Flow trap(boolean simd) {
        if (!isEnabled() && core.isUnawareOfHyp()) {
            core.warn(
                    "floating point is used with FPEXC.EN clear; it is turned on, where hardware would take an exception");
            core.system().set(SysReg.FPEXC, FPEXC_EN);
        }
        return isEnabled() ? check(simd) : core.undefined();
    }

    /** VMRS and VMSR, which do not need FPEXC.EN. A write to the FPSID is ignored. */
    Effect.Flow transfer(int number, int rt, boolean read) {
        SystemActions.SystemRegister encoding = new SystemActions.SystemRegister(10, 7, number, 0, 0, false);
        SysReg.Instance found = SysReg.at(encoding);
        if (found == null || core.level() == 0 || (!read && found.register().rights == SysReg.Rights.READ_1)) {
            return core.undefined();
        }
        Effect.Flow flow = check(false);
        if (flow != Effect.Flow.NEXT) {
            return flow;
        } else if (!read) {
            core.system().write(found, core.slots[rt]);
        } else if (core.level() == 1 && core.system().hcr(found.register().guard.hcrTraps(true))) {
            return core.exceptions().trapToHyp(Syndrome.ofTransfer(encoding, rt, 0, true));
        } else {
            core.slots[rt] = (int) core.system().read(found);
        }
        return Effect.Flow.NEXT;
    }

    private Effect.Flow check(boolean simd) {
        if (isDenied(simd)) {
            return core.undefined();
        }
        int details = Syndrome.PASSED | (simd ? HSR_TA_AND_COPROC : 0);
        return isTrapped(simd)
                ? core.exceptions().trapToHyp(Syndrome.of(Syndrome.FLOATING_POINT, 4, details))
                : Effect.Flow.NEXT;
    }

    private boolean isEnabled() {
        return (core.system().get(SysReg.FPEXC) & FPEXC_EN) != 0;
    }

    private boolean isDenied(boolean simd) {
        int cpacr = core.system().get(SysReg.CPACR);
        int cp10 = cpacr >> 20 & 3;
        boolean granted = cp10 == 3 || (cp10 == 1 && core.level() == 1);
        return core.level() < 2 && (!granted || (simd && (cpacr & CPACR_ASEDIS) != 0));
    }

    private boolean isTrapped(boolean simd) {
        return (core.system().get(SysReg.HCPTR) & (HCPTR_TCP10 | (simd ? HCPTR_TASE : 0))) != 0;
    }
}
