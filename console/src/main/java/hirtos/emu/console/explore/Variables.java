package hirtos.emu.console.explore;

import hirtos.emu.console.run.Backtrace;
import hirtos.emu.core.Hex;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Part;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.debuginfo.Variable;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Names what was touched as the source would: {@code queue.slots[3]}, a device's register, or {@code list->head} by a
 * pointer that the held code had.
 */
final class Variables {
    private static final int DEEPEST = 16;

    /** How far an array, or a library's object, is taken to reach beyond a pointer to it. */
    private static final int REACH = 256;

    /** A variable, or with {@code isPointer} what one points to. */
    private record Known(String name, Type type, int address, boolean isPointer) {}

    private final Machine machine;
    private final int stack;
    private final List<Known> known = new ArrayList<>();

    /** Takes down the variables that {@code cpu} has now: its frames', innermost first, and then the global ones. */
    Variables(Machine machine, Cpu cpu) {
        this.machine = machine;
        stack = cpu.slots[cpu.debugView().stackPointer()];
        List<Frame> frames = new Backtrace(new Unwinder(machine, cpu).backtrace(DEEPEST)).frames();
        for (Frame frame : frames) {
            if (frame.line().filter(line -> !Backtrace.isLibrary(line.file())).isPresent()) {
                frame.scope().stream()
                        .flatMap(scope -> Stream.concat(scope.arguments().stream(), scope.locals().stream()))
                        .forEach(variable -> note(variable, frame));
            }
        }
        Image image = machine.imageOn(cpu);
        for (Symbol symbol : image.symbols().all()) {
            if (symbol.size() == Integer.BYTES && wordAt(symbol.address()).orElse(0) != 0) {
                notePointer(symbol.name(), image.typeOf(symbol), wordAt(symbol.address()));
            }
        }
    }

    private void note(Variable variable, Frame frame) {
        Location location = variable.locate(frame.state());
        if (location instanceof Location.InMemory memory) {
            if (isInFrame(memory.address(), frame)) {
                known.add(new Known(variable.name(), variable.type(), memory.address(), false));
            }
            notePointer(variable.name(), variable.type(), wordAt(memory.address()));
        } else if (location instanceof Location.InRegister register) {
            notePointer(variable.name(), variable.type(), frame.state().register(register.number(), 0));
        } else if (location instanceof Location.Computed value) {
            notePointer(
                    variable.name(),
                    variable.type(),
                    OptionalInt.of(value.bits().intValue()));
        }
    }

    /** The compiler may also say that a variable is wherever it was copied from. */
    private boolean isInFrame(int address, Frame frame) {
        return Integer.compareUnsigned(address, stack) >= 0
                && Integer.compareUnsigned(address, frame.state().frameAddress().orElse(0)) < 0;
    }

    private void notePointer(String name, Type type, OptionalInt value) {
        if (type.plain() instanceof Type.Pointer pointer && value.isPresent()) {
            known.add(new Known(name, pointer.target(), value.getAsInt(), true));
        }
    }

    private OptionalInt wordAt(int address) {
        return machine.ram().contains(address, Integer.BYTES)
                ? OptionalInt.of(machine.ram().readWord(address))
                : OptionalInt.empty();
    }

    String nameOf(Image image, Touch touch) {
        int address = touch.address();
        Bus.Mapping mapping = machine.bus().mappingAt(address);
        if (mapping != null && mapping.peripheral() instanceof Device device) {
            return device.nameOf(mapping.offsetOf(address));
        }
        Optional<String> global = image.symbols()
                .objectAt(address)
                .map(symbol -> symbol.variableName() + within(image.typeOf(symbol), address - symbol.address()));
        return inside(address, false)
                .or(() -> global)
                .or(() -> inside(address, true))
                .or(() -> beyondPointer(touch))
                .orElse("the memory at " + Hex.word(address));
    }

    private Optional<String> inside(int address, boolean byPointer) {
        return known.stream()
                .filter(each -> each.isPointer == byPointer)
                .filter(each -> Integer.compareUnsigned(address - each.address, each.type.size()) < 0)
                .findFirst()
                .map(each -> {
                    Part part = Part.holding(each.type, address - each.address);
                    return (byPointer ? part.through(each.name) : each.name + part.path()) + remainder(part);
                });
    }

    /** This is a guess, so the address goes with it. */
    private Optional<String> beyondPointer(Touch touch) {
        int address = touch.address();
        return known.stream()
                .filter(each -> each.isPointer && (each.type.size() > 0 || touch.isInLibrary()))
                .filter(each -> Integer.compareUnsigned(address - each.address, REACH) < 0)
                .min(Comparator.comparingInt(each -> address - each.address))
                .map(each -> each.type.size() == 0
                        ? "*" + each.name
                        : each.name + within(new Type.Array(each.type, -1), address - each.address))
                .map(name -> name + " (" + Hex.word(address) + ")");
    }

    private static String within(Type object, int offset) {
        Part part = Part.holding(object, offset);
        return part.path() + remainder(part);
    }

    private static String remainder(Part part) {
        if (part.type().plain() instanceof Type.Scalar scalar && scalar.size() == Long.BYTES) {
            return part.offset() < Integer.BYTES ? " (low word)" : " (high word)";
        }
        return part.offset() == 0 ? "" : "+" + part.offset();
    }
}
