package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Range;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses a region's instructions: those reachable from its roots that have been executed, as far as size allows. */
final class Planner {
    /** At some 30 bytes of bytecode each. HotSpot's compile time grows faster than a method does. */
    private static final int MAX_STATEMENTS = 300;

    /** A merged region has shown that it is very hot, so it may be larger. */
    private static final int MAX_MERGED_STATEMENTS = 450;

    private final CodeCache code;
    private final Set<Region> absorbed;
    private final List<Site> roots = new ArrayList<>();
    private final Map<Site, Node> nodes = new LinkedHashMap<>();
    private final Set<Site> wantedEntries = new HashSet<>();
    private int size;
    private boolean cut;

    private Planner(CodeCache code, Set<Region> absorbed) {
        this.code = code;
        this.absorbed = absorbed;
    }

    /** A new region for a hot site and, if that is not translated either, the start of its function. */
    static @Nullable Plan around(CodeCache code, Site hot) {
        Planner planner = new Planner(code, Set.of());
        planner.grow(hot);
        if (planner.roots.isEmpty()) {
            return null;
        }
        if (hot.function.region == Region.NONE) {
            planner.grow(hot.function);
        }
        return planner.plan();
    }

    /** One region in place of two, if they fit. */
    static @Nullable Plan merging(CodeCache code, Region from, Site to) {
        if (from.plan().size() + to.region.plan().size() > MAX_MERGED_STATEMENTS * 5 / 4) {
            return null;
        }
        Planner planner = new Planner(code, Set.of(from, to.region));
        from.plan().roots().forEach(planner::grow);
        to.region.plan().roots().forEach(planner::grow);
        return planner.cut || planner.nodes.isEmpty() ? null : planner.plan();
    }

    private void grow(Site root) {
        Deque<Site> waiting = new ArrayDeque<>(List.of(root));
        Set<Site> seen = new HashSet<>(waiting);
        while (!waiting.isEmpty()) {
            Site site = waiting.poll();
            for (Site successor : visit(site)) {
                if (seen.add(successor)) {
                    waiting.add(successor);
                }
            }
        }
        if (nodes.containsKey(root) && !roots.contains(root)) {
            roots.add(root);
            wantedEntries.add(root);
        }
    }

    /** Takes a site in if it belongs, and gives the sites to look at after it. */
    private List<Site> visit(Site site) {
        Site.Decoded decoded = site.decoded;
        if (decoded == null
                || nodes.containsKey(site)
                || (site.region != Region.NONE && !absorbed.contains(site.region))) {
            return List.of();
        }
        if (decoded.instruction.has(Stmt.Perform.class)) {
            wantedEntries.add(decoded.next);
            return decoded.next.callBoundary ? List.of() : List.of(decoded.next);
        }
        Node node = new Node(site, decoded, code);
        int statements = weight(node.instruction);
        if (size + statements > (absorbed.isEmpty() ? MAX_STATEMENTS : MAX_MERGED_STATEMENTS)) {
            cut = true;
            return List.of();
        }
        size += statements;
        nodes.put(site, node);
        List<Site> successors = new ArrayList<>(2);
        if (node.fallsThrough() || node.isCall()) {
            successors.add(decoded.next);
        }
        if (node.target != null && !node.isCall() && !isTailCall(site, node.target)) {
            successors.add(node.target);
        }
        return successors;
    }

    /** Assignments to flags and temporaries come to little code. */
    private static int weight(Instruction instruction) {
        int thirds = 0;
        for (Stmt stmt : instruction.body()) {
            thirds += stmt instanceof Stmt.Assign assign
                            && (assign.slot().isFlag() || assign.slot().isTemporary())
                    ? 1
                    : 3;
        }
        return Math.max(1, thirds / 3);
    }

    /** Another function has regions of its own. */
    private static boolean isTailCall(Site from, Site target) {
        return target.callBoundary && target.function == target && target != from.function;
    }

    private Plan plan() {
        Range range = Range.EMPTY;
        for (Node node : nodes.values()) {
            range = range.span(Range.of(node.site.address(), node.instruction.length()));
            node.entry = wantedEntries.contains(node.site);
            node.next = node.fallsThrough() || node.isCall() ? nodes.get(node.decoded.next) : null;
            node.taken = node.target == null || node.isCall() ? null : nodes.get(node.target);
            node.goesOnInAnotherRegion = (node.fallsThrough() && node.next == null && node.decoded.next.decoded != null)
                    || (node.target != null && node.taken == null && node.target.decoded != null);
        }
        List<Node> ordered = FlowGraph.analyse(nodes.values());
        List<Site> entries = new ArrayList<>();
        for (Node node : ordered) {
            if (node.entry && node.site.context == 0) {
                entries.add(node.site);
            }
        }
        return new Plan(List.copyOf(roots), ordered, entries, range, size);
    }
}
