package hirtos.emu.arm.device;

import hirtos.emu.arm.cpu.SystemCounter;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;

/** The system counter's memory-mapped frames. The counter runs from reset, as firmware expects of the FVP. */
public final class CounterFrame extends Device {
    private final SystemCounter counter;

    private CounterFrame(String name, Warnings warnings, SystemCounter counter) {
        super(name, warnings);
        this.counter = counter;
    }

    /** CNTControlBase, which stops and sets the counter. */
    public static CounterFrame control(String name, Warnings warnings, SystemCounter counter) {
        CounterFrame frame = new CounterFrame(name, warnings, counter);
        frame.register(0x00, "CNTCR")
                .reads(() -> counter.isRunning() ? 1 : 0)
                .writes(value -> counter.set(counter.count(), (value & 1) != 0));
        frame.register(0x04, "CNTSR").mask(0);
        frame.register(0x08, "CNTCVL")
                .reads(() -> frame.half(0))
                .monotonic()
                .writes(low -> frame.set(frame.half(1), low));
        frame.register(0x0C, "CNTCVU")
                .reads(() -> frame.half(1))
                .monotonic()
                .writes(high -> frame.set(high, frame.half(0)));
        frame.register(0x20, "CNTFID").array(2, Register.Words.readOnly(n -> n == 0 ? (int) counter.hertz() : 0));
        return frame;
    }

    /** CNTReadBase, which only shows it. */
    public static CounterFrame reader(String name, Warnings warnings, SystemCounter counter) {
        CounterFrame frame = new CounterFrame(name, warnings, counter);
        frame.register(0, "CNTCV")
                .array(2, Register.Words.readOnly(frame::half))
                .monotonic();
        return frame;
    }

    private int half(int index) {
        return (int) (counter.count() >>> (32 * index));
    }

    private void set(int high, int low) {
        counter.set(((long) high << 32) | Integer.toUnsignedLong(low), counter.isRunning());
    }

    @Override
    public void reset() {
        super.reset();
        counter.set(0, true);
    }
}
