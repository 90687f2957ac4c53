package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Context;
import hirtos.emu.console.run.Backtrace;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.LineRow;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.unwind.Activation;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where {@code next}, {@code step-line} and {@code finish} run to, from the frame in focus. They are breakpoints that
 * only this call of this thread sets off, so callees, handlers and other threads run at full speed meanwhile.
 */
final class Goals {
    private static final int DEEP = 256;

    private final Machine machine;
    private final Cpu core;
    private final Image image;
    private final @Nullable String thread;
    private final Optional<SourceLine> line;
    private final Frame frame;

    /** The frame in focus, and those outside it. */
    private final List<Frame> outward;

    /** How many inlined calls begin where the goal was reached, and have not been entered yet. */
    private int unentered;

    private boolean finishing;

    /** For a step by line: whether it enters callees. */
    private Optional<Boolean> entering = Optional.empty();

    /** {@code line} is the one that a step by line is to leave. */
    Goals(Focus focus, Optional<SourceLine> line) {
        machine = focus.machine();
        core = focus.core();
        image = focus.image();
        thread = focus.thread();
        this.line = line;
        List<Frame> frames = focus.frames(focus.depth() + DEEP);
        outward = frames.subList(focus.depth(), frames.size());
        frame = outward.get(0);
    }

    int unentered() {
        return unentered;
    }

    Points.Goal finish() {
        if (frame.isInlined()) {
            return orReturn(statements(this::isInFunction), cpu -> {
                List<Frame> now = innermost(cpu);
                return isSameCall(now) && !nest(now).contains(nest(outward).get(0));
            });
        }
        if (caller().isEmpty()) {
            throw new BadInputException("this is the outermost frame, so it has no caller to return to");
        }
        finishing = true;
        return orReturn(new HashSet<>(), cpu -> false);
    }

    /** What to tell the user of the value that a finished function has just returned. It may be nothing. */
    String result(Context context) {
        return finishing
                ? Results.of(frame, image, core.debugView())
                        .map(value -> frame.function() + " returned " + value.print(context))
                        .orElse("")
                : "";
    }

    /** To another line of this call; with {@code into}, or to a callee's first, if it is the firmware's own. */
    Points.Goal nextLine(boolean into) {
        if (line.isEmpty()) {
            throw new BadInputException("there is no source line here; 'step' goes by instruction, 'finish' returns");
        }
        entering = Optional.of(into);
        Set<Integer> addresses = statements(row ->
                isInFunction(row) || (into && !Backtrace.isLibrary(row.line().file())));
        return orReturn(addresses, cpu -> {
            List<Frame> now = innermost(cpu);
            return isSameCall(now) ? isOnAnotherLine(now, into) : into && isInCallee(cpu);
        });
    }

    /** If a step by line has returned into the middle of a line, it goes on from there: whether into callees. */
    Optional<Boolean> unfinished() {
        Optional<SourceLine> here = new Place(image, core.address()).line();
        return entering.filter(into -> caller().filter(
                                state -> state.kind() == Activation.Kind.CALLING && hasReturnedTo(state, core))
                        .isPresent()
                && here.filter(at -> !Backtrace.isLibrary(at.file())).isPresent()
                && statements(row -> (int) row.code().start() == core.address()).isEmpty());
    }

    /** The line that it then has to leave. As in GDB, a row that is no statement does not count as reaching its line. */
    Optional<SourceLine> lineReturnedTo() {
        int address = core.address();
        return image.debugInfo().lines().rows().anyMatch(row -> (int) row.code().start() == address)
                ? line
                : image.lineAt(address);
    }

    private boolean isOnAnotherLine(List<Frame> now, boolean into) {
        List<Integer> before = nest(outward);
        List<Integer> here = nest(now);
        int entered =
                (int) here.stream().filter(scope -> !before.contains(scope)).count();
        int address = now.get(0).state().address();
        if (entered == 0
                || (into
                        && !Backtrace.isLibrary(
                                now.get(0).line().map(SourceLine::file).orElse("")))) {
            return !new Place(image, address).line().equals(line);
        }
        boolean reached =
                here.get(entered - 1) == address && !now.get(entered).line().equals(line);
        unentered = reached ? entered : 0;
        return reached;
    }

    /** Past the prologue of a function that this call led to, and not by way of an interrupt. */
    private boolean isInCallee(Cpu cpu) {
        if (new Place(image, cpu.address()).pastPrologue().address() != cpu.address()) {
            return false;
        }
        return new Unwinder(machine, cpu)
                .backtrace(DEEP).stream()
                        .takeWhile(each -> each.state().kind() != Activation.Kind.INTERRUPTED)
                        .anyMatch(each ->
                                each.state().frameAddress().equals(frame.state().frameAddress()));
    }

    private Points.Goal orReturn(Set<Integer> addresses, Predicate<Cpu> test) {
        Set<Integer> all = new HashSet<>(addresses);
        Optional<Activation> caller = caller();
        caller.ifPresent(state -> all.add(state.registers().pc() & ~1));
        return new Points.Goal(
                all,
                cpu -> cpu.id() == core.id()
                        && (caller.filter(state -> hasReturnedTo(state, cpu)).isPresent()
                                || (addresses.contains(cpu.address()) && isOnThread() && test.test(cpu))));
    }

    private boolean hasReturnedTo(Activation caller, Cpu cpu) {
        int pointer = cpu.debugView().stackPointer();
        return cpu.address() == (caller.registers().pc() & ~1)
                && cpu.debugView()
                        .capture()
                        .get(pointer)
                        .equals(caller.registers().get(pointer))
                && (caller.kind() == Activation.Kind.INTERRUPTED || isOnThread());
    }

    private boolean isOnThread() {
        return Objects.equals(thread, machine.threadOn(core));
    }

    private Optional<Activation> caller() {
        return outward.stream()
                .dropWhile(Frame::isInlined)
                .skip(1)
                .map(Frame::state)
                .filter(state -> state.kind() != Activation.Kind.TAIL_CALLING)
                .findFirst();
    }

    private Set<Integer> statements(Predicate<LineRow> test) {
        return image.debugInfo()
                .lines()
                .rows()
                .filter(row -> row.statement() && row.line().line() > 0 && test.test(row))
                .map(row -> (int) row.code().start())
                .collect(Collectors.toSet());
    }

    private boolean isInFunction(LineRow row) {
        return isInFunction((int) row.code().start());
    }

    private boolean isInFunction(int address) {
        return outward.stream()
                .dropWhile(Frame::isInlined)
                .findFirst()
                .flatMap(Frame::scope)
                .map(scope -> scope.code().stream().anyMatch(range -> range.contains(address)))
                .orElseGet(() -> image.symbols()
                        .functionAt(address)
                        .equals(image.symbols().functionAt(frame.state().address())));
    }

    private List<Frame> innermost(Cpu cpu) {
        return new Unwinder(machine, cpu).backtrace(1);
    }

    private boolean isSameCall(List<Frame> now) {
        Activation state = now.get(0).state();
        return isInFunction(state.address())
                && state.frameAddress().equals(frame.state().frameAddress());
    }

    /** Where the inlined calls that hold the first frame begin, innermost first. */
    private static List<Integer> nest(List<Frame> frames) {
        return frames.stream()
                .takeWhile(Frame::isInlined)
                .map(each -> each.scope().orElseThrow().entryPoint())
                .toList();
    }
}
