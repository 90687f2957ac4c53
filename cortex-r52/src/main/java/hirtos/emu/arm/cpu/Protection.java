package hirtos.emu.arm.cpu;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.AccessTable;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.List;

/** What the two MPUs and the background map allow, and the caches of that: a table and an executable range for each level. */
final class Protection implements Stateful {
    private static final int LEVELS = 3;
    private static final int ALLOWED = 0;

    /** In the background map, the lower half is Normal memory, and the upper half is Device and never executed. */
    private static final Range LOWER_HALF = new Range(0, 1L << 31);

    private static final Range UPPER_HALF = new Range(1L << 31, 1L << 32);

    /**
     * What one access meets, all over {@code range}.
     *
     * @param fault a fault status, or {@link #ALLOWED}
     * @param secondStage whether the fault, or else the Device type, comes from the EL2 MPU's check of a lower level
     */
    private record Verdict(Range range, int fault, boolean device, boolean secondStage) {}

    private final R52 core;
    private final Bus bus;
    private final Mpu el1;
    private final Mpu el2;
    private final List<Range> tcms;
    private final boolean linkedHigh;
    private final AccessTable[] tables;
    private final Range[] executable = {Range.EMPTY, Range.EMPTY, Range.EMPTY};
    private int selected = 2;
    private long revision;

    Protection(R52 core, Machine machine, CoreConfiguration configuration) {
        this.core = core;
        this.bus = machine.bus();
        this.el1 = new Mpu(configuration.el1Regions(), this::firstStageChanged);
        this.el2 = new Mpu(configuration.el2Regions(), this::hypRegionChanged);
        this.tcms = configuration.tcms();
        this.linkedHigh = !machine.image().fits(List.of(LOWER_HALF));
        this.tables = new AccessTable[] {bus.ram().newAccessTable(), bus.ram().newAccessTable(), core.table};
    }

    Mpu mpu(int level) {
        return level == 2 ? el2 : el1;
    }

    void reset() {
        el1.reset();
        el2.reset();
        forgetAll();
    }

    /** Gives the core the caches of {@code level}. */
    void select(int level) {
        executable[selected] = core.executable;
        selected = level;
        core.executable = executable[level];
        core.table = tables[level];
    }

    /** For a fetch, all that is executable without a gap. For data, only Normal memory, which a table may hold. */
    Range permitted(int address, Access access, int level) {
        Verdict verdict = judge(address, access, level);
        if (verdict.fault != ALLOWED) {
            return Range.EMPTY;
        } else if (access != Access.FETCH) {
            return verdict.device ? Range.EMPTY : verdict.range;
        }
        if (address < 0 && !isOn(level == 2 ? 2 : 1) && bus.ram().contains(address, 2)) {
            core.warn("code above 0x7fffffff runs with the MPU off, where hardware would take a prefetch abort");
        }
        long start = verdict.range.start();
        while (start > 0) {
            Verdict below = judge((int) (start - 1), access, level);
            if (below.fault != ALLOWED) {
                break;
            }
            start = below.range.start();
        }
        return new Range(start, reach(verdict.range.end(), access, level));
    }

    boolean firstStageExecutes(int address, int level) {
        return stage(level, address, Access.FETCH, level).fault == ALLOWED;
    }

    /** Why an access takes a translation or permission fault. */
    String explain(int address, Access access, int level) {
        int owner = level == 2 || judge(address, access, level).secondStage ? 2 : 1;
        int region = mpu(owner).match(address).region();
        String name = "the EL" + owner + " MPU";
        if (stage(owner, address, access, level).fault == Syndrome.TRANSLATION_FAULT) {
            return region == Mpu.NONE ? "no region of " + name + " covers it" : "regions of " + name + " overlap there";
        }
        return isOn(owner) && region >= 0
                ? "region " + region + " of " + name + " does not allow it at EL" + level
                : "the background map does not allow it";
    }

