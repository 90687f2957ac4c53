package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Carries out {@link Hold}s. They only spend cycles, so priorities and masking work as they always do. */
public final class Holds implements Stateful {
    /** Held code is told from other threads and handlers at the same instruction by its stack pointer. */
    private record Place(int address, int stack) {
        static Place of(Cpu cpu) {
            return new Place(cpu.address(), cpu.slots[cpu.debugView().stackPointer()]);
        }
    }

    private final Engine engine;
    private List<Hold> holds = List.of();
    private Map<Hold, Place> caught = Map.of();
    private BiConsumer<Cpu, Hold> onCatch = (cpu, hold) -> {};

    /** The instructions that return to the engine before they start. This changes nothing but speed. */
    private final Map<Hold, Integer> marked = new HashMap<>();

    Holds(Engine engine) {
        this.engine = engine;
    }

    /** Replaces them all. None may have begun. */
    public void set(List<Hold> all) {
        holds.forEach(this::unmark);
        holds = List.copyOf(all);
    }

    /** Tells {@code listener} when a hold first keeps a core. */
    public void onCatch(BiConsumer<Cpu, Hold> listener) {
        onCatch = listener;
    }

    boolean areOver(Cpu cpu) {
        for (int i = 0; i < holds.size(); i++) {
            if (holds.get(i).core() == cpu.id() && cpu.time() < holds.get(i).until()) {
                return false;
            }
        }
        return true;
    }

    /** Lets time pass if the core may not start its instruction. Otherwise has it return here when that could change. */
    boolean keep(Cpu cpu) {
        long now = cpu.time();
        for (int i = 0; i < holds.size(); i++) {
            Hold hold = holds.get(i);
            if (hold.core() != cpu.id()) {
                continue;
            }
            if (now < hold.from()) {
                cpu.deadline = Math.min(cpu.deadline, cpu.clock().firstTickFrom(hold.from()));
            } else if (now >= hold.until()) {
                unmark(hold);
            }
        }
        long until = now;
        for (int i = 0; i < holds.size(); i++) {
            Hold hold = holds.get(i);
            if (applies(hold, cpu)) {
                noteCatch(hold, cpu);
                until = Math.max(until, hold.until());
            }
        }
        if (until > now) {
            cpu.charge(Math.min(cpu.deadline, cpu.clock().firstTickFrom(until)) - cpu.cycles);
            return true;
        }
        for (int i = 0; i < holds.size(); i++) {
            if (isLive(holds.get(i), cpu)) {
                mark(holds.get(i));
            }
        }
        return false;
    }

    /** Like a breakpoint, a mark keeps its one instruction out of regions. */
    Instruction withMark(int address, Instruction instruction) {
        if (!marked.containsValue(address)) {
            return instruction;
        }
        List<Stmt> body = new ArrayList<>(instruction.body());
        body.add(0, new Stmt.Perform(this::check));
        return new Instruction(instruction.length(), instruction.cycles(), instruction.nextContext(), body);
    }

    private Effect.Flow check(Cpu cpu) {
        for (int i = 0; i < holds.size(); i++) {
            if (applies(holds.get(i), cpu)) {
                return Effect.Flow.HELD;
            }
        }
        return Effect.Flow.NEXT;
    }

    private static boolean isLive(Hold hold, Cpu cpu) {
        return hold.core() == cpu.id() && cpu.time() >= hold.from() && cpu.time() < hold.until();
    }

    private boolean applies(Hold hold, Cpu cpu) {
        if (!isLive(hold, cpu)) {
            return false;
        }
        Place place = caught.get(hold);
        return place == null
                ? hold.address() == Hold.ANYWHERE || hold.address() == cpu.address()
                : place.address == cpu.address() && place.equals(Place.of(cpu));
    }

    private void noteCatch(Hold hold, Cpu cpu) {
        if (!caught.containsKey(hold)) {
            Map<Hold, Place> more = new HashMap<>(caught);
            more.put(hold, Place.of(cpu));
            caught = Map.copyOf(more);
            onCatch.accept(cpu, hold);
        }
    }

    private void mark(Hold hold) {
        Place place = caught.get(hold);
        Integer address = place == null ? hold.address() : place.address;
        if (!address.equals(marked.get(hold))) {
            unmark(hold);
            marked.put(hold, address);
            engine.decodeAgain(address);
        }
    }

    private void unmark(Hold hold) {
        Integer address = marked.isEmpty() ? null : marked.remove(hold);
        if (address != null) {
            engine.decodeAgain(address);
        }
    }

    @Override
    public void exchange(State state) {
        caught = state.value(caught);
    }
}
