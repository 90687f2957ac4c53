package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Context;
import hirtos.emu.console.expression.Dollars;
import hirtos.emu.console.expression.Memory;
import hirtos.emu.console.run.Backtrace;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The core, partition, thread and frame that the user is looking at. */
public final class Focus {
    private final Machine machine;
    private final Dollars variables;
    private final Memory memory;
    private Cpu core;
    /** A partition that is not in its core. */
    private @Nullable Integer guest;

    private @Nullable String thread;
    private int depth;

    Focus(Machine machine, Dollars variables) {
        this.machine = machine;
        this.variables = variables;
        this.memory = new BusMemory(machine);
        this.core = machine.cores().get(0);
    }

    public Machine machine() {
        return machine;
    }

    public Cpu core() {
        return core;
    }

    public Memory memory() {
        return memory;
    }

    public Image image() {
        return guest == null
                ? machine.imageOn(core)
                : machine.hypervisor().orElseThrow().imageOf(guest);
    }

    /** Looks at the machine with the partition in focus in its core, and then puts everything back. */
    public <T> T look(Supplier<T> looking) {
        if (guest == null || machine.hypervisor().orElseThrow().isLoaded(guest)) {
            return looking.get();
        }
        Snapshot before = Snapshot.of(machine);
        boolean replaying = machine.probe().isReplaying();
        machine.probe().setReplaying(true);
        try {
            machine.hypervisor().orElseThrow().show(guest);
            return looking.get();
        } finally {
            before.restore(machine);
            machine.probe().setReplaying(replaying);
        }
    }

    public List<Image> images() {
        return machine.images();
    }

    public @Nullable String thread() {
        return thread == null ? look(() -> machine.threadOn(core)) : thread;
    }

    public int depth() {
        return depth;
    }

    /** Looks at what a core is running. */
    public void select(Cpu other) {
        core = other;
        guest = null;
        thread = null;
        depth = 0;
    }

    public Cpu coreNumbered(int id) {
        if (id >= machine.cores().size()) {
            throw new BadInputException("there is no core " + id + "; the last is "
                    + (machine.cores().size() - 1));
        }
        return machine.cores().get(id);
    }

    /** Of several threads with this name, it takes that of the present core or partition. */
    public void selectThread(String name) {
        Focus found = onThread(name);
        select(found.core);
        guest = found.guest;
        thread = found.thread;
    }

    /** Another focus, which leaves this one as it is. */
    public Focus onThread(String name) {
        Focus other = new Focus(machine, variables);
        other.core = core;
        other.guest = guest;
        int homes = machine.hypervisor()
                .map(kernel -> kernel.guests().size())
                .orElse(machine.cores().size());
        for (int home = 0; !other.has(name); home++) {
            if (home == homes) {
                throw new BadInputException("there is no thread named '" + name + "'; 'threads' lists them");
            } else if (machine.hypervisor().isPresent()) {
                other.selectPartition(home);
            } else {
                other.select(machine.cores().get(home));
            }
        }
        other.thread = name.equals(other.thread()) ? null : name;
        return other;
    }

    private boolean has(String name) {
        return look(() ->
                name.equals(machine.threadOn(core)) || registersOf(core, name).isPresent());
    }

    public void selectPartition(int index) {
        Hypervisor kernel = machine.hypervisor().orElseThrow();
        select(kernel.coreOf(index));
        guest = kernel.isLoaded(index) ? null : index;
    }

    Optional<String> partition() {
        return machine.hypervisor().map(kernel -> kernel.guests().get(guest == null ? kernel.guestOn(core) : guest));
    }

    public void selectFrame(int number) {
        int count = frames(number + 1).size();
        if (number < 0 || number >= count) {
            throw new BadInputException(
                    number < 0 ? "frame 0 is the innermost" : "the outermost frame is " + (count - 1));
        }
        depth = number;
    }

    /** The frames as they are numbered for the user: at least {@code wanted}, if there are so many. */
    public List<Frame> frames(int wanted) {
        return look(() -> unwind(wanted));
    }

    private List<Frame> unwind(int wanted) {
        Unwinder unwinder = new Unwinder(machine, core);
        Optional<RegisterSet> saved = thread == null ? Optional.empty() : registersOf(core, thread);
        int limit = wanted == 1 ? 1 : wanted + 2;
        return new Backtrace(
                        saved.map(left -> unwinder.backtrace(left, limit)).orElseGet(() -> unwinder.backtrace(limit)))
                .frames();
    }

    public Frame frame() {
        List<Frame> frames = frames(depth + 1);
        return frames.get(Math.min(depth, frames.size() - 1));
    }

    /** The frame's line. Where execution stands, that is the statement that begins there. */
    public Optional<SourceLine> line() {
        Frame frame = frame();
        return depth == 0 ? new Place(image(), frame.state().address()).line().or(frame::line) : frame.line();
    }

    public Context context() {
        return Context.of(image(), core, frame(), memory, variables);
    }

    Context contextOn(Cpu other) {
        return Context.of(
                machine.imageOn(other),
                other,
                new Unwinder(machine, other).backtrace(1).get(0),
                memory,
                variables);
    }

    private Optional<RegisterSet> registersOf(Cpu home, String name) {
        return machine.supervisor(home).flatMap(kernel -> kernel.registersOf(name));
    }
}