    /** How far the right to an access goes on from {@code start}. */
    private long reach(long start, Access access, int level) {
        long end = start;
        while (end < Range.ALL.end()) {
            Verdict next = judge((int) end, access, level);
            if (next.fault != ALLOWED) {
                break;
            }
            end = next.range.end();
        }
        return end;
    }

    /** Checks a load or store, and either takes its abort or lets later ones near it go the short way. */
    boolean admit(int address, int size, Access access, int level) {
        Verdict first = judge(address, access, level);
        boolean misaligned = (address & (size - 1)) != 0;
        if (refuses(first, address, misaligned, access)) {
            return false;
        }
        int next = (int) first.range.end();
        if (!first.range.contains(address, size) && refuses(judge(next, access, level), next, misaligned, access)) {
            return false;
        }
        if (!bus.answers(address, size)) {
            core.exceptions().abort(address, access, Syndrome.EXTERNAL_ABORT, false);
            return false;
        }
        Range open = first.range.intersect(bus.ram().bankAt(address));
        if (!first.device && !open.isEmpty()) {
            tables[level].open(address, open, access);
        } else if (!open.isEmpty()) {
            core.choice().chargeDeviceRam(address);
        }
        return true;
    }

    /** For an aligned read, of any kind of memory. */
    boolean mayRead(int address, int size, int level) {
        Verdict verdict = judge(address, Access.READ, level);
        return verdict.fault == ALLOWED && verdict.range.contains(address, size);
    }

    /** Takes the abort for an access that is known to fail. */
    void fault(int address, Access access, int level) {
        if (!refuses(judge(address, access, level), address, false, access)) {
            core.exceptions().abort(address, access, Syndrome.EXTERNAL_ABORT, false);
        }
    }

    private boolean refuses(Verdict verdict, int address, boolean misaligned, Access access) {
        int fault = misaligned && verdict.device ? Syndrome.ALIGNMENT_FAULT : verdict.fault;
        if (fault != ALLOWED) {
            core.exceptions().abort(address, access, fault, verdict.secondStage);
        }
        return fault != ALLOWED;
    }

    private Verdict judge(int address, Access access, int level) {
        Verdict first = stage(level == 2 ? 2 : 1, address, access, level);
        if (first.fault != ALLOWED || level == 2 || !hasSecondStage()) {
            return first;
        }
        Verdict second = stage(2, address, access, level);
        boolean blamed = second.fault != ALLOWED || !first.device;
        return new Verdict(first.range.intersect(second.range), second.fault, first.device || second.device, blamed);
    }

    /** What the MPU of level {@code owner} makes of an access by {@code level}. */
    private Verdict stage(int owner, int address, Access access, int level) {
        if (!isOn(owner)) {
            boolean normal = linkedHigh || (owner == 1 && core.system().hcr(Hcr.DC));
            return background(address, access, Range.ALL, normal);
        }
        Mpu mpu = mpu(owner);
        Mpu.Match match = mpu.match(address);
        int control = core.system().get(owner == 2 ? SysReg.HSCTLR : SysReg.SCTLR);
        if (match.region() == Mpu.NONE && level == owner && (control & Control.BR) != 0) {
            return background(address, access, match.range(), false);
        } else if (match.region() < 0) {
            return new Verdict(match.range(), Syndrome.TRANSLATION_FAULT, false, false);
        }
        int base = mpu.base(match.region());
        boolean shared = (base & Mpu.UNPRIVILEGED) != 0;
        boolean writable = (base & Mpu.READ_ONLY) == 0;
        int neverIfWritable = owner == 2 && level < 2 ? 0 : Control.WXN | (shared && level == 1 ? Control.UWXN : 0);
        boolean allowed = switch (access) {
            case READ -> true;
            case WRITE -> writable;
            case FETCH -> (base & Mpu.XN) == 0 && !(writable && (control & neverIfWritable) != 0);
        };
        int fault = allowed && (shared || level == owner) ? ALLOWED : Syndrome.PERMISSION_FAULT;
        return typed(address, match.range(), fault, isDevice(attribute(owner, match.region())));
    }

