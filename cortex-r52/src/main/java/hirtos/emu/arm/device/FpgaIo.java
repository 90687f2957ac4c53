package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Leds;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;

/** The MPS3's FPGA system control and I/O block: LEDs and counters. No button is pressed and no switch is on. */
public final class FpgaIo extends Device implements Leds {
    private static final int LEDS = 10;

    private final Register leds;
    private final Register prescale;
    private final UpCounter seconds;
    private final UpCounter hundredths;
    private final DownCounter prescaler;

    /** It keeps the difference between what it shows and how often the prescaler has reloaded. */
    private final Register counter;

    public FpgaIo(String name, Machine machine, Clock clock) {
        super(name, machine.warnings());
        seconds = new UpCounter(1, machine.events());
        hundredths = new UpCounter(100, machine.events());
        prescaler = new DownCounter(clock, machine.events());
        leds = register(0x00, "LED0").mask((1 << LEDS) - 1);
        register(0x08, "BUTTON").mask(0);
        register(0x10, "CLK1HZ").reads(seconds::value).monotonic().writes(seconds::set);
        register(0x14, "CLK100HZ").reads(hundredths::value).monotonic().writes(hundredths::set);
        counter = register(0x18, "COUNTER").reads(this::counted).writes(this::setCounter);
        prescale = register(0x1C, "PRESCALE").onWrite(this::configurePrescaler);
        register(0x20, "PSCNTR")
                .reads(() -> (int) prescaler.value())
                .writes(value -> prescaler.set(Integer.toUnsignedLong(value)));
        register(0x28, "SWITCH").mask(0);
        register(0x4C, "MISC").onWrite(() -> notModelled("what MISC controls"));
    }

    @Override
    public int count() {
        return LEDS;
    }

    @Override
    public int lit() {
        return leds.get();
    }

    private int counted() {
        return counter.get() + (int) prescaler.reloads();
    }

    private void setCounter(int value) {
        counter.set(value - (int) prescaler.reloads());
    }

    private void configurePrescaler() {
        prescaler.configure(Integer.toUnsignedLong(prescale.get()), 1);
    }

    @Override
    public void reset() {
        super.reset();
        seconds.set(0);
        hundredths.set(0);
        configurePrescaler();
        prescaler.set(0);
        setCounter(0);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        seconds.exchange(state);
        hundredths.exchange(state);
        prescaler.exchange(state);
    }
}
