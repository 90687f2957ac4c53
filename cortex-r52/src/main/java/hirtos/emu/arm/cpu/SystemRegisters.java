package hirtos.emu.arm.cpu;

import hirtos.emu.arm.cpu.SysReg.Instance;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.List;

/** One core's values of the {@link SysReg}s. The public methods act as EL2 would, with no check and no trap. */
@SuppressWarnings("EnumOrdinal") // Only as an index into this class's own arrays.
public final class SystemRegisters implements Stateful {
    private static final int DATA_CACHE_SIZE = 0x700F_E01A;
    private static final int INSTRUCTION_CACHE_SIZE = 0x201F_E00A;
    private static final int HSTR_T13 = 1 << 13;
    private static final int TCM_ENABLES = 3;
    private static final int TCM_BASE = ~0x1FFF;
    private static final List<SysReg> TCM_REGIONS =
            List.of(SysReg.IMP_ATCMREGIONR, SysReg.IMP_BTCMREGIONR, SysReg.IMP_CTCMREGIONR);

    private final R52 core;
    private final CoreConfiguration configuration;
    private final int[] values = new int[SysReg.values().length];

    /** Bit n is set once the vector base of level n has been written. */
    private int vectorsSet;

    SystemRegisters(R52 core, CoreConfiguration configuration) {
        this.core = core;
        this.configuration = configuration;
    }

    public long read(SysReg register) {
        return read(new Instance(register, 0));
    }

    public long read(Instance instance) {
        return readAt(2, instance);
    }

    public void write(SysReg register, long value) {
        write(new Instance(register, 0), value);
    }

    public void write(Instance instance, long value) {
        writeAt(2, instance, value);
    }

    long readAt(int level, Instance instance) {
        SysReg register = instance.register();
        long value = switch (register.home) {
            case PLAIN, UNMODELLED -> readPlain(level, register);
            case MPU -> readRegion(instance);
            case TIMER -> core.timer().read(register);
            case PMU -> core.pmu().read(level, instance);
        };
        return register.isWide() ? value : value & 0xFFFF_FFFFL;
    }

    void writeAt(int level, Instance instance, long value) {
        switch (instance.register().home) {
            case PLAIN, UNMODELLED -> set(instance.register(), (int) value);
            case MPU -> writeRegion(instance, (int) value);
            case TIMER -> core.timer().write(instance.register(), value);
            case PMU -> core.pmu().write(level, instance, value);
        }
    }

    /** What a plain register holds. */
    int get(SysReg register) {
        return values[register.ordinal()];
    }

    /** Whether any of these bits of the HCR is set. */
    boolean hcr(int bits) {
        return (get(SysReg.HCR) & bits) != 0;
    }

    boolean hasVectors(int level) {
        return (vectorsSet >> level & 1) != 0;
    }

    boolean has(Instance instance) {
        SysReg register = instance.register();
        return register.home != SysReg.Home.MPU
                || instance.index() < mpuOf(register).regions();
    }

    /** Writes a plain register, with all that follows from that. */
    void set(SysReg register, int value) {
        int changed = (get(register) ^ value) & register.writable;
        if (register == SysReg.HDCR || register == SysReg.HVBAR) {
            core.pmu().settle();
        } else if (register == SysReg.CNTKCTL || register == SysReg.CNTHCTL) {
            core.timer().latchStreamEvent();
        }
        values[register.ordinal()] ^= changed;
        switch (register) {
            case SCTLR, HSCTLR -> {
                if ((changed & value & Control.ITD) != 0) {
                    core.warn(register + ".ITD is not modelled: every IT instruction still runs");
                }
                reprotectIf(changed & (Control.M | Control.BR | Control.WXN | Control.UWXN));
                core.refresh();
            }
            case HCR -> {
                reprotectIf(changed & (Hcr.VM | Hcr.DC | Hcr.TGE));
                core.signalsChanged();
            }
            case MAIR0, MAIR1, HMAIR0, HMAIR1 -> reprotectIf(changed);
            case CPACR, HCPTR, FPEXC -> core.refresh();
            case HDCR -> core.pmu().update();
            case TPIDRURW -> core.slots[Slots.USER_POINTER.index()] = value;
            case TPIDRURO -> core.slots[Slots.THREAD_POINTER.index()] = value;
            case HSTR -> core.slots[Slots.POINTERS_TRAPPED.index()] = value & HSTR_T13;
            case CONTEXTIDR -> core.pmu().count(Pmu.CONTEXT_WRITTEN);
            case VBAR -> {
                vectorsSet |= 1 << 1;
                core.exceptions().warnIfModeIsMistaken();
            }
            case HVBAR -> {
                vectorsSet |= 1 << 2;
                core.pmu().update();
            }
            case IMP_ATCMREGIONR, IMP_BTCMREGIONR, IMP_CTCMREGIONR -> {
                if (((get(register) ^ value) & (TCM_BASE | TCM_ENABLES)) != 0) {
                    core.warn(register + ": adding, moving or disabling a TCM is not modelled");
                }
            }
            default -> {}
        }
    }

