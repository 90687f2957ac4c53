package hirtos.emu.kernel;

import hirtos.emu.core.state.Snapshot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Visits every situation within a bound, breadth first, so that the first failure has the shortest trace. */
final class Search {
    /** A situation, with how it was first reached and where each move leads from it. */
    static final class Node {
        final Situation situation;
        final int index;
        final @Nullable Node parent;
        final @Nullable Move arrival;
        Move[] moves = {};
        Node[] targets = {};

        Node(Situation situation, int index, @Nullable Node parent, @Nullable Move arrival) {
            this.situation = situation;
            this.index = index;
            this.parent = parent;
            this.arrival = arrival;
        }

        /** The shortest way here, a line for each step. */
        String trace() {
            return parent == null ? "" : parent.trace() + parent.describe(arrival);
        }

        String describe(Move move) {
            String caller = situation.caller() == Situation.NONE ? "handler" : "thread " + situation.caller();
            return "\n  " + (move.isCall() ? caller + ": " : "") + move;
        }
    }

    /** {@code failure} is what went wrong, and how to get there. */
    record Result(int states, long steps, Optional<String> failure) {}

    private final Bound bound;
    private final Model model;
    private final List<Node> nodes = new ArrayList<>();
    private final Map<Situation, Node> known = new HashMap<>();

    /** One for each node that has yet to be expanded. */
    private final Deque<Snapshot> frontier = new ArrayDeque<>();

    private long steps;

    private Search(Bound bound) {
        this.bound = bound;
        this.model = new Model(bound);
    }

    static Result run(Bound bound) {
        Search search = new Search(bound);
        Optional<String> failure = search.explore();
        return new Result(search.nodes.size(), search.steps, failure.map(text -> "With " + bound + ": " + text));
    }

    /** For a caller in another class loader. */
    static String failureInSmallBound(int index) {
        return run(Bound.small().get(index)).failure().orElse("none");
    }

    private Optional<String> explore() {
        arrive(null, null);
        for (int next = 0; next < nodes.size(); next++) {
            Node node = nodes.get(next);
            Snapshot snapshot = frontier.remove();
            snapshot.restore(model);
            List<Move> made = new ArrayList<>();
            List<Node> targets = new ArrayList<>();
            for (Move move : model.moves()) {
                snapshot.restore(model);
                steps++;
                try {
                    model.make(move);
                } catch (KernelFault.Deadlock deadlock) {
                    // The run ends there, with its report.
                    continue;
                } catch (RuntimeException | AssertionError failure) {
                    return Optional.of(failure.getMessage() + node.trace() + node.describe(move));
                }
                Node target = arrive(node, move);
                Optional<String> failure = StepProperties.firstFailure(bound, node.situation, move, target.situation);
                if (failure.isPresent()) {
                    return Optional.of(failure.get() + node.trace() + node.describe(move));
                }
                made.add(move);
                targets.add(target);
            }
            node.moves = made.toArray(Move[]::new);
            node.targets = targets.toArray(Node[]::new);
        }
        return Liveness.firstFailure(bound, nodes);
    }

    private Node arrive(@Nullable Node from, @Nullable Move move) {
        return known.computeIfAbsent(model.situation(), situation -> {
            Node node = new Node(situation, nodes.size(), from, move);
            nodes.add(node);
            frontier.add(Snapshot.of(model));
            return node;
        });
    }
}
