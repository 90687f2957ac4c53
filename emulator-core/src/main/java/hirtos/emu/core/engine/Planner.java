package hirtos.emu.core.engine;

import hirtos.emu.core.memory.Range;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses a region's instructions: those reachable from its roots that have been executed, as far as size allows. */
final class Planner {
    /** At some 30 bytes of bytecode each. HotSpot's compile time grows faster than a method does. */
    private static final int MAX_STATEMENTS = 300;

    /** A merged region has shown that it is very hot, so it may be larger. */
    private static final int MAX_MERGED_STATEMENTS = 450;

    private static final int SHORTEST_RUN = 3;

    /** How far a region looks past a group of effects for more to translate. */
    private static final int LONGEST_INTERLUDE = 32;

    private final CodeCache code;
    private final Set<Region> absorbed;
    private final List<Site> roots = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();
    private final List<Site> wantedEntries = new ArrayList<>();
    private int size;
    private boolean cut;

    private Planner(CodeCache code, Set<Region> absorbed) {
        this.code = code;
        this.absorbed = absorbed;
    }

    /** A new region for a hot site and, if that is not translated either, the start of its function. */
    static @Nullable Plan around(CodeCache code, Site hot) {
        if (soonNeedsInterpreter(hot)) {
            return null;
        }
        Planner planner = new Planner(code, Set.of());
        planner.grow(hot);
        if (!planner.roots.isEmpty() && hot.function.region == Region.NONE) {
            planner.grow(hot.function);
        }
        return planner.finish(!planner.roots.isEmpty());
    }

    /** One region in place of two, if they fit. */
    static @Nullable Plan merging(CodeCache code, Region from, Site to) {
        if (from.outline.size + to.region.outline.size > MAX_MERGED_STATEMENTS * 5 / 4) {
            return null;
        }
        Planner planner = new Planner(code, Set.of(from, to.region));
        from.outline.roots.forEach(planner::grow);
        to.region.outline.roots.forEach(planner::grow);
        return planner.finish(!planner.cut && !planner.nodes.isEmpty());
    }

    /** A region in place of one that is of the wrong kind. */
    static @Nullable Plan again(CodeCache code, Region region) {
        Planner planner = new Planner(code, Set.of(region));
        region.outline.roots.forEach(planner::grow);
        return planner.finish(!planner.nodes.isEmpty());
    }

    private void grow(Site root) {
        Deque<Site> waiting = new ArrayDeque<>();
        for (Site site = root; site != null; site = waiting.poll()) {
            visit(site, waiting);
        }
        if (root.node != null && !roots.contains(root)) {
            roots.add(root);
            wantedEntries.add(root);
        }
    }

    /** Takes a site in if it belongs, and adds the sites to look at after it. */
    private void visit(Site site, Deque<Site> waiting) {
        Site.Decoded decoded = site.decoded;
        if (decoded == null || site.node != null || (site.region != Region.NONE && !absorbed.contains(site.region))) {
            return;
        }
        if (decoded.lowered.performs()) {
            Site resumed = decoded.next;
            for (int i = 0; i < LONGEST_INTERLUDE && resumed.decoded != null && soonNeedsInterpreter(resumed); i++) {
                resumed = resumed.decoded.next;
            }
            if (!soonNeedsInterpreter(resumed)) {
                wantedEntries.add(resumed);
                if (!resumed.callBoundary) {
                    waiting.add(resumed);
                }
            }
            return;
        }
        int statements = decoded.lowered.weight();
        // No region can be entered in another instruction's shadow, so none is cut there.
        if (site.context == 0 && size + statements > (absorbed.isEmpty() ? MAX_STATEMENTS : MAX_MERGED_STATEMENTS)) {
            cut = true;
            return;
        }
        size += statements;
        Node node = new Node(site, decoded, code);
        site.node = node;
        nodes.add(node);
        if (node.fallsThrough() || node.isCall()) {
            waiting.add(decoded.next);
        }
        if (node.target != null && !node.isCall() && !isTailCall(site, node.target)) {
            waiting.add(node.target);
        }
    }

    /** Whether an effect comes so soon that going into translated code and out again would gain nothing. */
    private static boolean soonNeedsInterpreter(Site start) {
        Site.Decoded decoded = start.decoded;
        for (int i = 0; i <= SHORTEST_RUN && decoded != null && decoded.instruction.jump() == null; i++) {
            if (decoded.lowered.performs()) {
                return true;
            }
            decoded = decoded.next.decoded;
        }
        return false;
    }

    /** Another function has regions of its own. */
    private static boolean isTailCall(Site from, Site target) {
        return target.callBoundary && target.function == target && target != from.function;
    }

    private @Nullable Plan finish(boolean succeeded) {
        Plan plan = succeeded ? plan() : null;
        for (Node node : nodes) {
            node.site.node = null;
        }
        return plan;
    }

    private Plan plan() {
        for (Site site : wantedEntries) {
            if (site.node != null) {
                site.node.entry = true;
            }
        }
        long start = Long.MAX_VALUE;
        long end = 0;
        for (Node node : nodes) {
            start = Math.min(start, Integer.toUnsignedLong(node.site.address()));
            end = Math.max(end, Integer.toUnsignedLong(node.site.address()) + node.instruction.length());
            node.next = node.fallsThrough() || node.isCall() ? node.decoded.next.node : null;
            node.taken = node.target == null || node.isCall() ? null : node.target.node;
            node.goesOnInAnotherRegion = (node.fallsThrough() && node.next == null && node.decoded.next.decoded != null)
                    || (node.target != null && node.taken == null && node.target.decoded != null);
        }
        List<Node> ordered = FlowGraph.analyse(nodes, code.isShared ? FlowGraph.SHORT_STRETCH : FlowGraph.LONG_STRETCH);
        List<Site> entries = new ArrayList<>();
        for (Node node : ordered) {
            if (node.entry && node.site.context == 0) {
                entries.add(node.site);
            }
        }
        return new Plan(new Outline(roots, entries, new Range(start, end), size, ordered), ordered);
    }
}