    void reset(int entry, long counterHertz) {
        for (SysReg register : SysReg.values()) {
            preset(register, register.reset);
        }
        vectorsSet = 0;
        preset(SysReg.MPIDR, 1 << 31 | core.id());
        preset(SysReg.VMPIDR, get(SysReg.MPIDR));
        preset(SysReg.MPUIR, configuration.el1Regions() << 8);
        preset(SysReg.HMPUIR, configuration.el2Regions());
        preset(SysReg.IMP_CBAR, configuration.cbar());
        preset(SysReg.RVBAR, entry & ~1);
        preset(SysReg.CNTFRQ, (int) counterHertz);
        for (int i = 0; i < configuration.tcms().size(); i++) {
            Range tcm = configuration.tcms().get(i);
            int size = Long.numberOfTrailingZeros(tcm.end() - tcm.start()) - 9;
            preset(TCM_REGIONS.get(i), (int) tcm.start() | size << 2 | TCM_ENABLES);
            preset(SysReg.TCMTR, get(SysReg.TCMTR) | 1 << 31 | 1 << i);
        }
    }

    private void preset(SysReg register, int value) {
        values[register.ordinal()] = value;
    }

    private void reprotectIf(int changed) {
        if (changed != 0) {
            core.protection().forgetAll();
        }
    }

    private int readPlain(int level, SysReg register) {
        return switch (register) {
            case MIDR, MIDR_ALIAS -> get(level == 2 ? register : SysReg.VPIDR);
            case MPIDR -> get(level == 2 ? register : SysReg.VMPIDR);
            case ISR -> core.interrupts().status();
            case CCSIDR ->
                switch (get(SysReg.CSSELR)) {
                    case 0 -> DATA_CACHE_SIZE;
                    case 1 -> INSTRUCTION_CACHE_SIZE;
                    default -> 0;
                };
            default -> get(register);
        };
    }

    private int readRegion(Instance instance) {
        Mpu mpu = mpuOf(instance.register());
        return switch (instance.register()) {
            case HPRENR -> mpu.enabled();
            case PRBAR, PRBAR_N, HPRBAR, HPRBAR_N -> mpu.base(regionOf(instance));
            default -> mpu.limit(regionOf(instance));
        };
    }

    private void writeRegion(Instance instance, int value) {
        Mpu mpu = mpuOf(instance.register());
        int region = regionOf(instance);
        switch (instance.register()) {
            case HPRENR -> mpu.setEnabled(value);
            case PRBAR, PRBAR_N, HPRBAR, HPRBAR_N -> mpu.set(region, value, mpu.limit(region));
            default -> mpu.set(region, mpu.base(region), value);
        }
    }

    private Mpu mpuOf(SysReg register) {
        return core.mpu(register.rights.write);
    }

    private int regionOf(Instance instance) {
        return switch (instance.register()) {
            case PRBAR, PRLAR -> get(SysReg.PRSELR);
            case HPRBAR, HPRLAR -> get(SysReg.HPRSELR);
            default -> instance.index();
        };
    }

    @Override
    public void exchange(State state) {
        state.each(values);
        vectorsSet = state.of(vectorsSet);
    }
}
