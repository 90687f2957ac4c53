package hirtos.emu.console.explore;

import hirtos.emu.console.io.Shard;
import java.util.Optional;

/**
 * What the user chose of the search.
 *
 * @param runs how many disturbed runs all the shards make together; if empty, fewer for a long program
 * @param longestHold how late one instruction may be
 * @param deadlines whether firmware that fails merely for being late has failed
 * @param uniform whether holds fall at uniformly random instants, and are not aimed
 */
public record Settings(
        Optional<Integer> runs,
        long seed,
        Shard shard,
        int jobs,
        long longestHold,
        boolean deadlines,
        boolean uniform) {}
