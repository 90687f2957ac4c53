package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.function.IntConsumer;

/** The APB UART of the Cortex-M System Design Kit (DDI 0479), with a one-byte buffer each way. Bytes leave at once. */
public final class CmsdkUart extends Device {
    /** Its interrupts. The receiver never overruns, so {@code overrun} is the transmitter's. */
    public record Lines(InterruptLine received, InterruptLine sent, InterruptLine combined, InterruptLine overrun) {}

    /** Ten bits at 115200 baud. Without the gap, a handler that reads and then clears would miss the next byte. */
    static final long GAP = 10 * Time.SECOND / 115_200;

    // The same bits of STATE, CTRL and INTSTATUS. The interrupt enables are two bits higher.
    private static final int TRANSMIT = 1;
    private static final int RECEIVE = 2;
    private static final int OVERRUNS = 0xC;
    private static final int TRANSMIT_OVERRUN = 4;
    private static final int ENABLE_SHIFT = 2;

    private final IntConsumer output;
    private final InputQueue input;
    private final Lines lines;
    private final EventQueue events;
    private final EventQueue.Event gapOver;
    private final Register data;
    private final Register status;
    private final Register control;
    private final Register raised;
    private int unsent;
    private boolean inGap;

    public CmsdkUart(String name, Machine machine, InputQueue input, Lines lines) {
        super(name, machine.warnings());
        this.output = machine::output;
        this.input = input;
        this.lines = lines;
        this.events = machine.events();
        this.gapOver = events.event(this::endGap);
        data = register(0x00, "DATA").onRead(this::dataRead).writes(this::transmit);
        status = register(0x04, "STATE").writes(bits -> clear(bits & OVERRUNS));
        control = register(0x08, "CTRL").mask(0x7F).writes(this::configure);
        raised = register(0x0C, "INTSTATUS").reads(this::interrupts).writes(this::clear);
        register(0x10, "BAUDDIV").mask(0xF_FFFF);
        identification(0xFD0, Cmsdk.identity(0x21));
        input.connect(this::advance, () -> control.has(RECEIVE) && control.has(RECEIVE << ENABLE_SHIFT));
    }

    private int enabledInterrupts() {
        return control.get() >> ENABLE_SHIFT;
    }

    private int interrupts() {
        return raised.get() | (status.get() & enabledInterrupts() & OVERRUNS);
    }

    private void transmit(int value) {
        unsent = value & 0xFF;
        status.setBits(status.has(TRANSMIT) ? TRANSMIT_OVERRUN : TRANSMIT);
        advance();
    }

    private void dataRead() {
        if (status.has(RECEIVE)) {
            status.clearBits(RECEIVE);
            inGap = true;
            gapOver.at(events.now() + GAP);
        }
    }

    private void endGap() {
        inGap = false;
        advance();
    }

    /** A byte that is waiting when its interrupt is enabled raises it: it may have been typed before the boot. */
    private void configure(int value) {
        int newlyEnabled = (value & ~control.get()) >> ENABLE_SHIFT;
        control.set(value);
        raise(status.get() & RECEIVE & newlyEnabled);
        advance();
    }

    private void clear(int bits) {
        status.clearBits(bits & OVERRUNS);
        raised.clearBits(bits);
        advance();
    }

    private void raise(int bits) {
        raised.setBits(bits & enabledInterrupts());
    }

    /** Moves a byte each way if it can. */
    private void advance() {
        if (control.has(TRANSMIT) && status.has(TRANSMIT)) {
            status.clearBits(TRANSMIT);
            output.accept(unsent);
            raise(TRANSMIT);
        }
        if (control.has(RECEIVE) && !status.has(RECEIVE) && !inGap && input.size() > 0) {
            status.setBits(RECEIVE);
            data.set(input.take());
            raise(RECEIVE);
        }
        int interrupts = interrupts();
        lines.received.set((interrupts & RECEIVE) != 0);
        lines.sent.set((interrupts & TRANSMIT) != 0);
        lines.combined.set(interrupts != 0);
        lines.overrun.set((interrupts & OVERRUNS) != 0);
    }

    @Override
    public void reset() {
        super.reset();
        gapOver.cancel();
        endGap();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        unsent = state.of(unsent);
        inGap = state.of(inGap);
    }
}
