package hirtos.emu.arm.gic;

import hirtos.emu.arm.cpu.InterruptController;
import hirtos.emu.arm.isa.SystemActions.SystemRegister;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Warnings;
import java.util.List;

/** One core's way into the GIC. It decides whether an access is physical, virtual, trapped or UNDEFINED. */
final class SystemRegisters implements InterruptController {
    private static final int CTLR_COMMON = 1;
    private static final int CTLR_SPLIT = 2;
    private static final int CTLR_FIVE_PRIORITY_BITS = 4 << 8;
    private static final int SRE_ALWAYS_ENABLED = 7;
    private static final int INTID_BITS = 0xFFFF;
    private static final long SGI_TO_OTHERS = 1L << 40;
    private static final long SGI_OTHER_CLUSTER = 0x00FF_00FF_00FF_0000L;

    private final Gic gic;
    private final PhysicalInterface physical;
    private final VirtualInterface virtual;
    private final Warnings warnings;

    SystemRegisters(Gic gic, PhysicalInterface physical, VirtualInterface virtual, Warnings warnings) {
        this.gic = gic;
        this.physical = physical;
        this.virtual = virtual;
        this.warnings = warnings;
    }

    @Override
    public int signals() {
        return physical.signals() | (virtual.signals() * (VIRTUAL_IRQ / IRQ));
    }

    @Override
    public void onSignalChange(Runnable listener) {
        physical.onSignalChange(listener);
        virtual.onSignalChange(listener);
    }

    @Override
    public InterruptLine privateLine(int intid) {
        return gic.interrupt(physical.core, intid);
    }

    @Override
    public long read(SystemRegister encoding, Origin origin) {
        IccRegister register = IccRegister.of(encoding);
        if (register == null) {
            return isHypervisors(encoding, origin)
                    ? HypervisorRegisters.read(virtual, IccRegister.key(encoding))
                    : UNDEFINED;
        }
        if (!register.readable) {
            return UNDEFINED;
        }
        return traps(register, origin)
                ? TRAPS_TO_HYP
                : Integer.toUnsignedLong(read(register, interfaceFor(register, origin)));
    }

    private int read(IccRegister register, CpuInterface cpu) {
        Group group = Group.of(register.group == Group.ONE);
        return switch (register) {
            case PMR -> cpu.priorityMask();
            case IAR0, IAR1 -> acknowledge(cpu, group);
            case HPPIR0, HPPIR1 -> cpu.highestPending(group);
            case BPR0, BPR1 -> cpu.binaryPoint(group);
            case AP0R0, AP1R0 -> cpu.activePriorities(group);
            case RPR -> cpu.runningPriority();
            case CTLR ->
                CTLR_FIVE_PRIORITY_BITS | (cpu.splitEnd ? CTLR_SPLIT : 0) | (cpu.commonBinaryPoint ? CTLR_COMMON : 0);
            case SRE -> SRE_ALWAYS_ENABLED;
            case IGRPEN0, IGRPEN1 -> cpu.isEnabled(group) ? 1 : 0;
            case EOIR0, EOIR1, DIR -> throw new IllegalArgumentException(register + " cannot be read");
        };
    }

    /** Firmware that was written against QEMU need not have woken its redistributor, so it is only told. */
    private int acknowledge(CpuInterface cpu, Group group) {
        int intid = cpu.acknowledge(group);
        if (physical.asleep && intid != Gic.SPURIOUS && cpu instanceof PhysicalInterface) {
            warnings.once("an interrupt was delivered with GICR_WAKER.ProcessorSleep set; hardware would hold it back");
        }
        return intid;
    }

