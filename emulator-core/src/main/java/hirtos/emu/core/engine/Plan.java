package hirtos.emu.core.engine;

import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * What goes into a region. It is fixed when made, so another thread can translate it while the guest runs on.
 *
 * @param roots the sites that it was grown from
 * @param nodes its instructions, each after all that lead to it except round a loop
 * @param entries the sites that it can be entered at, in the order of their numbers
 * @param range holds all its instructions
 * @param size how many statements it has
 */
record Plan(List<Site> roots, List<Node> nodes, List<Site> entries, Range range, int size) {
    /** Whether the guest's code is still what this was made from. */
    @SuppressWarnings("ReferenceEquality") // Decoding again makes a new object.
    boolean isCurrent() {
        for (Node node : nodes) {
            if (node.site.decoded != node.decoded) {
                return false;
            }
        }
        return true;
    }
}
