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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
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

    /** The global variables that hold each handle, by the name of their type and their value. */
    private final Map<String, List<String>> handles = new HashMap<>();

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
            OptionalInt value = wordAt(symbol.address());
            if (symbol.size() == Integer.BYTES && value.isPresent()) {
                noteGlobal(symbol.name(), image.typeOf(symbol), value.getAsInt());
            }
        }
    }

    private void noteGlobal(String name, Type type, int value) {
        if (value != 0) {
            notePointer(name, type, OptionalInt.of(value));
        }
        if (type instanceof Type.Alias alias && !name.startsWith("_")) {
            handles.computeIfAbsent(alias.name() + " " + value, key -> new ArrayList<>())
                    .add(name);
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
        Optional<Symbol> holder = image.symbols().objectAt(address);
        Optional<String> global =
                holder.map(symbol -> symbol.variableName() + within(image.typeOf(symbol), address - symbol.address()));
        boolean inPool = holder.filter(symbol -> isPool(image.typeOf(symbol))).isPresent();
        Predicate<Known> pointer = each -> each.isPointer && (global.isEmpty() || (inPool && isStructure(each.type)));
        return inside(address, each -> !each.isPointer)
                .or(() -> inside(address, pointer))
                .or(() -> beyondPointer(touch, pointer))
                .or(() -> global)
                .orElse("the memory at " + Hex.word(address));
    }

    /** A kernel's object, with the global variable that holds its handle if just one does. */
    String nameOf(String kind, int handle) {
        List<String> holders = handles.getOrDefault("hirtos_" + kind + "_t " + handle, List.of());
        return kind + " " + handle + (holders.size() == 1 ? " (" + holders.get(0) + ")" : "");
    }

    /** A large array of bytes may be a heap. */
    private static boolean isPool(Type type) {
        return type.plain() instanceof Type.Array array && array.element().size() == 1 && array.size() > REACH;
    }

    private static boolean isStructure(Type type) {
        return type.plain() instanceof Type.Composite;
    }

    private Optional<String> inside(int address, Predicate<Known> among) {
        return known.stream()
                .filter(among)
                .filter(each -> Integer.compareUnsigned(address - each.address, each.type.size()) < 0)
                .findFirst()
                .map(each -> {
                    Part part = Part.holding(each.type, address - each.address);
                    return (each.isPointer ? part.through(each.name) : each.name + part.path()) + remainder(part);
                });
    }

    /** This is a guess, so the address goes with it. */
    private Optional<String> beyondPointer(Touch touch, Predicate<Known> among) {
        int address = touch.address();
        return known.stream()
                .filter(among)
                .filter(each -> each.type.size() > 0 || touch.isInLibrary())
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
