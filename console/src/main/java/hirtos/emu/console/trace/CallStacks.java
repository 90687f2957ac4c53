package hirtos.emu.console.trace;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Range;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows one core's calls and returns. A stack that loses the core is put by under its stack pointer, which also
 * follows the threads of a kernel that is the firmware's own.
 */
final class CallStacks {
    private static final int DEEPEST_SHOWN = 256;
    private static final int MOST_KEPT = 1 << 16;

    /** A path from a track through functions. */
    static final class Node {
        final String name;
        final @Nullable Node parent;
        final int depth;
        final Map<String, Node> children = new HashMap<>();
        long cycles;

        Node(String name, @Nullable Node parent) {
            this.name = name;
            this.parent = parent;
            this.depth = parent == null ? 0 : parent.depth + 1;
        }

        Node child(String function) {
            Node base = depth < DEEPEST_SHOWN ? this : Objects.requireNonNull(parent);
            return base.children.computeIfAbsent(function, key -> new Node(key, base));
        }

        boolean isInside(Set<String> functions) {
            return depth > 1
                    && (functions.contains(name)
                            || Objects.requireNonNull(parent).isInside(functions));
        }
    }

    private record Call(
            int returnAddress, Node caller, @Nullable Call outer, int depth) {}

    private record Place(Activity activity, int stackPointer) {}

    /** Its children are the tracks. */
    final Node root = new Node("", null);

    private final Tracer tracer;
    private final Cpu cpu;
    private final int stackSlot;
    private final Map<Place, Call> parked = new HashMap<>();
    private @Nullable Activity activity;
    private @Nullable Track track;
    private @Nullable Call top;
    private Node node = root;
    private Functions functions;
    private Range code = Range.EMPTY;
    private int stackPointer;

    CallStacks(Tracer tracer, Cpu cpu) {
        this.tracer = tracer;
        this.cpu = cpu;
        this.stackSlot = cpu.debugView().stackPointer();
        this.functions = tracer.functions(tracer.lane(cpu).image);
    }

    static List<CallStacks> forEachCore(Tracer tracer) {
        return tracer.machine.cores().stream()
                .map(cpu -> new CallStacks(tracer, cpu))
                .toList();
    }

    /** Where the latest instruction was, or the track alone if its activity has run none since it got the core. */
    Node node() {
        return activity == null ? root.child(tracer.lane(cpu).current().track.label()) : node;
    }

    int depth() {
        return top == null ? 0 : top.depth;
    }

    String functionAt(int address) {
        return functions.at(address).name();
    }

    @SuppressWarnings("ReferenceEquality") // Each track is made once, and this is on the path of every instruction.
    void before() {
        if (activity == null) {
            Lane lane = tracer.lane(cpu);
            activity = lane.current();
            functions = tracer.functions(lane.image);
            top = parked.remove(new Place(activity, cpu.slots[stackSlot]));
            track = null;
        }
        if (track != activity.track || !code.contains(cpu.address())) {
            track = activity.track;
            Functions.Extent extent = functions.at(cpu.address());
            code = extent.code();
            node = (top == null ? root.child(track.label()) : top.caller).child(extent.name());
        }
        stackPointer = cpu.slots[stackSlot];
    }

    /** An instruction has retired. */
    void after() {
        stackPointer = cpu.slots[stackSlot];
    }

    /** {@code next} is the address after the jump. Says whether it was a return. */
    boolean jumped(int next, Stmt.Jump.Kind kind) {
        if (kind == Stmt.Jump.Kind.CALL) {
            top = new Call(next, node, depth() < MOST_KEPT ? top : null, (depth() % MOST_KEPT) + 1);
            code = Range.EMPTY;
            return false;
        }
        Call match = top;
        if (kind == Stmt.Jump.Kind.RETURN) {
            while (match != null && match.returnAddress != cpu.address()) {
                match = match.outer;
            }
        } else if (match == null || match.returnAddress != cpu.address() || code.contains(cpu.address())) {
            return false;
        }
        top = match == null ? null : match.outer;
        code = Range.EMPTY;
        return true;
    }

    void leave() {
        if (activity != null && top != null) {
            if (parked.size() >= DEEPEST_SHOWN) {
                parked.keySet().removeIf(place -> place.activity.over || parked.size() >= MOST_KEPT);
            }
            parked.put(new Place(activity, stackPointer), top);
        }
        activity = null;
    }
}
