package hirtos.emu.console.debug;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.cpu.TrapNote;
import hirtos.emu.core.engine.Probe;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The user's breakpoints, watchpoints and catchpoints, and their hold on the probe. */
public final class Points implements Observer {
    /** A point that was set off. {@code afterMove} if by the move that has just been made. */
    record Hit(Cpu core, String text, boolean afterMove) {}

    /** A place that one command runs to. */
    record Goal(Set<Integer> addresses, Predicate<Cpu> isReached) {
        static final Goal NONE = new Goal(Set.of(), core -> false);
    }

    private record Touch(Cpu core, int pc, Range range, Access access) {}

    private record Trap(
            Cpu core, int pc, TrapNote note, @Nullable String thread) {}

    private final Machine machine;
    private final Focus focus;
    private final Probe probe;
    private final NavigableMap<Integer, Point> points = new TreeMap<>();
    private final Set<Integer> disabled = new HashSet<>();
    private final Map<Integer, String> values = new HashMap<>();
    private final List<Touch> touches = new ArrayList<>();
    private Map<Integer, Point> armed = Map.of();
    private List<Range> watched = List.of();
    private boolean catching;
    private Goal goal = Goal.NONE;
    private Predicate<Cpu> excused = core -> false;
    private @Nullable Hit hit;
    private @Nullable Trap trap;
    private int lastNumber;

    Points(Focus focus) {
        this.machine = focus.machine();
        this.focus = focus;
        this.probe = machine.probe();
        probe.debugWith(this);
    }

    /** Gives its number. */
    public int add(Point point) {
        points.put(++lastNumber, point);
        return lastNumber;
    }

    public NavigableMap<Integer, Point> all() {
        return Collections.unmodifiableNavigableMap(points);
    }

    public void delete(int number) {
        enable(number, true);
        points.remove(number);
    }

    public void enable(int number, boolean enabled) {
        if (!points.containsKey(number)) {
            throw new BadInputException("there is no breakpoint " + number + "; 'breakpoints' lists them");
        } else if (enabled) {
            disabled.remove(number);
        } else {
            disabled.add(number);
        }
    }

    public boolean isEnabled(int number) {
        return !disabled.contains(number);
    }

    /** Has the points and the goal halt the machine, but not before an instruction of a core that is excused. */
    void arm(Goal newGoal, Predicate<Cpu> newlyExcused) {
        goal = newGoal;
        excused = newlyExcused;
        armed = new TreeMap<>(points);
        armed.keySet().removeAll(disabled);
        Set<Integer> addresses = new HashSet<>(goal.addresses);
        List<Range> ranges = new ArrayList<>();
        catching = false;
        armed.forEach((number, point) -> {
            if (point.trigger() instanceof Point.Code code) {
                code.places().forEach(place -> addresses.add(place.address()));
            } else if (point.trigger() instanceof Point.Data data) {
                ranges.add(data.range());
                values.put(number, data.show().get());
            } else {
                catching = true;
            }
        });
        watched = ranges;
        probe.breakAt(addresses, this::breaks);
        machine.ram().guard(ranges, range -> touch(machine.running(), range, Access.WRITE));
        forget();
    }

    /** For a replay that is to stop nowhere. Translations stay as they are. */
    void disarm() {
        armed = Map.of();
        watched = List.of();
        catching = false;
        goal = Goal.NONE;
        forget();
    }

    boolean anyEnabled() {
        return points.size() > disabled.size();
    }

    /** What set a point off in the last leg of a run. A goal's hit has no text. */
    Optional<Hit> take() {
        List<Hit> hits = new ArrayList<>();
        if (!touches.isEmpty() || trap != null) {
            armed.forEach((number, point) -> afterwards(number, point).ifPresent(hits::add));
        }
        Optional<Hit> first = hits.stream().findFirst().or(() -> Optional.ofNullable(hit));
        forget();
        return first;
    }

    private void forget() {
        touches.clear();
        trap = null;
        hit = null;
    }

