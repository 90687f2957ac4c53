package hirtos.emu.core.device;

import hirtos.emu.core.Hex;
import hirtos.emu.core.memory.Peripheral;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A peripheral made of declared {@link Register}s, which give it reset, save and restore, and a warning for every
 * offset that is not modelled. With none declared, it stands for a block that the board has and we do not.
 */
public class Device implements Peripheral, Stateful {
    private final String name;
    private final Warnings warnings;
    private final NavigableMap<Integer, Register> registers = new TreeMap<>();

    public Device(String name, Warnings warnings) {
        this.name = name;
        this.warnings = warnings;
    }

    protected final Register register(int offset, String registerName) {
        Register register = new Register(offset, registerName);
        registers.put(offset, register);
        return register;
    }

    /** Read-only words that hold one byte each of a part's identity. */
    protected final void identification(int offset, int... bytes) {
        register(offset, "ID").array(bytes.length, Register.Words.readOnly(index -> bytes[index]));
    }

    protected final void notModelled(String what) {
        warnings.once(name, name + ": " + what + " is not modelled");
    }

    @Override
    public final String name() {
        return name;
    }

    /** The name of the register that holds {@code offset}, as in {@code uart0.LSR}. */
    public final String nameOf(int offset) {
        Register register = registerAt(offset);
        return name + (register == null ? "+" + Hex.of(offset) : "." + register.name);
    }

    @Override
    public final int read(int offset, int size) {
        Register register = registerAt(offset);
        if (register == null) {
            warnings.once(name, nameOf(offset) + " is not modelled: it reads as zero");
            return 0;
        }
        return register.read(offset - register.offset);
    }

    @Override
    public final OptionalInt peek(int offset) {
        Register register = registerAt(offset);
        return OptionalInt.of(register == null ? 0 : register.peek(offset - register.offset));
    }

    @Override
    public final boolean isMonotonic(int offset) {
        Register register = registerAt(offset);
        return register != null && register.isMonotonic(offset - register.offset);
    }

    @Override
    public final Map<Integer, String> registerNames() {
        Map<Integer, String> names = new TreeMap<>();
        registers.forEach((offset, register) -> names.put(offset, register.name));
        return names;
    }

    @Override
    public final void write(int offset, int size, int value) {
        Register register = registerAt(offset);
        if (register == null) {
            warnings.once(name, nameOf(offset) + " is not modelled: writes to it are ignored");
            return;
        }
        register.write(offset - register.offset, size, value);
    }

    /** A device with state beyond its registers extends this. */
    public void reset() {
        registers.values().forEach(Register::reset);
    }

    /** A device with state beyond its registers extends this. */
    @Override
    public void exchange(State state) {
        for (Register register : registers.values()) {
            register.set(state.of(register.get()));
        }
    }

    private @Nullable Register registerAt(int offset) {
        Map.Entry<Integer, Register> entry = registers.floorEntry(offset);
        return entry != null && offset - entry.getKey() < entry.getValue().size ? entry.getValue() : null;
    }
}
