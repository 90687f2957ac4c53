package hirtos.emu.core.engine;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Orders a region's nodes, and places the fuel checks so that no deadline can be overrun between them. */
final class FlowGraph {
    /** The interpreter finishes the stretch before each deadline, so stretches are kept to about this many cycles. */
    static final int LONG_STRETCH = 120;

    /** Cores that take turns meet a deadline every few thousand cycles, so more checks pay. */
    static final int SHORT_STRETCH = 24;

    private final int stretch;

    private final Deque<Node> order = new ArrayDeque<>();

    private FlowGraph(int stretch) {
        this.stretch = stretch;
    }

    /** Gives the nodes that can be reached from an entry, in reverse postorder, with their analysis filled in. */
    static List<Node> analyse(Collection<Node> nodes, int stretch) {
        FlowGraph graph = new FlowGraph(stretch);
        // Starting where the function starts makes the loops that are found the program's own.
        for (Node node : nodes) {
            if (node.entry && node.site.function == node.site) {
                graph.visit(node);
            }
        }
        for (Node node : nodes) {
            if (node.entry) {
                graph.visit(node);
            }
        }
        List<Node> ordered = List.copyOf(graph.order);
        for (int i = 0; i < ordered.size(); i++) {
            ordered.get(i).index = i;
        }
        for (Node node : ordered) {
            connect(node, node.next, node.isCall());
            connect(node, node.taken, false);
        }
        for (int i = ordered.size() - 1; i >= 0; i--) {
            graph.measure(ordered.get(i));
        }
        return ordered;
    }

    private void visit(@Nullable Node node) {
        if (node != null && !node.visited) {
            node.visited = true;
            visit(node.taken);
            visit(node.next);
            order.addFirst(node);
        }
    }

    private static void connect(Node from, @Nullable Node to, boolean afterCall) {
        if (to != null) {
            to.predecessors.add(from);
            to.entry |= afterCall || to.index <= from.index;
        }
    }

    private void measure(Node node) {
        int jumping = node.jump == null ? 0 : node.jump.cycles() + reachOf(node.taken);
        node.reach = node.instruction.mostCycles() + Math.max(jumping, reachOf(node.next));
        node.entry |= node.reach > stretch;
    }

    private static int reachOf(@Nullable Node node) {
        return node == null || node.entry ? 0 : node.reach;
    }
}
