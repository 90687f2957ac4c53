package hirtos.emu.arm.conformance;

import hirtos.emu.arm.decode.InstructionSet;
import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import java.util.List;

/** A core with no modes and no protection, which stops at the first exception or system instruction. */
final class BareCore extends Cpu implements SystemActions {
    private final InstructionSet set = new InstructionSet(List.of());
    boolean bigEndian;
    Trial.Ending ending = Trial.Ending.COMPLETED;

    BareCore(Bus bus) {
        super(0, new Clock(1_000_000), bus);
    }

    private Effect.Flow end(Trial.Ending how) {
        ending = how;
        cycles++;
        return Effect.Flow.TRAPPED;
    }

    @Override
    public Decoder decoder() {
        return set.decoder(new Conditions(false, bigEndian, true, true));
    }

    @Override
    public void reset(int entry) {
        pc = entry;
    }

    @Override
    public boolean takeInterrupt() {
        return false;
    }

    @Override
    protected Range permitted(int address, Access access) {
        return Range.ALL;
    }

    @Override
    protected void accessFault(int address, Access access, boolean denied) {
        end(Trial.Ending.BUS_FAULT);
    }

    @Override
    public Effect.Flow undefined() {
        return end(Trial.Ending.UNDEFINED);
    }

    @Override
    public Effect.Flow notModelled(String what) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow alignmentFault(int address, Access access) {
        return end(Trial.Ending.ALIGNMENT_FAULT);
    }

    @Override
    public Effect.Flow floatingPointTrap(boolean simd) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow supervisorCall(int immediate) {
        return end(Trial.Ending.SUPERVISOR_CALL);
    }

    @Override
    public Effect.Flow hypervisorCall(int immediate) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow breakpoint(int immediate) {
        return end(Trial.Ending.BREAKPOINT);
    }

    @Override
    public Effect.Flow halt(int immediate) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow waitForInterrupt() {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow waitForEvent() {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow sendEvent(boolean localOnly) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow readStatus(int rd, boolean spsr) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow writeStatus(int value, int byteMask, boolean spsr) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow readBanked(int rd, int sysm, boolean spsr) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow writeBanked(int value, int sysm, boolean spsr) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow changeState(int set, int clear, int mode) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow setEndianness(boolean big) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow requireExceptionMode(boolean needsSpsr) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public int savedStatus() {
        return 0;
    }

    @Override
    public int bankedRegister(int mode, int register) {
        return 0;
    }

    @Override
    public void setBankedRegister(int mode, int register, int value) {}

    @Override
    public Effect.Flow returnFromException(int address, int status) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow exceptionReturn() {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public long loadUnprivileged(int address, int size) {
        end(Trial.Ending.OTHER);
        return TRAPPED;
    }

    @Override
    public boolean storeUnprivileged(int address, int size, int value) {
        end(Trial.Ending.OTHER);
        return false;
    }

    @Override
    public void markExclusive(int address, int size) {}

    @Override
    public Effect.Flow storeExclusive(int address, int size, long value, int status) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow clearExclusive() {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow readSystemRegister(SystemRegister register, int rt, int rt2) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow writeSystemRegister(SystemRegister register, int rt, int rt2) {
        return end(Trial.Ending.OTHER);
    }

    @Override
    public Effect.Flow accessFloatingPointControl(int register, int rt, boolean read) {
        return end(Trial.Ending.OTHER);
    }
}
