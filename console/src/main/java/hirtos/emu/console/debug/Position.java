package hirtos.emu.console.debug;

import hirtos.emu.core.cpu.Cpu;
import java.util.List;

/**
 * A place in a run, which a replay can find again.
 *
 * @param edits how many changes from outside have been made
 * @param moves see {@link Probe#moves()}
 * @param until the time that the machine has been run to since the last move or edit
 * @param steps each core's {@link Cpu#steps()}; they play no part in the order
 */
record Position(long edits, long moves, long until, List<Long> steps) implements Comparable<Position> {
    /** Nothing has happened since the move. */
    static final long JUST_AFTER = -1;

    /** All that can happen before the next move has happened. */
    static final long JUST_BEFORE = Long.MAX_VALUE;

    boolean isBefore(Position other) {
        return compareTo(other) < 0;
    }

    /** Where the move that led here was about to be made. */
    Position beforeLastMove() {
        return new Position(edits, moves - 1, JUST_BEFORE, steps);
    }

    long stepsOf(Cpu core) {
        return steps.get(core.id());
    }

    @Override
    public int compareTo(Position other) {
        if (edits != other.edits) {
            return Long.compare(edits, other.edits);
        }
        return moves != other.moves ? Long.compare(moves, other.moves) : Long.compare(until, other.until);
    }
}
