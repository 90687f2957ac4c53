package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.EventQueue;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/**
 * A peripheral with the registers and reset values that {@code registers.txt} lists for its kind. They only store their
 * values until a subclass gives them behaviour.
 */
public class Block extends Device {
    static final long CRYSTAL_HERTZ = 40_000_000;
    static final long FAST_RC_HERTZ = 17_500_000;

    final EventQueue events;

    private final Map<String, Register> named = new HashMap<>();
    private long apbHertz = CRYSTAL_HERTZ / 2;
    private boolean clocked = true;

    public Block(String name, String kind, Wiring wiring) {
        super(name, wiring.warnings);
        this.events = wiring.events;
        for (Wiring.Declaration row : wiring.registersOf(kind)) {
            Register register = register(row.offset(), row.name());
            named.put(row.name(), register.resetsTo(row.resetValue()).mask(row.writable()));
        }
    }

    /** One whose registers store their values, and whose purpose is named as not modelled when they are written. */
    public static Block inert(String name, Wiring wiring, String purpose) {
        Block block = new Block(name, name, wiring);
        block.named.values().forEach(register -> register.onWrite(() -> block.notModelled(purpose)));
        return block;
    }

    final Register named(String registerName) {
        return Objects.requireNonNull(named.get(registerName), registerName);
    }

    /** A register whose writes {@link #refresh} the block. */
    final Register setting(String registerName) {
        return named(registerName).onWrite(this::refresh);
    }

    /** A register that does something when one of {@code bits} is written, and keeps nothing. */
    final Register trigger(String registerName, int bits, Runnable action) {
        return named(registerName).writes(value -> {
            if ((value & bits) != 0) {
                action.run();
            }
        });
    }

    /** A setting that can be written only while {@code lock} holds {@code key}. */
    final Register guarded(String registerName, Register lock, int key, IntUnaryOperator kept) {
        Register register = setting(registerName);
        return register.writes(value -> register.set(lock.get() == key ? kept.applyAsInt(value) : register.get()));
    }

    /** Brings counters, events and interrupt lines into line with the registers and the clocks. */
    public void refresh() {}

    final void supply(long apb, boolean running) {
        apbHertz = apb;
        clocked = running;
        refresh();
    }

    /** What reaches the block of a clock: nothing while SYSTEM gates it or holds it in reset. */
    final long gated(long hertz) {
        return clocked ? hertz : 0;
    }

    final long apb() {
        return gated(apbHertz);
    }

    static long join(Register high, Register low) {
        return ((long) high.get() << 32) | Integer.toUnsignedLong(low.get());
    }

    static void split(long value, Register high, Register low) {
        high.set((int) (value >> 32));
        low.set((int) value);
    }

    /** Resets what a subclass keeps outside its registers. */
    void clear() {}

    @Override
    public final void reset() {
        super.reset();
        clear();
        refresh();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        apbHertz = state.of(apbHertz);
        clocked = state.of(clocked);
    }
}
