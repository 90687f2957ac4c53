package hirtos.emu.console.explore;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.cpu.TrapNote;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.ThreadNote;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes down the {@link Point}s of one run. It hears of every instruction and access only while it is watching. */
final class Recorder implements Observer, SystemListener {
    private static final int MOST_INTERRUPTS = 200_000;

    private final Machine machine;
    private final Sources sources;
    private final Sharing sharing;
    private final Map<Integer, Cast> partitions = new HashMap<>();
    private final Cast[] casts;
    private final boolean hasOneProgram;
    private final int stackSlot;
    private final int argumentSlot;
    private final List<Point> points = new ArrayList<>();
    private final Map<Hold, Integer> catches = new HashMap<>();
    private final List<NavigableSet<Long>> interrupts = new ArrayList<>();
    private final Sieve sieve = new Sieve();
    private boolean watching;
    private boolean readsClock;
    private long watched;

    /** What a lone core does before it first lets an interrupt in, it shares with nobody. */
    private boolean isAlone;

    // The instruction that is running.
    private long cycles;
    private int address;

    Recorder(Machine machine, Sources sources, Set<Integer> shared) {
        this.machine = machine;
        this.sources = sources;
        sharing = new Sharing(shared);
        casts = new Cast[machine.cores().size()];
        for (Cpu cpu : machine.cores()) {
            casts[cpu.id()] = cast(
                    cpu, machine.hypervisor().map(kernel -> kernel.guestOn(cpu)).orElse(NO_PARTITION));
            interrupts.add(new TreeSet<>());
        }
        hasOneProgram = casts.length == 1 && machine.hypervisor().isEmpty();
        isAlone = hasOneProgram;
        DebugView view = machine.running().debugView();
        stackSlot = view.stackPointer();
        argumentSlot = view.named("a0").or(() -> view.named("r0")).orElseThrow().dwarf();
        machine.listen(this);
        machine.probe().add(this);
        machine.holds().onCatch(this::caught);
    }

    void watch(boolean wanted) {
        boolean on = wanted && !sieve.isFull();
        if (on != watching) {
            watching = on;
            sharing.forgetValues();
            isAlone &= watched == 0;
            machine.ram().guard(on ? List.of(Range.ALL) : List.of(), range -> {});
            machine.probe().remove(this);
            machine.probe().add(this);
            Arrays.stream(casts).forEach(cast -> cast.mask(true));
        }
    }

    /** How many instructions it has watched. */
    long watched() {
        return watched;
    }

    Scene finish(Ending ending) {
        watch(false);
        machine.probe().remove(this);
        Stream.concat(Arrays.stream(casts), partitions.values().stream()).forEach(Cast::entitle);
        if (machine.events().next() < Time.HORIZON) {
            interrupts.forEach(times -> times.add(machine.events().next()));
        }
        long slice = machine.hypervisor().map(Hypervisor::slice).orElse(0L);
        return new Scene(ending, points, catches, interrupts, sharing.shared(), readsClock, slice);
    }

    @Override
    public boolean seesInstructions() {
        return watching;
    }

    @Override
    public void before(Cpu cpu, Instruction instruction) {
        watched++;
        arrive(cpu);
    }

    private void arrive(Cpu cpu) {
        Cast cast = casts[cpu.id()];
        long stack = Integer.toUnsignedLong(cpu.slots[stackSlot]);
        cast.see(stack);
        Actor actor = cast.current();
        actor.runsWith(stack);
        cycles = cpu.cycles;
        address = cpu.address();
        isAlone &= cast.isMasked();
        sharing.setAtomic(hasOneProgram && cast.isMasked());
        boolean open = guardOf(cast) == Point.Guard.NONE;
        if (open) {
            actor.openCycles = cycles;
            actor.openAddress = address;
        }
        if (actor.start == null || (open && !actor.startIsOpen)) {
            actor.startIsOpen = open;
            actor.start = spot(cpu, address, cycles);
        }
        if (sources.authorOf(cast.image, address) == Sources.Author.USER) {
            actor.runsUsersCode(address, cycles, open);
        } else if (actor.library == 0 && actor.usersAddress != 0) {
            actor.library = address;
            actor.inTimeCall = !cast.isSupervised()
                    && sources.kernelOf(cast.image).timeCalls().contains(address);
        }
        if (actor.library != 0 && actor.inTimeCall) {
            actor.start = null;
        }
    }

