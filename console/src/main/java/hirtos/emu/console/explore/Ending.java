package hirtos.emu.console.explore;

import hirtos.emu.console.run.Verdict;

/**
 * How one run ended.
 *
 * @param timedOut whether it could have gone on
 * @param partitionStatus the first status other than 0 that a partition ended with
 * @param output the last that it printed
 */
record Ending(Verdict verdict, boolean timedOut, int partitionStatus, long time, long instructions, String output) {
    boolean isLike(Ending other) {
        return verdict.status() == other.verdict.status() && partitionStatus == other.partitionStatus;
    }
}
