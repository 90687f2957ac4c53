package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.x86.Allocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the guest registers that machine code keeps in the host's. One that is in memory costs little to read, but
 * several cycles between a write and the next read, so it is brought in for a loop or a burst of use.
 */
final class RegisterChoice {
    /** How many instructions ahead it looks. */
    private static final int HORIZON = 24;

    private final List<Node> nodes;

    /** For each node, the sets of registers that it reads or writes, and that it writes. */
    private final int[] used;

    private final int[] written;

    RegisterChoice(Plan plan) {
        nodes = plan.nodes();
        used = new int[nodes.size()];
        written = new int[used.length];
        for (Node node : nodes) {
            for (int i = 0; i < node.body.size(); i++) {
                written[node.index] |= (int) node.body.get(i).writes();
                used[node.index] |= (int) node.body.get(i).reads() | written[node.index];
            }
        }
    }

    int written(Node node) {
        return written[node.index];
    }

    /** For an entry, which the code before it would reach with {@code arriving}. Calls are made with {@code usual}. */
    Allocation forEntry(Node head, Allocation arriving, Allocation usual) {
        int last = -1;
        for (Node from : head.predecessors) {
            if (from.isCall()) {
                return usual;
            }
            last = Math.max(last, from.index);
        }
        int[] weights = new int[Expr.Slot.REGISTERS];
        for (int i = head.index; i <= last; i++) {
            if (nodes.get(i).isCall()) {
                return usual;
            }
            for (int left = used[i]; left != 0; left &= left - 1) {
                weights[Integer.numberOfTrailingZeros(left)] += (written[i] & left & -left) != 0 ? 3 : 1;
            }
        }
        return last < head.index ? arriving : byWeight(arriving, weights);
    }

    private static Allocation byWeight(Allocation first, int[] weights) {
        Allocation allocation = first;
        while (true) {
            int held = allocation.held();
            int lightest = Integer.numberOfTrailingZeros(held);
            int heaviest = Integer.numberOfTrailingZeros(~held);
            for (int register = 0; register < weights.length; register++) {
                boolean isHeld = ((held >> register) & 1) != 0;
                lightest = isHeld && weights[register] < weights[lightest] ? register : lightest;
                heaviest = !isHeld && weights[register] > weights[heaviest] ? register : heaviest;
            }
            if (weights[heaviest] <= weights[lightest] + 1) {
                return allocation;
            }
            allocation = allocation.exchange(lightest, heaviest);
        }
    }

    /** For an instruction, given what is held before it. */
    Allocation forInstruction(Node node, Allocation before, int held) {
        Allocation allocation = before;
        int candidates = held & ~used[node.index];
        for (int left = written[node.index] & ~held; left != 0 && candidates != 0; left &= left - 1) {
            int evicted = evicted(node, left & -left, candidates);
            if (evicted != 0) {
                candidates &= ~evicted;
                allocation = allocation.exchange(
                        Integer.numberOfTrailingZeros(evicted), Integer.numberOfTrailingZeros(left));
            }
        }
        return allocation;
    }

    /** The candidate that is needed last, if {@code wanted} is needed at least twice before that. Each is a set. */
    private int evicted(Node from, int wanted, int candidates) {
        int unused = candidates;
        int uses = 0;
        Node node = likelyNext(from);
        for (int i = 0; i < HORIZON && node != null && (unused & ~used[node.index]) != 0; i++) {
            unused &= ~used[node.index];
            uses += (used[node.index] & wanted) != 0 ? 1 : 0;
            node = likelyNext(node);
        }
        return uses >= 2 ? Integer.highestOneBit(unused) : 0;
    }

    private static @Nullable Node likelyNext(Node node) {
        if (node.isCall()) {
            return null;
        }
        return node.taken != null && (node.next == null || node.taken.index <= node.index) ? node.taken : node.next;
    }
}