    @Override
    public void after(Cpu cpu, int pc, Instruction instruction, boolean retired) {
        if (cpu.isAsleep() && retired) {
            add(cpu, Touch.NOTHING, 0, Touch.Kind.READ, null);
            casts[cpu.id()].current().start = null;
        }
    }

    @Override
    public void jumped(Cpu cpu, int from, Stmt.Jump.Kind kind) {
        if (kind == Stmt.Jump.Kind.CALL) {
            casts[cpu.id()].current().called(from);
        } else if (kind == Stmt.Jump.Kind.RETURN) {
            casts[cpu.id()].current().returned();
        }
    }

    @Override
    public void trapping(Cpu cpu, TrapNote trap) {
        NavigableSet<Long> times = interrupts.get(cpu.id());
        if (trap.kind() == TrapNote.Kind.INTERRUPT && times.size() < MOST_INTERRUPTS) {
            times.add(cpu.time());
        }
    }

    @Override
    public void accessed(Cpu cpu, int at, int size, int value, Access access) {
        if (!watching || isAlone) {
            return;
        }
        Touch.Kind kind = sharing.note(casts[cpu.id()].current(), at, size, value, access == Access.WRITE);
        if (kind != null) {
            int bytes = (((1 << size) - 1) << (at & 3)) & Touch.WHOLE;
            add(cpu, Integer.toUnsignedLong(at & -4), bytes, kind, null);
        }
    }

    @Override
    public void kernelCalled(Cpu cpu, Enum<?> name) {
        if (name instanceof Call call) {
            note(cpu, call);
        }
    }

    private void note(Cpu cpu, Call call) {
        Actor actor = casts[cpu.id()].current();
        int argument = cpu.slots[argumentSlot];
        boolean reads = KernelCalls.readsClock(call, casts[cpu.id()].isMasked());
        if (watching && call == Call.COMPARE_EXCHANGE) {
            sharing.noteExchange(actor, argument);
            add(cpu, Integer.toUnsignedLong(argument & -4), Touch.WHOLE, Touch.Kind.CHANGE, call);
        } else if (watching && (reads || KernelCalls.isPoint(call))) {
            add(cpu, KernelCalls.objectOf(call, cpu.id(), argument), Touch.WHOLE, Touch.Kind.CHANGE, call);
        }
        readsClock |= reads;
        switch (call) {
            case ATOMIC_RAISE -> actor.atAtomicLevel |= argument != 0;
            case ATOMIC_RESTORE -> actor.atAtomicLevel = argument != 0;
            case MUTEX_ACQUIRE, MUTEX_TRY_ACQUIRE, MUTEX_CLAIM -> actor.mutexes |= 1L << argument;
            case MUTEX_RELEASE, MUTEX_UNCLAIM -> actor.mutexes &= ~(1L << argument);
            case HOLD_PREEMPTION, PREEMPTION_DISABLE -> actor.locks++;
            case ALLOW_PREEMPTION, PREEMPTION_ENABLE -> actor.locks = Math.max(0, actor.locks - 1);
            default -> actor.start = reads || KernelCalls.sleeps(call, argument) ? null : actor.start;
        }
    }

    private void caught(Cpu cpu, Hold hold) {
        arrive(cpu);
        catches.put(hold, points.size());
        Cast cast = casts[cpu.id()];
        points.add(point(cpu, cast, touch(cast.current(), Touch.NOTHING, 0, Touch.Kind.READ, null)));
    }