    private boolean breaks(Cpu core) {
        if (excused.test(core)) {
            return false;
        }
        for (Map.Entry<Integer, Point> entry : armed.entrySet()) {
            if (hit == null && entry.getValue().trigger() instanceof Point.Code code && isAt(core, code)) {
                hit = judge(entry.getKey(), entry.getValue(), core, "").orElse(null);
            }
        }
        if (hit == null && goal.addresses.contains(core.address()) && goal.isReached.test(core)) {
            hit = new Hit(core, "", false);
        }
        return hit != null;
    }

    /** Partitions never share code, so the address says which is meant. */
    private static boolean isAt(Cpu core, Point.Code code) {
        return code.places().stream().anyMatch(place -> place.address() == core.address());
    }

    private Optional<Hit> afterwards(int number, Point point) {
        if (point.trigger() instanceof Point.Data data) {
            return touches.stream()
                    .filter(touch -> touch.range.overlaps(data.range())
                            && data.accesses().contains(touch.access))
                    .findFirst()
                    .flatMap(touch -> judge(number, point, touch.core, describe(number, point, data, touch)));
        }
        Trap taken = trap;
        if (taken == null || !(point.trigger() instanceof Point.Event event)) {
            return Optional.empty();
        }
        String thread = machine.threadOn(taken.core);
        boolean matches = switch (event) {
            case EXCEPTION -> taken.note.kind() != TrapNote.Kind.INTERRUPT;
            case FAULT -> taken.note.kind() == TrapNote.Kind.FAULT;
            case INTERRUPT -> taken.note.kind() == TrapNote.Kind.INTERRUPT;
            case SWITCH -> thread != null && !thread.equals(taken.thread);
        };
        if (!matches) {
            return Optional.empty();
        }
        String what = event == Point.Event.SWITCH
                ? "switch from " + Objects.requireNonNullElse(taken.thread, "no thread") + " to " + thread
                : taken.note.name() + " at " + new Place(machine.imageOn(taken.core), taken.pc);
        return judge(number, point, taken.core, ": " + what);
    }

    private String describe(int number, Point point, Point.Data data, Touch touch) {
        String value = data.show().get();
        String old = values.put(number, value);
        String by = " by " + new Place(machine.imageOn(touch.core), touch.pc);
        return touch.access == Access.READ
                ? ": " + point.text() + " read" + by + "\n  value " + value
                : ": " + point.text() + " written" + by + "\n  old value " + old + "\n  new value " + value;
    }

    /** A condition that cannot be evaluated stops the machine, so that the user hears of it. */
    private Optional<Hit> judge(int number, Point point, Cpu core, String detail) {
        Point.Filter filter = point.filter();
        if (filter.core().filter(id -> id != core.id()).isPresent()
                || filter.thread()
                        .filter(name -> !name.equals(machine.threadOn(core)))
                        .isPresent()) {
            return Optional.empty();
        }
        String text = point.kind() + " " + number + detail;
        try {
            if (filter.condition().isPresent() && !filter.condition().get().holds(focus.contextOn(core))) {
                return Optional.empty();
            }
        } catch (BadInputException e) {
            text += ": its condition cannot be evaluated: " + e.getMessage();
        }
        boolean afterMove = !(point.trigger() instanceof Point.Code) && probe.halted() != Probe.Halt.BEFORE_MOVE;
        return Optional.of(new Hit(core, text, afterMove));
    }

    private void touch(Cpu core, Range range, Access access) {
        for (Range each : watched) {
            if (each.overlaps(range)) {
                touches.add(new Touch(core, core.address(), range, access));
                probe.halt();
            }
        }
    }

    @Override
    public boolean seesInstructions() {
        return false;
    }

    @Override
    public boolean seesTraps() {
        return catching;
    }

    @Override
    public void accessed(Cpu cpu, int address, int size, int value, Access access) {
        if (!watched.isEmpty()) {
            touch(cpu, Range.of(address, size), access);
        }
    }

    @Override
    public void trapping(Cpu cpu, TrapNote note) {
        if (catching && trap == null) {
            trap = new Trap(cpu, cpu.address(), note, machine.threadOn(cpu));
            probe.halt();
        }
    }
}
