package hirtos.emu.core.engine;

import org.jspecify.annotations.Nullable;

/**
 * Goes through a region's nodes in order, and knows which earlier ones are on every path to the latest. Paths start at
 * entries, and only an entry is reached backwards, so one pass is enough.
 */
final class Dominators {
    /** For each node, the nearest that is on every path to it. */
    private final @Nullable Node[] nearest;

    /** For each node, the registers that it may write, and that may be written between its nearest and it. */
    private final long[] writes;

    private final long[] writesBefore;

    /** The nodes whose mark is {@link #block} are on every path. */
    private final int[] marks;

    private int block;

    Dominators(int nodes) {
        nearest = new Node[nodes];
        writes = new long[nodes];
        writesBefore = new long[nodes];
        marks = new int[nodes];
    }

    /** Gives the nearest node that is on every path to the next, if there is one. */
    @Nullable
    Node advanceTo(Node node) {
        Node dominator = node.entry ? null : node.predecessors.get(0);
        for (int i = 1; i < node.predecessors.size(); i++) {
            dominator = common(node, dominator, node.predecessors.get(i));
        }
        nearest[node.index] = dominator;
        for (int i = 0; i < node.body.size(); i++) {
            writes[node.index] |= node.body.get(i).writes();
        }
        if (!node.continuesBlock()) {
            block++;
            for (Node above = dominator; above != null; above = nearest[above.index]) {
                marks[above.index] = block;
            }
        }
        marks[node.index] = block;
        return dominator;
    }

    boolean isOnEveryPath(Node earlier) {
        return marks[earlier.index] == block;
    }

    long writtenSinceDominator(Node node) {
        return writesBefore[node.index];
    }

    private @Nullable Node common(Node meeting, @Nullable Node first, @Nullable Node second) {
        Node one = first;
        Node other = second;
        while (one != null && other != null && one != other) {
            Node later = one.index > other.index ? one : other;
            writesBefore[meeting.index] |= writes[later.index] | writesBefore[later.index];
            one = one == later ? nearest[later.index] : one;
            other = other == later ? nearest[later.index] : other;
        }
        return one == other ? one : null;
    }
}
