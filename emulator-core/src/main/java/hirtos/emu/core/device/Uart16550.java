package hirtos.emu.core.device;

import hirtos.emu.core.state.State;
import java.util.function.IntConsumer;

/** The National Semiconductor 16550, with byte-wide registers. Bytes leave at once, whatever the divisor. */
public final class Uart16550 extends Device {
    private static final int IER_RECEIVED = 0x01;
    private static final int IER_TRANSMITTER_EMPTY = 0x02;
    private static final int IIR_NONE = 0x01;
    private static final int IIR_TRANSMITTER_EMPTY = 0x02;
    private static final int IIR_RECEIVED = 0x04;
    private static final int IIR_FIFOS_ON = 0xC0;
    private static final int FCR_ENABLE = 0x01;
    private static final int LCR_DIVISOR_ACCESS = 0x80;
    private static final int MCR_LOOPBACK = 0x10;
    private static final int LSR_DATA_READY = 0x01;
    private static final int LSR_TRANSMITTER_IDLE = 0x60;
    private static final int MSR_CONNECTED = 0xB0;
    private static final int FIFO_BYTES = 16;
    private static final int RESET_DIVISOR = 12;

    private final IntConsumer output;
    private final InputQueue input;
    private final InputQueue looped = new InputQueue();
    private final InterruptLine interrupt;
    private final Register enabled;
    private final Register fifoControl;
    private final Register lineControl;
    private final Register modemControl;
    private int divisor = RESET_DIVISOR;
    private boolean transmitterEmptyPending;

    public Uart16550(String name, Warnings warnings, IntConsumer output, InputQueue input, InterruptLine interrupt) {
        super(name, warnings);
        this.output = output;
        this.input = input;
        this.interrupt = interrupt;
        register(0, "RBR/THR").bytes(1).reads(this::data).onRead(this::dataRead).writes(this::writeData);
        enabled = register(1, "IER").bytes(1).reads(this::enables).writes(this::writeEnables);
        fifoControl =
                register(2, "IIR/FCR").bytes(1).reads(this::identification).onRead(this::identificationRead);
        lineControl = register(3, "LCR").bytes(1);
        modemControl = register(4, "MCR").bytes(1).mask(0x1F).resetsTo(0x08).onWrite(this::updateInterrupt);
        register(5, "LSR").bytes(1).readOnly(this::lineStatus).monotonic();
        register(6, "MSR").bytes(1).readOnly(this::modemStatus);
        register(7, "SCR").bytes(1);
        input.connect(this::updateInterrupt, () -> enabled.has(IER_RECEIVED));
    }

    private InputQueue receiver() {
        return modemControl.has(MCR_LOOPBACK) || looped.size() > 0 ? looped : input;
    }

    private int data() {
        return lineControl.has(LCR_DIVISOR_ACCESS)
                ? divisor & 0xFF
                : Math.max(0, receiver().peek());
    }

    private void dataRead() {
        if (!lineControl.has(LCR_DIVISOR_ACCESS)) {
            receiver().take();
            updateInterrupt();
        }
    }

    private void writeData(int value) {
        if (lineControl.has(LCR_DIVISOR_ACCESS)) {
            divisor = (divisor & 0xFF00) | value;
            return;
        }
        if (!modemControl.has(MCR_LOOPBACK)) {
            output.accept(value);
        } else if (looped.size() < FIFO_BYTES) {
            looped.offer(new byte[] {(byte) value});
        }
        transmitterEmptyPending = true;
        updateInterrupt();
    }

    private int enables() {
        return lineControl.has(LCR_DIVISOR_ACCESS) ? divisor >> 8 : enabled.get();
    }

    private void writeEnables(int value) {
        if (lineControl.has(LCR_DIVISOR_ACCESS)) {
            divisor = (divisor & 0xFF) | value << 8;
            return;
        }
        // The transmitter is always empty, so enabling its interrupt raises it.
        transmitterEmptyPending |= (value & ~enabled.get() & IER_TRANSMITTER_EMPTY) != 0;
        enabled.set(value & 0x0F);
        updateInterrupt();
    }

    private int cause() {
        if (enabled.has(IER_RECEIVED) && receiver().size() > 0) {
            return IIR_RECEIVED;
        }
        return enabled.has(IER_TRANSMITTER_EMPTY) && transmitterEmptyPending ? IIR_TRANSMITTER_EMPTY : IIR_NONE;
    }

    private int identification() {
        return cause() | (fifoControl.has(FCR_ENABLE) ? IIR_FIFOS_ON : 0);
    }

    private void identificationRead() {
        transmitterEmptyPending &= cause() != IIR_TRANSMITTER_EMPTY;
        updateInterrupt();
    }

    private int lineStatus() {
        return LSR_TRANSMITTER_IDLE | (receiver().size() > 0 ? LSR_DATA_READY : 0);
    }

    /** In loopback, OUT2, OUT1, DTR and RTS come back as DCD, RI, DSR and CTS. */
    private int modemStatus() {
        int lines = modemControl.get();
        return modemControl.has(MCR_LOOPBACK)
                ? (lines & 0x0C) << 4 | (lines & 0x01) << 5 | (lines & 0x02) << 3
                : MSR_CONNECTED;
    }

    private void updateInterrupt() {
        interrupt.set(cause() != IIR_NONE);
    }

    @Override
    public void reset() {
        super.reset();
        looped.clear();
        divisor = RESET_DIVISOR;
        transmitterEmptyPending = false;
        updateInterrupt();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        looped.exchange(state);
        divisor = state.of(divisor);
        transmitterEmptyPending = state.of(transmitterEmptyPending);
    }
}
