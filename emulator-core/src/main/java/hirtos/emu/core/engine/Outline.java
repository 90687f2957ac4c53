package hirtos.emu.core.engine;

import hirtos.emu.core.memory.Range;
import java.util.List;

/** What a region keeps of its {@link Plan}. The nodes are too large to keep for every instruction of a large program. */
final class Outline {
    /** The sites that it was grown from. */
    final List<Site> roots;

    /** The sites that it can be entered at, in the order of their numbers. */
    final List<Site> entries;

    /** It holds all its instructions. */
    final Range range;

    /** How many statements it has. */
    final int size;

    private final Site[] sites;
    private final Site.Decoded[] decoded;

    Outline(List<Site> roots, List<Site> entries, Range range, int size, List<Node> nodes) {
        this.roots = List.copyOf(roots);
        this.entries = List.copyOf(entries);
        this.range = range;
        this.size = size;
        sites = new Site[nodes.size()];
        decoded = new Site.Decoded[sites.length];
        for (int i = 0; i < sites.length; i++) {
            sites[i] = nodes.get(i).site;
            decoded[i] = nodes.get(i).decoded;
        }
    }

    /** Whether the guest's code is still what this was made from. */
    @SuppressWarnings("ReferenceEquality") // Decoding again makes a new object.
    boolean isCurrent() {
        for (int i = 0; i < sites.length; i++) {
            if (sites[i].decoded != decoded[i]) {
                return false;
            }
        }
        return true;
    }

    void mark(boolean translated) {
        for (Site site : sites) {
            site.translated = translated;
        }
    }
}
