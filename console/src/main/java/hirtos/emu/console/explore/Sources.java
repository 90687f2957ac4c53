package hirtos.emu.console.explore;

import hirtos.emu.console.run.Backtrace;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import java.util.HashMap;
import java.util.Map;

/** Tells the user's own code from that of a kernel or the toolchain, quickly enough to ask at every instruction. */
final class Sources {
    private static final int RECENT = 1 << 12;

    enum Author {
        USER,
        LIBRARY,
        OTHER_KERNEL,
        /** There is no line information. */
        UNKNOWN
    }

    private final Map<Image, OtherKernel> kernels = new HashMap<>();

    // By address alone, as partitions' programs do not overlap.
    private final Map<Integer, Author> known = new HashMap<>();
    private final int[] recentAddresses = new int[RECENT];
    private final Author[] recent = new Author[RECENT];

    Author authorOf(Image image, int address) {
        int slot = (address >>> 1) & (RECENT - 1);
        if (recentAddresses[slot] != address || recent[slot] == null) {
            recentAddresses[slot] = address;
            recent[slot] = known.computeIfAbsent(
                    address,
                    key -> image.lineAt(address)
                            .map(SourceLine::file)
                            .map(file -> authorOf(image, file))
                            .orElse(Author.UNKNOWN));
        }
        return recent[slot];
    }

    OtherKernel kernelOf(Image image) {
        return kernels.computeIfAbsent(image, OtherKernel::in);
    }

    private Author authorOf(Image image, String file) {
        if (Backtrace.isLibrary(file)) {
            return Author.LIBRARY;
        }
        return kernelOf(image).files().contains(file) ? Author.OTHER_KERNEL : Author.USER;
    }
}