    @Override
    public long write(SystemRegister encoding, Origin origin, long value) {
        if (encoding.wide()) {
            return generate(encoding, origin, value);
        }
        IccRegister register = IccRegister.of(encoding);
        if (register == null) {
            return isHypervisors(encoding, origin)
                    ? HypervisorRegisters.write(virtual, IccRegister.key(encoding), (int) value)
                    : UNDEFINED;
        }
        if (!register.writable) {
            return UNDEFINED;
        }
        if (traps(register, origin)) {
            return TRAPS_TO_HYP;
        }
        write(register, interfaceFor(register, origin), (int) value);
        return DONE;
    }

    private static void write(IccRegister register, CpuInterface cpu, int value) {
        Group group = Group.of(register.group == Group.ONE);
        switch (register) {
            case PMR -> cpu.setPriorityMask(value);
            case EOIR0, EOIR1 -> cpu.end(group, value & INTID_BITS);
            case BPR0, BPR1 -> cpu.setBinaryPoint(group, value);
            case AP0R0, AP1R0 -> cpu.setActivePriorities(group, value);
            case DIR -> {
                if (cpu.splitEnd && !CpuInterface.isSpecial(value & INTID_BITS)) {
                    cpu.deactivate(value & INTID_BITS);
                }
            }
            case CTLR -> cpu.setControl((value & CTLR_COMMON) != 0, (value & CTLR_SPLIT) != 0);
            case IGRPEN0, IGRPEN1 -> cpu.setEnabled(group, (value & 1) != 0);
            case SRE, IAR0, IAR1, HPPIR0, HPPIR1, RPR -> {}
        }
    }

    /**
     * ICC_SGI1R, ICC_ASGI1R and ICC_SGI0R, by opc1. "Forwarding an SGI to a target PE": with one security state the
     * first reaches an SGI of either group, and the others only Group 0.
     */
    private long generate(SystemRegister encoding, Origin origin, long value) {
        if (encoding.crm() != 12 || encoding.opc1() > 2) {
            return UNDEFINED;
        }
        if (origin.level() == 1 && (origin.imo() || origin.fmo() || trapsAny(VirtualInterface.TRAP_COMMON))) {
            return TRAPS_TO_HYP;
        }
        int listed = (value & SGI_OTHER_CLUSTER) == 0 ? (int) value : 0;
        int targets = (value & SGI_TO_OTHERS) == 0 ? listed : ~(1 << physical.core);
        for (int core = 0; core < gic.cores(); core++) {
            Interrupt sgi = gic.interrupt(core, (int) (value >>> 24) & 0xF);
            if (((targets >>> core) & 1) != 0 && (encoding.opc1() == 0 || sgi.group() == Group.ZERO)) {
                sgi.setPending(true);
            }
        }
        return DONE;
    }

    private static boolean isHypervisors(SystemRegister encoding, Origin origin) {
        return origin.level() == 2 && encoding.opc1() == 4 && !encoding.wide();
    }

    private boolean traps(IccRegister register, Origin origin) {
        if (origin.level() != 1 || register == IccRegister.SRE) {
            return false;
        }
        if (register.group == null) {
            return trapsAny(VirtualInterface.TRAP_COMMON)
                    || (register == IccRegister.DIR && trapsAny(VirtualInterface.TRAP_DEACTIVATE));
        }
        return trapsAny(
                register.group == Group.ONE ? VirtualInterface.TRAP_GROUP_ONE : VirtualInterface.TRAP_GROUP_ZERO);
    }

    private boolean trapsAny(int bits) {
        return (virtual.hypervisorControl() & bits) != 0;
    }

    /** HCR.FMO makes Group 0's registers virtual, HCR.IMO Group 1's, and either the common ones. */
    private CpuInterface interfaceFor(IccRegister register, Origin origin) {
        boolean redirected =
                (origin.fmo() && register.group != Group.ONE) || (origin.imo() && register.group != Group.ZERO);
        return origin.level() == 1 && redirected ? virtual : physical;
    }

    @Override
    public List<Sheet> inspect(Topic topic) {
        return topic == Topic.IRQS ? List.of(gic.sheet(physical.core)) : List.of();
    }
}
