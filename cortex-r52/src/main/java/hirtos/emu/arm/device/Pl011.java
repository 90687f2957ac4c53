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

/**
 * The PrimeCell UART (DDI 0183), with 16-byte FIFOs. Bytes leave at once, whatever the divisor and the enables. The
 * receive FIFO is the head of the input queue, so nothing that is typed is lost.
 */
public final class Pl011 extends Device {
    /** 32 bit periods at 115200 baud. */
    static final long TIME_OUT = 32 * Time.SECOND / 115_200;

    private static final int FIFO_BYTES = 16;
    private static final int[] TRIGGER_LEVELS = {2, 4, 8, 12, 14, 14, 14, 14};
    private static final int RSR_OVERRUN = 1 << 3;
    private static final int FR_RECEIVE_EMPTY = 1 << 4;
    private static final int FR_RECEIVE_FULL = 1 << 6;
    private static final int FR_TRANSMIT_EMPTY = 1 << 7;
    private static final int LCR_FIFOS = 1 << 4;
    private static final int CR_LOOPBACK = 1 << 7;
    private static final int RECEIVED = 1 << 4;
    private static final int TRANSMITTED = 1 << 5;
    private static final int TIMED_OUT = 1 << 6;
    private static final int OVERRUN = 1 << 10;

    private final IntConsumer output;
    private final InputQueue input;
    private final InputQueue looped = new InputQueue();
    private final InterruptLine interrupt;
    private final EventQueue events;
    private final EventQueue.Event timeOut;
    private final Register errors;
    private final Register lineControl;
    private final Register control;
    private final Register levels;
    private final Register mask;
    private final Register raw;

    /** How many bytes are in the receive FIFO. */
    private int held;

    public Pl011(String name, Machine machine, InputQueue input, InterruptLine interrupt) {
        super(name, machine.warnings());
        this.output = machine::output;
        this.input = input;
        this.interrupt = interrupt;
        this.events = machine.events();
        this.timeOut = events.event(this::timedOut);
        register(0x00, "DR")
                .reads(() -> Math.max(0, receiver().peek()))
                .onRead(this::dataRead)
                .writes(this::transmit);
        errors = register(0x04, "RSR").mask(0).onWrite(this::clearErrors);
        register(0x18, "FR").readOnly(this::flags).monotonic();
        register(0x20, "ILPR").mask(0xFF);
        register(0x24, "IBRD").mask(0xFFFF);
        register(0x28, "FBRD").mask(0x3F);
        lineControl = register(0x2C, "LCR_H").mask(0xFF).onWrite(this::fill);
        control = register(0x30, "CR").mask(0xFF87).resetsTo(0x300).onWrite(this::fill);
        levels = register(0x34, "IFLS").mask(0x3F).resetsTo(0x12).onWrite(this::fill);
        mask = register(0x38, "IMSC").mask(0x7FF).onWrite(this::updateInterrupt);
        raw = register(0x3C, "RIS").mask(0);
        register(0x40, "MIS").readOnly(() -> raw.get() & mask.get());
        register(0x44, "ICR").writes(this::clear);
        register(0x48, "DMACR").writes(this::controlDma);
        identification(0xFE0, 0x11, 0x10, 0x14, 0x00, 0x0D, 0xF0, 0x05, 0xB1);
        input.connect(this::fill, () -> mask.has(RECEIVED | TIMED_OUT));
    }

    private InputQueue receiver() {
        return control.has(CR_LOOPBACK) || looped.size() > 0 ? looped : input;
    }

    private int depth() {
        return lineControl.has(LCR_FIFOS) ? FIFO_BYTES : 1;
    }

    private boolean isAtTriggerLevel() {
        return held >= (lineControl.has(LCR_FIFOS) ? TRIGGER_LEVELS[levels.get() >> 3] : 1);
    }

    private int flags() {
        return FR_TRANSMIT_EMPTY | (held == 0 ? FR_RECEIVE_EMPTY : 0) | (held == depth() ? FR_RECEIVE_FULL : 0);
    }

    private void transmit(int value) {
        if (!control.has(CR_LOOPBACK)) {
            output.accept(value & 0xFF);
        } else if (looped.size() < depth()) {
            looped.offer(new byte[] {(byte) value});
        } else {
            errors.set(RSR_OVERRUN);
            raise(OVERRUN);
        }
        // The interrupt comes of the FIFO draining, not of its being empty.
        raise(TRANSMITTED);
        fill();
    }

    private void dataRead() {
        if (held > 0) {
            held--;
            receiver().take();
            fill();
        }
    }

    /** Lets in as many bytes as there is room for. */
    private void fill() {
        int before = held;
        held = Math.min(receiver().size(), depth());
        if (held > before) {
            raise(RECEIVED);
            timeOut.at(events.now() + TIME_OUT);
        } else if (held == 0) {
            raw.clearBits(TIMED_OUT);
        }
        if (!isAtTriggerLevel()) {
            raw.clearBits(RECEIVED);
        }
        updateInterrupt();
    }

    private void timedOut() {
        raise((held > 0 ? TIMED_OUT : 0) | (isAtTriggerLevel() ? RECEIVED : 0));
        updateInterrupt();
    }

    /** Bytes that are left in the FIFO raise their interrupts again: they may have been typed before the boot. */
    private void clear(int bits) {
        if (held > 0 && raw.has(bits & (RECEIVED | TIMED_OUT))) {
            timeOut.at(events.now() + TIME_OUT);
        }
        raw.clearBits(bits);
        updateInterrupt();
    }

    private void clearErrors() {
        errors.set(0);
    }

    private void controlDma(int value) {
        if (value != 0) {
            notModelled("DMA");
        }
    }

    private void raise(int bits) {
        raw.setBits(bits);
    }

    private void updateInterrupt() {
        interrupt.set(raw.has(mask.get()));
    }

    @Override
    public void reset() {
        super.reset();
        looped.clear();
        held = 0;
        timeOut.cancel();
        fill();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        looped.exchange(state);
        held = state.of(held);
    }
}
