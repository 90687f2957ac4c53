package hirtos.emu.kernel.port;

import hirtos.emu.core.debuginfo.Part;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names a library's object by the global variable that holds it or leads to it: {@code lock}, {@code pool->lock}. */
final class ObjectNames {
    /** How far into a structure a pointer is followed. It spares reading the types of most pointers. */
    private static final int REACH = 1 << 16;

    /** Handles are not looked for in a larger array or structure, which is most likely a stack or a buffer. */
    private static final int LARGEST_TABLE = 4096;

    private final Image image;
    private final Ram ram;
    private final Range data;
    private final Map<Symbol, Type> types = new HashMap<>();

    ObjectNames(CorePort.Setting setting) {
        this.image = setting.image();
        this.ram = setting.machine().ram();
        this.data = setting.layout().data();
    }

    /** Empty if no variable does. A pointer to the very object, as a skin's handle is, wins over what holds it. */
    String of(int address) {
        if (address == 0) {
            return "";
        }
        Optional<Symbol> holder = image.symbols().objectAt(address);
        Optional<String> held = holder.flatMap(symbol -> inside(symbol, address));
        if (holder.isPresent() && holder.get().address() == address) {
            return held.orElse(holder.get().variableName());
        }
        return words().filter(word -> offsetFrom(word, address) == 0)
                .findFirst()
                .map(Symbol::variableName)
                .or(() -> held)
                .or(() ->
                        words().flatMap(word -> behind(word, address).stream()).findFirst())
                .or(() -> handleInTable(address))
                .or(() -> holder.map(symbol -> symbol.variableName() + "+" + (address - symbol.address())))
                .orElse("");
    }

    private Optional<String> inside(Symbol variable, int address) {
        return objectIn(typeOf(variable), address - variable.address())
                .map(part -> variable.variableName() + part.path());
    }

    private Optional<String> behind(Symbol word, int address) {
        int offset = offsetFrom(word, address);
        return offset > 0 && offset < REACH && typeOf(word).plain() instanceof Type.Pointer pointer
                ? objectIn(pointer.target(), offset).map(part -> part.through(word.variableName()))
                : Optional.empty();
    }

    /** An element or a member that points to the object: {@code forks[2]}, {@code uart.received}. */
    private Optional<String> handleInTable(int address) {
        return variables(LARGEST_TABLE)
                .flatMap(table -> IntStream.range(0, table.size() / Integer.BYTES)
                        .map(word -> word * Integer.BYTES)
                        .filter(offset -> ram.readWord(table.address() + offset) == address)
                        .mapToObj(offset -> Part.holding(typeOf(table), offset))
                        .filter(part -> part.type().plain() instanceof Type.Pointer)
                        .map(part -> table.variableName() + part.path()))
                .findFirst();
    }

    /** An array of bytes is only memory, such as a heap. */
    private static Optional<Part> objectIn(Type type, int offset) {
        return Optional.of(Part.startingAt(type, offset))
                .filter(part -> offset < type.size()
                        && part.offset() == 0
                        && part.type().size() >= Integer.BYTES);
    }

    /** The application's variables that may be pointers. */
    private Stream<Symbol> words() {
        return variables(Integer.BYTES);
    }

    /** Those that have from a word to this many bytes. */
    private Stream<Symbol> variables(int mostBytes) {
        return image.symbols().all().stream()
                .filter(symbol -> symbol.size() >= Integer.BYTES
                        && symbol.size() <= mostBytes
                        && data.contains(symbol.address(), symbol.size())
                        && (!symbol.name().startsWith("_") || symbol.name().startsWith("_ZL")));
    }

    private int offsetFrom(Symbol pointer, int address) {
        return address - ram.readWord(pointer.address());
    }

    private Type typeOf(Symbol variable) {
        return types.computeIfAbsent(variable, image::typeOf);
    }
}
