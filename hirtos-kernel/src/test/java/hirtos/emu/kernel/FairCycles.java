package hirtos.emu.kernel;

import hirtos.emu.kernel.Search.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;

/**
 * Looks for an endless run that keeps to some steps and takes certain others again and again. There is one exactly when
 * a strongly connected component of the allowed steps has a step of each kind. Components are found as by Tarjan.
 */
final class FairCycles {
    /** A kind of step. */
    interface Step {
        boolean test(Situation from, Move move, Situation to);

        default boolean takes(Node node, int move) {
            return test(node.situation, node.moves[move], node.targets[move].situation);
        }
    }

    private final Step allowed;
    private final List<Step> required;

    /** By node: when it was first met, counting from 1; the earliest that it reaches; its next move; its component. */
    private final int[] met;

    private final int[] earliest;
    private final int[] nextMove;
    private final int[] component;
    private final Deque<Node> open = new ArrayDeque<>();
    private int clock;

    private FairCycles(int nodes, Step allowed, List<Step> required) {
        this.allowed = allowed;
        this.required = required;
        met = new int[nodes];
        earliest = new int[nodes];
        nextMove = new int[nodes];
        component = new int[nodes];
    }

    /** The way to such a run, and then the steps that it repeats. */
    static Optional<String> find(List<Node> nodes, Step allowed, List<Step> required) {
        FairCycles search = new FairCycles(nodes.size(), allowed, required);
        return nodes.stream()
                .filter(root -> search.met[root.index] == 0)
                .flatMap(root -> search.walk(root).stream())
                .findFirst();
    }

    private Optional<String> walk(Node root) {
        Deque<Node> path = new ArrayDeque<>(List.of(root));
        while (!path.isEmpty()) {
            Node node = path.peek();
            if (met[node.index] == 0) {
                met[node.index] = ++clock;
                earliest[node.index] = clock;
                open.push(node);
            }
            int i = nextMove[node.index];
            if (i == node.moves.length) {
                path.pop();
                Optional<String> run = earliest[node.index] == met[node.index] ? close(node) : Optional.empty();
                if (run.isPresent()) {
                    return run;
                }
                continue;
            }
            int target = node.targets[i].index;
            if (component[target] != 0 || !allowed.takes(node, i)) {
                nextMove[node.index]++;
            } else if (met[target] == 0) {
                // This move is looked at again when the target is done.
                path.push(node.targets[i]);
            } else {
                earliest[node.index] = Math.min(earliest[node.index], earliest[target]);
                nextMove[node.index]++;
            }
        }
        return Optional.empty();
    }

    private Optional<String> close(Node root) {
        List<Node> members = new ArrayList<>();
        while (component[root.index] == 0) {
            Node member = open.pop();
            component[member.index] = met[root.index];
            members.add(member);
        }
        for (Step step : required) {
            if (!hasStep(members, step)) {
                return Optional.empty();
            }
        }
        Node start = Collections.min(members, Comparator.comparingInt(node -> node.index));
        StringBuilder trace = new StringBuilder(start.trace() + "\nand then for ever:");
        Node at = start;
        for (Step step : required) {
            at = goThrough(at, trace, (node, i) -> step.takes(node, i));
        }
        if (at != start) {
            goThrough(at, trace, (node, i) -> node.targets[i] == start);
        }
        return Optional.of(trace.toString());
    }

    private boolean hasStep(List<Node> members, Step step) {
        for (Node node : members) {
            for (int i = 0; i < node.moves.length; i++) {
                if (staysInside(node, i) && step.takes(node, i)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean staysInside(Node node, int i) {
        return component[node.targets[i].index] == component[node.index] && allowed.takes(node, i);
    }

    /** Adds the shortest way within the component that ends with a wanted move, and gives where that leads. */
    private Node goThrough(Node from, StringBuilder trace, BiPredicate<Node, Integer> wanted) {
        Map<Node, String> ways = new HashMap<>(Map.of(from, ""));
        for (Deque<Node> queue = new ArrayDeque<>(List.of(from)); ; ) {
            Node node = queue.remove();
            for (int i = 0; i < node.moves.length; i++) {
                String way = ways.get(node) + node.describe(node.moves[i]);
                if (staysInside(node, i) && wanted.test(node, i)) {
                    trace.append(way);
                    return node.targets[i];
                } else if (staysInside(node, i) && ways.putIfAbsent(node.targets[i], way) == null) {
                    queue.add(node.targets[i]);
                }
            }
        }
    }
}
