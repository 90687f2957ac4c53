package hirtos.emu.console.explore;

import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.debuginfo.Variable;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Bus;
import java.util.Optional;

/** Names an address as the source would: {@code queue.slots[3]}, or a device's register. */
final class Variables {
    private static final int DEEPEST = 16;

    private Variables() {}

    static String nameOf(Machine machine, Image image, int address) {
        Bus.Mapping mapping = machine.bus().mappingAt(address);
        if (mapping != null && mapping.peripheral() instanceof Device device) {
            return device.nameOf(mapping.offsetOf(address));
        }
        return image.symbols()
                .objectAt(address)
                .map(symbol -> nameOf(image, symbol, address - symbol.address()))
                .orElse("the memory at " + Hex.word(address));
    }

    private static String nameOf(Image image, Symbol symbol, int offset) {
        Optional<Type> type = image.debugInfo()
                .names()
                .variable(symbol.name())
                .map(Variable::type)
                .filter(found -> found.size() == symbol.size());
        // The compiler numbers a function's static variables.
        return symbol.name().replaceFirst("\\.\\d+$", "") + within(type.orElse(Type.Opaque.VOID), offset, 0);
    }

    private static String within(Type outer, int offset, int depth) {
        Type type = depth < DEEPEST ? outer.plain() : Type.Opaque.VOID;
        if (type instanceof Type.Array array && array.element().size() > 0) {
            int size = array.element().size();
            return "[" + (offset / size) + "]" + within(array.element(), offset % size, depth + 1);
        }
        if (type instanceof Type.Composite composite) {
            for (Type.Member member : composite.members().get()) {
                int inner = offset - (int) (member.bitOffset() / Byte.SIZE);
                if (member.bits() == 0 && inner >= 0 && inner < member.type().size()) {
                    return (member.name().isEmpty() ? "" : "." + member.name())
                            + within(member.type(), inner, depth + 1);
                }
            }
        }
        if (type instanceof Type.Scalar && type.size() == Long.BYTES) {
            return offset < Integer.BYTES ? " (low word)" : " (high word)";
        }
        return offset == 0 ? "" : "+" + offset;
    }
}
