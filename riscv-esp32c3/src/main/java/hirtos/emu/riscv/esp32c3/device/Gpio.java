package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Leds;
import hirtos.emu.core.device.Pins;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;
import java.util.List;
import java.util.Objects;

/** The 22 pins, their interrupts, and the part of the GPIO matrix that joins them to the CPU's dedicated signals. */
public final class Gpio extends Device implements Pins, Leds {
    public static final int PINS = 22;

    /** The pin that boards commonly put an LED on. */
    public static final int LED = 8;

    // Offsets. A register of bits is followed by one that sets them and one that clears them.
    public static final int OUT = 0x04;
    public static final int ENABLE = 0x20;
    public static final int IN = 0x3C;
    public static final int STATUS = 0x44;
    public static final int PIN = 0x74;
    public static final int IN_SELECT = 0x154;
    public static final int OUT_SELECT = 0x554;

    private static final int REGISTER_BITS = 26;
    private static final int SIGNALS = 128;
    private static final int FIRST_DEDICATED = 28;
    private static final int DEDICATED = 8;
    private static final int BOOT_FROM_FLASH = 0x0C;

    // A pin's configuration, and its output's and a signal's input's routing.
    private static final int OPEN_DRAIN = 1 << 2;
    private static final int TRIGGER_SHIFT = 7;
    private static final int INTERRUPTS_CPU = 1 << 13;
    private static final int INVERT_OUTPUT = 1 << 8;
    private static final int ENABLE_BY_REGISTER = 1 << 9;
    private static final int INVERT_ENABLE = 1 << 10;
    private static final int INVERT_INPUT = 1 << 5;
    private static final int CONSTANT_HIGH = 0x1E;

    /** When a pin interrupts, in the order of the register's field. */
    private enum Trigger {
        NEVER,
        RISING,
        FALLING,
        EITHER,
        LOW,
        HIGH
    }

    private static final List<Trigger> TRIGGERS = List.of(Trigger.values());

    private final IoMux mux;
    private final InterruptLine line;
    private final Register out = bits(OUT, "OUT");
    private final Register enable = bits(ENABLE, "ENABLE");
    private final Register status = bits(STATUS, "STATUS");
    private final Register[] configs = new Register[REGISTER_BITS];
    private final Register[] outputRoutes = new Register[REGISTER_BITS];
    private final Register[] inputRoutes = new Register[SIGNALS];
    private int dedicatedOut;
    private int dedicatedEnable;

    // A bit for each pin.
    private int held;
    private int heldHigh;
    private int outputs;
    private int levels;
    private int inputs;

    public Gpio(Warnings warnings, InterruptMatrix matrix) {
        super("gpio", warnings);
        mux = new IoMux(warnings, this::update);
        line = matrix.source(InterruptMatrix.GPIO);
        register(0x00, "BT_SELECT");
        register(0x1C, "SDIO_SELECT");
        register(0x38, "STRAP").readOnly(() -> BOOT_FROM_FLASH);
        register(IN, "IN").readOnly(() -> inputs).monotonic();
        register(0x5C, "PCPU_INT").readOnly(this::interrupting);
        register(0x62C, "CLOCK_GATE").mask(1).resetsTo(1);
        for (int pin = 0; pin < REGISTER_BITS; pin++) {
            configs[pin] = register(PIN + (4 * pin), "PIN" + pin).onWrite(this::update);
            outputRoutes[pin] = register(OUT_SELECT + (4 * pin), "OUT_SEL" + pin)
                    .resetsTo(SIGNALS)
                    .onWrite(this::update);
        }
        for (int signal = 0; signal < SIGNALS; signal++) {
            inputRoutes[signal] =
                    register(IN_SELECT + (4 * signal), "IN_SEL" + signal).mask(0x7F);
        }
    }

    private Register bits(int offset, String name) {
        int all = (1 << REGISTER_BITS) - 1;
        Register value = register(offset, name).mask(all).onWrite(this::update);
        register(offset + 4, name + "_W1TS").mask(all).writes(bits -> change(value, bits, true));
        register(offset + 8, name + "_W1TC").mask(all).writes(bits -> change(value, bits, false));
        return value;
    }

    /** IO_MUX, which has its own place on the bus. */
    public Device mux() {
        return mux;
    }

    /** Makes a pin an output at this level, as firmware would. */
    public void output(int pin, boolean high) {
        change(out, 1 << pin, high);
        change(enable, 1 << pin, true);
    }

