package hirtos.emu.console.explore;

import hirtos.emu.console.run.Backtrace;
import hirtos.emu.core.image.Image;
import java.util.HashMap;
import java.util.Map;

/** Tells the user's own code from that of the SDK and the toolchain, quickly enough to ask at every instruction. */
final class Sources {
    private static final int RECENT = 1 << 12;

    private final Map<Integer, Boolean> known = new HashMap<>();

    /** Addresses, with the answer in bit 0. Partitions' programs do not overlap. */
    private final int[] recent = new int[RECENT];

    boolean isUsers(Image image, int address) {
        int slot = (address >>> 1) & (RECENT - 1);
        if ((recent[slot] & ~1) != address) {
            boolean users = known.computeIfAbsent(
                    address,
                    key -> image.lineAt(address)
                            .filter(line -> !Backtrace.isLibrary(line.file()))
                            .isPresent());
            recent[slot] = address | (users ? 1 : 0);
        }
        return (recent[slot] & 1) != 0;
    }
}
