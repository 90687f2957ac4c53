package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import hirtos.emu.kernel.KernelThread.Phase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The order among equals under {@code HIRTOS_ROTATING}, which is that of FreeRTOS. The ready threads of a priority, the
 * running one included, form a ring with one gap. Each choice moves a cursor on to the next thread, and a newcomer
 * joins just behind the cursor. The run queue still says which priority is served.
 */
final class Rotation {
    /** A cursor may rest on the gap, which is where it starts. */
    private static final int GAP = -1;

    private final Pool<KernelThread> threads;

    /** Each ring starts after its cursor and ends on it. A thread that is no longer ready leaves at the ring's next use. */
    private final Map<Integer, List<Integer>> rings = new TreeMap<>();

    private final Map<Integer, Integer> priorityOfRing = new HashMap<>();
    private boolean hasChosen;

    Rotation(Pool<KernelThread> threads) {
        this.threads = threads;
    }

    /** Puts a ready thread in the ring of its priority, unless it is there. */
    void join(KernelThread thread) {
        if (priorityOfRing.getOrDefault(thread.id, GAP) != thread.priority) {
            leave(thread);
            List<Integer> ring = ring(thread.priority);
            ring.add(ring.size() - 1, thread.id);
            priorityOfRing.put(thread.id, thread.priority);
        }
    }

    void leave(KernelThread thread) {
        Integer priority = priorityOfRing.remove(thread.id);
        if (priority != null) {
            rings.getOrDefault(priority, new ArrayList<>()).remove(Integer.valueOf(thread.id));
        }
    }

    /** Chooses among this thread and its equals. The first application thread to run is the newest, and moves no cursor. */
    KernelThread choose(KernelThread candidate) {
        join(candidate);
        List<Integer> ring = ring(candidate.priority);
        if (!hasChosen && candidate.isApplicationThread()) {
            hasChosen = true;
            return threads.slot(ring.get(ring.size() - (ring.get(ring.size() - 1) == GAP ? 2 : 1)));
        }
        int chosen;
        do {
            chosen = ring.remove(0);
            ring.add(chosen);
        } while (chosen == GAP);
        return threads.slot(chosen);
    }

    private List<Integer> ring(int priority) {
        List<Integer> ring = rings.computeIfAbsent(priority, unused -> new ArrayList<>(List.of(GAP)));
        for (int i = ring.size() - 1; i >= 0; i--) {
            int id = ring.get(i);
            if (id != GAP && !isReadyAt(threads.slot(id), priority)) {
                ring.remove(i);
                priorityOfRing.remove(id);
            }
        }
        return ring;
    }

    private static boolean isReadyAt(KernelThread thread, int priority) {
        return thread.priority == priority && (thread.phase == Phase.RUNNABLE || thread.phase == Phase.RUNNING);
    }

    @Override
    public String toString() {
        return rings.toString();
    }

    void exchange(State state) {
        hasChosen = state.of(hasChosen);
        Map<Integer, List<Integer>> copy = new TreeMap<>();
        rings.forEach((priority, ring) -> copy.put(priority, List.copyOf(ring)));
        Map<Integer, List<Integer>> saved = state.value(Map.copyOf(copy));
        if (state.restoring()) {
            rings.clear();
            priorityOfRing.clear();
            saved.forEach((priority, ring) -> {
                rings.put(priority, new ArrayList<>(ring));
                ring.stream().filter(id -> id != GAP).forEach(id -> priorityOfRing.put(id, priority));
            });
        }
    }
}