    /** The pins that interrupt the CPU. */
    private int interrupting() {
        int pins = 0;
        for (int left = status.get(); left != 0; left &= left - 1) {
            pins |= configs[Integer.numberOfTrailingZeros(left)].has(INTERRUPTS_CPU) ? Integer.lowestOneBit(left) : 0;
        }
        return pins;
    }

    /** The CPU's eight output signals, and their enables. */
    public void setDedicated(int values, int enables) {
        dedicatedOut = values;
        dedicatedEnable = enables;
        update();
    }

    /** The CPU's eight input signals. */
    public int dedicatedInputs() {
        int values = 0;
        for (int i = 0; i < DEDICATED; i++) {
            Register route = inputRoutes[FIRST_DEDICATED + i];
            boolean high = isSet(inputs | (1 << CONSTANT_HIGH), route.get() & 0x1F);
            values |= high != route.has(INVERT_INPUT) ? 1 << i : 0;
        }
        return values;
    }

    @Override
    public int levels() {
        return levels;
    }

    @Override
    public int outputs() {
        return outputs;
    }

    @Override
    public int pinCount() {
        return PINS;
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public int lit() {
        return ((levels & outputs) >> LED) & 1;
    }

    @Override
    public void drive(int pin, boolean high) {
        held |= 1 << Objects.checkIndex(pin, PINS);
        heldHigh = high ? heldHigh | (1 << pin) : heldHigh & ~(1 << pin);
        update();
    }

    @Override
    public void release(int pin) {
        held &= ~(1 << Objects.checkIndex(pin, PINS));
        update();
    }

    private void change(Register register, int bits, boolean set) {
        register.setBits(bits, set);
        update();
    }

    private void update() {
        int before = inputs;
        outputs = 0;
        levels = 0;
        inputs = 0;
        for (int pin = 0; pin < PINS; pin++) {
            settle(pin);
            if (isTriggered(pin, isSet(before, pin), isSet(inputs, pin))) {
                status.setBits(1 << pin);
            }
        }
        line.set(interrupting() != 0);
    }

    /** A pin that nothing drives or pulls up is low. */
    private void settle(int pin) {
        Register route = outputRoutes[pin];
        Register pad = mux.pads[pin];
        int signal = route.get() & 0xFF;
        int channel = signal - FIRST_DEDICATED;
        boolean dedicated = channel >= 0 && channel < DEDICATED;
        boolean value = (dedicated ? isSet(dedicatedOut, channel) : isSet(out.get(), pin)) != route.has(INVERT_OUTPUT);
        boolean enabled = (dedicated && !route.has(ENABLE_BY_REGISTER))
                ? isSet(dedicatedEnable, channel)
                : isSet(enable.get(), pin);
        boolean driven = enabled != route.has(INVERT_ENABLE) && !(value && configs[pin].has(OPEN_DRAIN));
        if (!dedicated && signal != SIGNALS) {
            notModelled("a peripheral's output on a pin");
            driven = false;
        }
        boolean pulledUp = pad.has(IoMux.PULL_UP) && !pad.has(IoMux.PULL_DOWN);
        boolean high = driven ? value : isSet(held, pin) ? isSet(heldHigh, pin) : pulledUp;
        outputs |= driven ? 1 << pin : 0;
        levels |= high ? 1 << pin : 0;
        inputs |= high && pad.has(IoMux.INPUT) ? 1 << pin : 0;
    }

    private boolean isTriggered(int pin, boolean was, boolean is) {
        int field = (configs[pin].get() >> TRIGGER_SHIFT) & 7;
        return field != 0
                && field < TRIGGERS.size()
                && switch (TRIGGERS.get(field)) {
                    case NEVER -> false;
                    case RISING -> is && !was;
                    case FALLING -> was && !is;
                    case EITHER -> is != was;
                    case LOW -> !is;
                    case HIGH -> is;
                };
    }

    private static boolean isSet(int bits, int bit) {
        return ((bits >> bit) & 1) != 0;
    }

    /** What holds a pin from outside goes on doing so. */
    @Override
    public void reset() {
        super.reset();
        update();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        dedicatedOut = state.of(dedicatedOut);
        dedicatedEnable = state.of(dedicatedEnable);
        held = state.of(held);
        heldHigh = state.of(heldHigh);
        outputs = state.of(outputs);
        levels = state.of(levels);
        inputs = state.of(inputs);
    }
}