    /** With {@code normalRam}, RAM in the upper half is like that in the lower. */
    private Verdict background(int address, Access access, Range within, boolean normalRam) {
        if (address >= 0) {
            return new Verdict(within.intersect(LOWER_HALF), ALLOWED, false, false);
        }
        Range range = within.intersect(UPPER_HALF);
        if (normalRam) {
            Range bank = bus.ram().bankAt(address);
            if (!bank.isEmpty()) {
                return new Verdict(range.intersect(bank), ALLOWED, false, false);
            }
            range = between(address, range, bus.ram().banks());
        }
        return typed(address, range, access == Access.FETCH ? Syndrome.PERMISSION_FAULT : ALLOWED, true);
    }

    /** A TCM is Normal memory whatever an MPU says. */
    private Verdict typed(int address, Range range, int fault, boolean device) {
        for (int i = 0; device && i < tcms.size(); i++) {
            if (tcms.get(i).contains(address, 1)) {
                return new Verdict(range.intersect(tcms.get(i)), fault, false, false);
            }
        }
        return new Verdict(device ? between(address, range, tcms) : range, fault, device, false);
    }

    /** The part of {@code range} around {@code address} that keeps out of {@code others}, none of which holds it. */
    private static Range between(int address, Range range, List<Range> others) {
        long start = range.start();
        long end = range.end();
        for (Range other : others) {
            if (other.end() <= Integer.toUnsignedLong(address)) {
                start = Math.max(start, other.end());
            } else {
                end = Math.min(end, other.start());
            }
        }
        return new Range(start, end);
    }

    /** The byte of the MAIRs that a region has chosen. */
    int attribute(int owner, int region) {
        int index = (mpu(owner).limit(region) >> 1) & 7;
        SysReg low = owner == 2 ? SysReg.HMAIR0 : SysReg.MAIR0;
        SysReg high = owner == 2 ? SysReg.HMAIR1 : SysReg.MAIR1;
        return (core.system().get(index < 4 ? low : high) >> (8 * (index % 4))) & 0xFF;
    }

    static boolean isDevice(int attribute) {
        return (attribute & 0xF0) == 0;
    }

    boolean isOn(int owner) {
        SystemRegisters system = core.system();
        return owner == 2
                ? (system.get(SysReg.HSCTLR) & Control.M) != 0
                : (system.get(SysReg.SCTLR) & Control.M) != 0 && !system.hcr(Hcr.TGE | Hcr.DC);
    }

    boolean hasSecondStage() {
        return core.system().hcr(Hcr.VM | Hcr.DC);
    }

    private void firstStageChanged(Range range) {
        if (isOn(1)) {
            forget(range, 0, 2);
        }
    }

    private void hypRegionChanged(Range range) {
        if (isOn(2)) {
            forget(range, hasSecondStage() ? 0 : 2, LEVELS);
        }
    }

    /** Counts the changes to anything but where a region lies. */
    long revision() {
        return revision + el1.revision() + el2.revision();
    }

    /** For a change of the controls or attributes. */
    void forgetAll() {
        revision++;
        forget(Range.ALL, 0, LEVELS);
    }

    private void forget(Range range, int fromLevel, int toLevel) {
        core.choice().forget();
        if (range.isEmpty()) {
            return;
        }
        executable[selected] = core.executable;
        for (int level = fromLevel; level < toLevel; level++) {
            tables[level].close(range);
            // A change next to the range may widen it.
            if (range.start() <= executable[level].end() && range.end() >= executable[level].start()) {
                executable[level] = Range.EMPTY;
            }
        }
        core.executable = executable[selected];
    }

    @Override
    public void exchange(State state) {
        el1.exchange(state);
        el2.exchange(state);
        if (state.restoring()) {
            forgetAll();
        }
    }
}
