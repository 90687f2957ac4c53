package hirtos.emu.arm.decode;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.Usage;
import java.util.Arrays;
import java.util.List;

/**
 * The in-order, dual-issue pipeline. An instruction costs what it adds to the time of the straight run that it starts,
 * so the costs of a run add up to its time from wherever it is entered.
 */
@SuppressWarnings("EnumOrdinal") // Arrays by unit are much quicker than maps, and this runs for every instruction.
final class Pipeline {
    private static final int WIDTH = 2;
    private static final int VECTORS = 32;

    /** When each register, and from {@link #VECTORS} on each vector word, has its result. */
    private final int[] ready = new int[VECTORS + Slots.VECTOR_WORDS];

    /** When each kind of unit can take another instruction, and in a nibble each, how many it has taken in this cycle. */
    private final int[] free = new int[Cost.Unit.values().length];

    private long taken;
    /** Nothing in these arrays is later than this. */
    private int finished;

    private int cycle;
    private int issued;

    /** When the latest instruction retires. None retires before one that was issued earlier. */
    private int retired;

    /** The same for the latest single transfer that updates its base, which the next such waits for. */
    private int updateRetired;

    /** The latest run but for its first instruction, and its time. It is likely to be asked about next. */
    private List<Usage> rest = List.of();

    private int timeOfRest;

    /** A run ends at a jump, if not before. */
    int costOfFirst(List<Usage> run) {
        int whole = rest.equals(run) ? timeOfRest : issue(run, 0);
        rest = run.subList(1, run.size());
        timeOfRest = issue(run, 1);
        return Math.max(run.get(0).jumps ? 1 : 0, whole - timeOfRest);
    }

    /** Starts a new cycle by which all that was issued has finished, so that there is no need to clear anything. */
    private int drain() {
        if (finished > Integer.MAX_VALUE / 2) {
            Arrays.fill(ready, 0);
            Arrays.fill(free, 0);
            finished = 0;
            cycle = 0;
        }
        advanceTo(Math.max(finished, cycle) + 1);
        retired = cycle;
        updateRetired = cycle;
        return cycle;
    }

    /**
     * Gives the first cycle in which what follows the run could issue. The next time round a loop is taken to need the
     * results of this one.
     */
    private int issue(List<Usage> run, int first) {
        int start = drain();
        for (int i = first; i < run.size(); i++) {
            issue(run.get(i));
        }
        int end = issued == 0 ? cycle : cycle + 1;
        return (run.get(run.size() - 1).loops ? Math.max(end, retired) : end) - start;
    }

    private void issue(Usage usage) {
        Cost cost = usage.cost;
        int unit = cost.unit.ordinal();
        int extra = Math.max(0, usage.accesses - 1) / 2;
        advanceTo(free[unit]);
        awaitOperands(usage);
        // A comparison or a branch has no result, and is held up only by what takes longer than a load.
        advanceTo(retired - (cost.latency == 0 ? Cost.LOAD.latency : cost.latency) - extra);
        boolean updatesBase = usage.writesBack != 0 && usage.accesses == 1;
        advanceTo(updatesBase ? updateRetired : 0);
        if (issued == WIDTH
                || ((taken >> (4 * unit)) & 15) == cost.unit.count
                || (cost.unit == Cost.Unit.ALONE && issued > 0)) {
            advanceTo(cycle + 1);
        }
        issued++;
        taken += 1L << (4 * unit);
        retired = Math.max(retired, cycle + cost.latency + extra);
        updateRetired = updatesBase ? retired : updateRetired;
        finished = Math.max(finished, cycle + cost.latency + cost.occupancy + extra + Cost.ALU.latency);
        produce(usage.writes, 0, cycle + cost.latency + extra);
        produce(usage.writesBack, 0, cycle + Cost.ALU.latency);
        produce(usage.writesVectors, VECTORS, cycle + cost.latency + extra);
        if (cost.unit == Cost.Unit.DIVIDE || cost.unit == Cost.Unit.FLOAT_DIVIDE) {
            free[unit] = cycle + cost.occupancy;
        } else if (cost.occupancy + extra > 1) {
            advanceTo(cycle + cost.occupancy + extra);
        }
    }

    /** A branch does not wait for the flags: it is predicted, and settled late. */
    private void awaitOperands(Usage usage) {
        Cost cost = usage.cost;
        int flags = usage.reads & (1 << Usage.FLAGS);
        advanceTo(latest(usage.reads & ~flags, 0) - cost.slack);
        advanceTo(cost == Cost.BRANCH ? 0 : latest(flags, 0) - 1);
        advanceTo(latest(usage.readsEarly, 0));
        advanceTo(latest(usage.readsLate, 0) - 2);
        advanceTo(latest(usage.readsVectors, VECTORS) - (cost == Cost.STORE ? 2 : cost.slack));
    }

    private void advanceTo(int time) {
        if (time > cycle) {
            cycle = time;
            issued = 0;
            taken = 0;
        }
    }

    private int latest(long registers, int first) {
        int latest = 0;
        for (long left = registers; left != 0; left &= left - 1) {
            latest = Math.max(latest, ready[first + Long.numberOfTrailingZeros(left)]);
        }
        return latest;
    }

    private void produce(long registers, int first, int time) {
        for (long left = registers; left != 0; left &= left - 1) {
            ready[first + Long.numberOfTrailingZeros(left)] = time;
        }
    }
}