    private void add(Cpu cpu, long object, int bytes, Touch.Kind kind, @Nullable Call call) {
        Cast cast = casts[cpu.id()];
        Actor actor = cast.current();
        Touch touch = touch(actor, object, bytes, kind, call);
        if (sieve.keeps(cpu, actor, actor.site(address), touch)) {
            points.add(point(cpu, cast, touch));
        }
        actor.trail.add(touch);
    }

    /** Until an actor has run a line of the user's, code with no line information counts as such. */
    private Touch touch(Actor actor, long object, int bytes, Touch.Kind kind, @Nullable Call call) {
        if (actor.ranUsersCode || actor.usersAddress == 0) {
            actor.trail.beginStep();
            actor.ranUsersCode = false;
        }
        boolean stacked = actor.hasOnStack(object);
        if (actor.usersAddress != 0) {
            return new Touch(object, bytes, kind, stacked, call, actor.usersAddress, actor.library);
        }
        boolean inLibrary = sources.authorOf(actor.image, address) != Sources.Author.UNKNOWN;
        return new Touch(object, bytes, kind, stacked, call, address, inLibrary ? address : 0);
    }

    private Point point(Cpu cpu, Cast cast, Touch touch) {
        Actor actor = cast.current();
        Spot spot = spot(cpu, address, cycles);
        Spot call =
                touch.isInLibrary() && actor.callCycles >= 0 ? spot(cpu, actor.callAddress, actor.callCycles) : null;
        Point.Guard guard = guardOf(cast);
        if (guard == Point.Guard.NONE && sources.authorOf(cast.image, address) == Sources.Author.OTHER_KERNEL) {
            guard = Point.Guard.NO_THREADS;
        }
        return new Point(
                actor,
                actor.priority,
                spot,
                actor.site(address),
                touch,
                actor.trail.last(),
                guard,
                actor.openCycles < 0 ? null : spot(cpu, actor.openAddress, actor.openCycles),
                Objects.requireNonNullElse(actor.start, spot),
                actor.mutexes,
                new Point.Step(actor.trail.step(), actor.trail.before(), call, actor.callSite()));
    }

    private static Spot spot(Cpu cpu, int at, long cycle) {
        return new Spot(cpu.id(), at, cpu.clock().timeOf(cycle));
    }

    private static Point.Guard guardOf(Cast cast) {
        Actor actor = cast.current();
        if (cast.isMasked()) {
            return Point.Guard.MASKED;
        }
        return actor.atAtomicLevel || actor.locks > 0 ? Point.Guard.NO_THREADS : Point.Guard.NONE;
    }

    private Cast cast(Cpu cpu, int partition) {
        String core = casts.length > 1 ? " on core " + cpu.id() : "";
        if (partition == NO_PARTITION) {
            return new Cast(cpu.id(), machine.image(), core);
        }
        Hypervisor kernel = machine.hypervisor().orElseThrow();
        return partitions.computeIfAbsent(
                (partition * casts.length) + cpu.id(),
                key -> new Cast(
                        cpu.id(),
                        kernel.imageOf(partition),
                        " of " + kernel.guests().get(partition) + core));
    }

    @Override
    public void partitionLoaded(Cpu cpu, int partition) {
        if (partition != NO_PARTITION) {
            casts[cpu.id()] = cast(cpu, partition);
        }
    }

    @Override
    public void interruptsPending(Object controller, int first, long bits) {}

    @Override
    public void interruptTaken(Object controller, String kind, int number) {
        casts[machine.running().id()].identify(kind + number);
    }

    @Override
    public void handlerEntered(Cpu cpu, boolean interrupt) {
        casts[cpu.id()].enter(interrupt);
    }

    @Override
    public void handlerReturned(Cpu cpu) {
        casts[cpu.id()].leave();
    }

    @Override
    public void masking(Cpu cpu, boolean masked) {
        casts[cpu.id()].mask(masked);
    }

    @Override
    public void kernelRan(Cpu cpu, List<ThreadNote> threads, int handlers, boolean masked) {
        casts[cpu.id()].follow(threads, handlers, masked);
    }
}
