package hirtos.emu.console.explore;

import hirtos.emu.console.run.Verdict;
import hirtos.emu.core.machine.Outcome;

/**
 * How one run ended.
 *
 * @param partitionStatus the first status other than 0 that a partition ended with
 * @param output the last that it printed
 */
record Ending(Verdict verdict, Outcome outcome, int partitionStatus, long time, long instructions, String output) {
    boolean timedOut() {
        return outcome instanceof Outcome.OutOfTime;
    }

    boolean isLike(Ending other) {
        return verdict.status() == other.verdict.status() && partitionStatus == other.partitionStatus;
    }
}
