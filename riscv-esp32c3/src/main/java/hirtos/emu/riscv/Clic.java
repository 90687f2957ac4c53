package hirtos.emu.riscv;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptInputs;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * One hart's core-local interrupt controller: the memory-mapped half, which ranks the inputs. Section numbers are those
 * of the draft of 2023-09-01. Its methods do what writes to the registers would.
 */
public final class Clic extends Device implements InterruptInputs {
    public static final int SIZE = 0x5000;
    public static final int INPUTS = 64;

    /** Bits of {@code clicintattr}. */
    public static final int VECTORED = 1;

    public static final int EDGE = 2;
    public static final int INVERTED = 4;

    /** There are no user-mode interrupts, so the mode field is fixed. */
    private static final int MACHINE_MODE = 0xC0;

    private static final int CONTROL_BITS = 8;
    private static final int MAX_INPUTS = 4096;

    private final Runnable onChange;
    private final Register levelBits;
    private final int[] attributes = new int[INPUTS];
    private final int[] controls = new int[INPUTS];

    private LongSupplier masked = () -> 0;

    // A bit for each input.
    private long wires;
    private long pending;
    private long enabled;

    Clic(int hart, Warnings warnings, Runnable onChange) {
        super("clic" + hart, warnings);
        this.onChange = onChange;
        levelBits = register(0, "mcliccfg").mask(0xF);
        levelBits.onWrite(() -> setLevelBits(levelBits.get()));
        register(0x1000, "clicint").array(MAX_INPUTS, new Inputs());
    }

    /** The wire of an input. */
    public InterruptLine input(int id) {
        return asserted -> {
            boolean wasActive = isActive(id);
            wires = with(wires, id, asserted);
            if (!has(id, EDGE) || (isActive(id) && !wasActive)) {
                pending = with(pending, id, isActive(id));
                onChange.run();
            }
        };
    }

    @Override
    public int inputCount() {
        return INPUTS;
    }

    @Override
    public void request(int core, int number, boolean raised) {
        if (has(number, EDGE)) {
            setPending(number, raised);
        } else {
            input(number).set(raised != has(number, INVERTED));
        }
    }

    /** How many of the top bits of each control byte are its level; the rest are its priority. */
    public void setLevelBits(int bits) {
        levelBits.set(Math.min(bits, CONTROL_BITS));
        onChange.run();
    }

    public void setControl(int id, int control) {
        controls[id] = control & 0xFF;
        onChange.run();
    }

    /** Any of {@link #VECTORED}, {@link #EDGE} and {@link #INVERTED}. */
    public void setAttributes(int id, int bits) {
        attributes[id] = bits & (VECTORED | EDGE | INVERTED);
        if (!has(id, EDGE)) {
            pending = with(pending, id, isActive(id));
        }
        onChange.run();
    }

    public void setEnabled(int id, boolean on) {
        enabled = with(enabled, id, on);
        onChange.run();
    }

    /** A level-triggered input follows its wire, and ignores this (3.2). */
    public void setPending(int id, boolean on) {
        if (has(id, EDGE)) {
            pending = with(pending, id, on);
            onChange.run();
        }
    }

    public boolean isPending(int id) {
        return (pending & (1L << id)) != 0;
    }

    public boolean isEnabled(int id) {
        return (enabled & (1L << id)) != 0;
    }

    /** The bits that are not part of the level count as ones (3.1.2). */
    public int levelOf(int id) {
        return controls[id] | (0xFF >> levelBits.get());
    }

    /** Of the inputs that are pending and enabled, the first by level, priority and number (3.1.3), if any. */
    public int highest() {
        int best = Hart.NO_INTERRUPT;
        for (long left = pending & enabled; left != 0; left &= left - 1) {
            int id = Long.numberOfTrailingZeros(left);
            if (best == Hart.NO_INTERRUPT || controls[id] >= controls[best]) {
                best = id;
            }
        }
        return best;
    }

    /** For a driver that masks inputs by disabling them: traces count the wait of these as latency all the same. */
    public void reportAsEnabled(LongSupplier inputs) {
        masked = inputs;
    }

    long requests() {
        return pending & (enabled | masked.getAsLong());
    }

    boolean has(int id, int attribute) {
        return (attributes[id] & attribute) != 0;
    }

    private boolean isActive(int id) {
        return ((wires & (1L << id)) != 0) != has(id, INVERTED);
    }

    private static long with(long bits, int id, boolean set) {
        return set ? bits | (1L << id) : bits & ~(1L << id);
    }

    /** The wires belong to their devices, and stay as they are. */
    @Override
    public void reset() {
        super.reset();
        Arrays.fill(attributes, 0);
        Arrays.fill(controls, 0);
        enabled = 0;
        pending = wires;
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        state.each(attributes);
        state.each(controls);
        wires = state.of(wires);
        pending = state.of(pending);
        enabled = state.of(enabled);
    }

    /** The bytes ip, ie, attr and ctl of each input. Those of inputs that do not exist are zero (3.1.1). */
    private final class Inputs implements Register.Words {
        @Override
        public int read(int id) {
            if (id >= INPUTS) {
                return 0;
            }
            int flags = (isPending(id) ? 1 : 0) | (isEnabled(id) ? 0x100 : 0);
            return flags | ((attributes[id] | MACHINE_MODE) << 16) | (controls[id] << 24);
        }

        @Override
        public void write(int id, int value, int lanes) {
            if (id < INPUTS) {
                int word = (read(id) & ~lanes) | value;
                // Disabled meanwhile, so that a half-made setting wakes nothing.
                setEnabled(id, false);
                setControl(id, word >>> 24);
                setAttributes(id, word >>> 16);
                setPending(id, (word & 1) != 0);
                setEnabled(id, (word & 0x100) != 0);
            }
        }
    }
}
