package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Effect;
import java.util.List;

/** MRS, MSR and CPS. Where the architecture lets an UNPREDICTABLE one be UNDEFINED, it is, unless firmware needs it. */
final class StatusAccess {
    private static final int EXECUTION_STATE = Psr.IT | Psr.IL | Psr.T;
    private static final int FIRST_PAIR = 16;
    private static final int ELR_HYP = 30;
    private static final List<Mode> PAIRS = List.of(Mode.IRQ, Mode.SUPERVISOR, Mode.ABORT, Mode.UNDEFINED);

    private final R52 core;
    private final BankedRegisters registers;

    StatusAccess(R52 core, BankedRegisters registers) {
        this.core = core;
        this.registers = registers;
    }

    Effect.Flow readSaved(int rd) {
        if (!core.mode().hasSpsr()) {
            return core.undefined();
        }
        core.slots[rd] = core.savedStatus();
        return Effect.Flow.NEXT;
    }

    Effect.Flow write(int value, int byteMask, boolean spsr) {
        int bits = (byteMask * 0x0020_4081 & 0x0101_0101) * 0xFF;
        if (!spsr) {
            bits &= core.level() == 0 ? Flags.APSR | Psr.E : ~EXECUTION_STATE;
            change((core.cpsr() & ~bits) | (value & bits));
        } else if (core.mode().hasSpsr()) {
            registers.setSpsr(core.mode(), (core.savedStatus() & ~bits) | (value & bits));
        } else {
            return core.undefined();
        }
        return Effect.Flow.NEXT;
    }

    Effect.Flow changeState(int set, int clear, int mode) {
        if (core.level() > 0) {
            int status = (core.cpsr() | set) & ~clear;
            change(mode < 0 ? status : (status & ~Psr.MODE) | mode);
        }
        return Effect.Flow.NEXT;
    }

    /** AArch32.WriteModeByInstr: no instruction but an exception return enters or leaves Hyp mode. */
    private void change(int status) {
        Mode target = Mode.of(status);
        int unmoved = (status & ~Psr.MODE) | core.mode().bits;
        if (target != null && (target == Mode.HYP) == (core.mode() == Mode.HYP)) {
            core.setCpsr(status);
        } else if (target != null && core.isUnawareOfHyp()) {
            core.exceptions().noteIgnoredModeChange();
            core.setCpsr(unmoved);
        } else {
            core.setCpsr(unmoved | Psr.IL);
        }
    }

    Effect.Flow readBanked(int rd, int sysm, boolean spsr) {
        Mode mode = modeOf(sysm);
        if (!reaches(mode)) {
            return core.undefined();
        } else if (spsr) {
            core.slots[rd] = registers.spsr(mode);
        } else {
            core.slots[rd] = sysm == ELR_HYP ? registers.link(mode) : registers.get(mode, registerOf(sysm));
        }
        return Effect.Flow.NEXT;
    }

    Effect.Flow writeBanked(int value, int sysm, boolean spsr) {
        Mode mode = modeOf(sysm);
        if (!reaches(mode)) {
            return core.undefined();
        } else if (spsr) {
            registers.setSpsr(mode, value);
        } else if (sysm == ELR_HYP) {
            registers.setLink(mode, value);
        } else {
            registers.set(mode, registerOf(sysm), value);
        }
        return Effect.Flow.NEXT;
    }

    /** The mode with these bits, or the current one if that cannot be reached. */
    Mode reachable(int bits) {
        Mode mode = Mode.of(bits);
        return mode != null && reaches(mode) ? mode : core.mode();
    }

    /** A mode may name its own registers, as start-up code does with SPSR_hyp and LR_usr. */
    private boolean reaches(Mode mode) {
        return core.level() >= Math.max(1, mode.level);
    }

    private static Mode modeOf(int sysm) {
        if (sysm < FIRST_PAIR) {
            return sysm < 8 ? Mode.USER : Mode.FIQ;
        }
        return sysm >= ELR_HYP ? Mode.HYP : PAIRS.get((sysm - FIRST_PAIR) / 2);
    }

    private static int registerOf(int sysm) {
        return sysm < FIRST_PAIR ? 8 + sysm % 8 : Slots.LR - sysm % 2;
    }
}
