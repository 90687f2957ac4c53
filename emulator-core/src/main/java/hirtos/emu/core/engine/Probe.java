package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where debuggers and tracers attach to the engine. It can halt a run between any two <i>moves</i>, a move being an
 * instruction, retired or not, or the taking of an interrupt. A halt is a pause, so it changes nothing that follows.
 */
public final class Probe {
    /** Where the last run was halted. */
    public enum Halt {
        NONE,
        /** A core was about to move: all that was due before that has happened. */
        BEFORE_MOVE,
        /** A core had just moved, and nothing else has happened since. */
        AFTER_MOVE
    }

    /** More instructions than any core issues in a cycle. */
    private static final int MOST_IN_A_CYCLE = 4;

    private static final long UNLIMITED = Long.MAX_VALUE;

    private final Engine engine;
    private final List<Cpu> cores;
    private final List<Observer> recorders = new ArrayList<>();
    private @Nullable Observer debugger;
    private boolean replaying;
    private Observer audience = new Observers(List.of());
    private boolean seesInstructions;

    private Set<Integer> breakpoints = Set.of();
    private Predicate<Cpu> breaks = cpu -> false;
    /** The cores that may have come to a breakpoint since their last interrupt, a bit for each. */
    private int nearBreakpoints;

    private boolean stepping;

    private @Nullable Cpu limited;
    private long limit = UNLIMITED;
    private boolean wanted;
    private Halt halt = Halt.NONE;

    Probe(Engine engine, List<Cpu> cores) {
        this.engine = engine;
        this.cores = cores;
        gather();
    }

    /** Adds a recorder. It hears each moment of the run once: not again when a debugger goes over it again. */
    public void add(Observer recorder) {
        recorders.add(recorder);
        gather();
    }

    public void remove(Observer recorder) {
        recorders.remove(recorder);
        gather();
    }

    /** Sets the one observer that hears replays too. */
    public void debugWith(Observer observer) {
        debugger = observer;
        gather();
    }

    /** Whether what now runs has run before. Whatever records a run by other means should then look away. */
    public boolean isReplaying() {
        return replaying;
    }

    public void setReplaying(boolean again) {
        if (replaying != again) {
            replaying = again;
            gather();
        }
    }

    private void gather() {
        List<Observer> all = new ArrayList<>(replaying ? List.of() : recorders);
        if (debugger != null) {
            all.add(debugger);
        }
        audience = all.size() == 1 ? all.get(0) : new Observers(all);
        seesInstructions = audience.seesInstructions();
        cores.forEach(core -> core.observer = audience);
    }

    /** Asks {@code condition} before each instruction at one of {@code addresses}, and halts there if it holds. */
    public void breakAt(Set<Integer> addresses, Predicate<Cpu> condition) {
        Set<Integer> before = breakpoints;
        breakpoints = Set.copyOf(addresses);
        breaks = condition;
        nearBreakpoints = addresses.isEmpty() ? 0 : -1;
        before.stream().filter(at -> !addresses.contains(at)).forEach(engine::decodeAgain);
        addresses.stream().filter(at -> !before.contains(at)).forEach(engine::decodeAgain);
    }

    /** Forgets the last halt and any limit, so that the machine can run on. */
    public void release() {
        wanted = false;
        halt = Halt.NONE;
        limited = null;
        limit = UNLIMITED;
    }

    /** Halts as soon as the cores together have made this many {@link #moves()}. */
    public void haltAtMove(long count) {
        limited = null;
        limit = count;
    }

    /** Halts as soon as {@code core} has made this many {@link Cpu#steps()}. */
    public void haltAtStep(Cpu core, long count) {
        limited = core;
        limit = count;
    }

    /** Halts after the move that is being made, or else before the next. */
    public void halt() {
        wanted = true;
        cores.forEach(core -> core.attention = true);
    }

    public Halt halted() {
        return halt;
    }

    /** How many moves all the cores have made. They take turns, so this orders everything that they do. */
    public long moves() {
        long moves = 0;
        for (int i = 0; i < cores.size(); i++) {
            moves += cores.get(i).steps() + cores.get(i).interruptsTaken;
        }
        return moves;
    }

    /** Like {@link Engine#run}, but it may return before the deadline, which the caller then sets again. */
    void run(Cpu cpu) {
        while (cpu.cycles < cpu.deadline && !cpu.isAsleep() && halt == Halt.NONE) {
            long room = room(cpu);
            if (wanted || room <= 0) {
                halt = Halt.BEFORE_MOVE;
                return;
            }
            long traps = cpu.abandoned + cpu.interruptsTaken;
            cpu.attention = false;
            boolean watched = (nearBreakpoints & (1 << cpu.id())) != 0 || audience.seesTraps();
            cpu.unwatchedMoves = watched ? 0 : room - 1;
            if (cpu.takeInterrupt()) {
                cpu.interruptsTaken++;
                nearBreakpoints &= ~(1 << cpu.id());
            } else if (engine.isHeld(cpu)) {
                continue;
            } else if (seesInstructions || room < 3 * MOST_IN_A_CYCLE) {
                step(cpu);
            } else {
                cpu.deadline = Math.min(cpu.deadline, cpu.cycles + room / MOST_IN_A_CYCLE - 1);
                engine.dispatcherFor(cpu.decoder()).run(cpu);
            }
            if (traps != cpu.abandoned + cpu.interruptsTaken) {
                audience.trapped(cpu);
            }
            if (halt == Halt.NONE && (wanted || room(cpu) <= 0)) {
                halt = Halt.AFTER_MOVE;
            }
        }
    }

    /** How many moves {@code cpu} may make before the limit. */
    private long room(Cpu cpu) {
        if (limit == UNLIMITED || (limited != null && limited != cpu)) {
            return UNLIMITED;
        }
        return limit - (limited == null ? moves() : cpu.steps());
    }

    private void step(Cpu cpu) {
        if (breakpoints.contains(cpu.address()) && check(cpu) == Effect.Flow.HELD) {
            return;
        }
        Dispatcher dispatcher = engine.dispatcherFor(cpu.decoder());
        Site site = dispatcher.decodedSite(cpu);
        Instruction instruction = Objects.requireNonNull(site.decoded).instruction;
        long retiredBefore = cpu.instructions;
        audience.before(cpu, instruction);
        stepping = true;
        dispatcher.step(cpu, site);
        stepping = false;
        boolean retired = cpu.instructions != retiredBefore;
        audience.after(cpu, site.pc, instruction, retired);
        Stmt.Jump jump = instruction.jump();
        if (retired
                && jump != null
                && (cpu.pc != site.pc + instruction.length() || !instruction.has(Stmt.Guard.class))) {
            audience.jumped(cpu, site.pc, jump.kind());
        }
    }

    /** A breakpoint is an effect in front of an instruction, which keeps that one instruction out of regions. */
    Instruction withBreakpoint(int address, Instruction instruction) {
        if (!breakpoints.contains(address)) {
            return instruction;
        }
        List<Stmt> body = new ArrayList<>(instruction.body());
        body.add(0, new Stmt.Perform(this::check));
        return new Instruction(instruction.length(), instruction.cycles(), instruction.nextContext(), body);
    }

    private Effect.Flow check(Cpu cpu) {
        nearBreakpoints |= 1 << cpu.id();
        if (stepping || !breaks.test(cpu)) {
            return Effect.Flow.NEXT;
        }
        halt = Halt.BEFORE_MOVE;
        return Effect.Flow.HELD;
    }
}
