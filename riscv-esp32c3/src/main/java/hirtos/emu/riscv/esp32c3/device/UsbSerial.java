package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.function.IntConsumer;

/** The serial half of USB-Serial-JTAG, plugged into a host that takes every byte at once. */
public final class UsbSerial extends Block {
    private static final int START_OF_FRAME = 1 << 1;
    private static final int RECEIVED = 1 << 2;
    private static final int SENT = 1 << 3;
    private static final int HOST_ASKED = 1 << 8;
    private static final int ROOM = 1 << 1;
    private static final int DATA_WAITING = 1 << 2;

    private final InputQueue input;
    private final InterruptLine line;
    private final Flags flags = new Flags(this);
    private final EventQueue.Event nextFrame = events.event(this::refresh);
    private long lastFrame;

    public UsbSerial(Wiring wiring, InterruptMatrix matrix, IntConsumer output, InputQueue input) {
        super("usb", "usb", wiring);
        this.input = input;
        this.line = matrix.source(InterruptMatrix.USB);
        named("EP1").reads(() -> Math.max(0, input.peek())).onRead(input::take).writes(output);
        trigger("EP1_CONF", 1, () -> flags.raise(SENT | HOST_ASKED))
                .reads(() -> ROOM | (input.size() > 0 ? DATA_WAITING : 0))
                .monotonic()
                .onWrite(this::refresh);
        named("FRAM_NUM").reads(() -> (int) frame() & 0x7FF);
        // Frames are events only while they interrupt, so that an idle chip stays idle.
        Register raw = named("INT_RAW");
        raw.reads(() -> raw.get() | (frame() == lastFrame ? 0 : START_OF_FRAME));
        named("INT_CLR").writes(bits -> {
            refresh();
            flags.clear(bits);
        });
    }

    /** Whether a byte of input would interrupt. */
    public boolean awaitsInput() {
        return flags.isEnabled(RECEIVED);
    }

    private long frame() {
        return events.now() / Time.MILLISECOND;
    }

    @Override
    public void refresh() {
        flags.raise((frame() == lastFrame ? 0 : START_OF_FRAME) | (input.size() > 0 ? RECEIVED : 0));
        lastFrame = frame();
        nextFrame.at(flags.isEnabled(START_OF_FRAME) ? (lastFrame + 1) * Time.MILLISECOND : Time.NEVER);
        line.set(flags.active(-1));
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        lastFrame = state.of(lastFrame);
    }
}
