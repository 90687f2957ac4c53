package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.function.IntConsumer;

/**
 * UART0 or UART1. The transmit FIFO drains at the baud rate, but the host is shown each byte as it goes in, so nothing
 * is lost when the run ends.
 */
public final class Uart extends Block {
    public static final int FIFO = 0x00;
    public static final int CLKDIV = 0x14;
    public static final int STATUS = 0x1C;
    public static final int FIFO_BYTES = 128;

    private static final int RECEIVE_FULL = 1;
    private static final int TRANSMIT_EMPTY = 1 << 1;
    private static final int RECEIVE_TIMEOUT = 1 << 8;
    private static final int TRANSMIT_DONE = 1 << 14;

    // CONF0, CONF1, FSM_STATUS and ID.
    private static final int PARITY = 1 << 1;
    private static final int LOOPBACK = 1 << 14;
    private static final int RESET_RECEIVER = 1 << 17;
    private static final int RESET_TRANSMITTER = 1 << 18;
    private static final int THRESHOLD = 0x1FF;
    private static final int TIMEOUT_ENABLE = 1 << 21;
    private static final int SENDING = 0x20;
    private static final int SYNCHRONIZE = 1 << 31;

    /** 347 and 4 sixteenths of the crystal's cycles make a bit at 115,200 baud. */
    private static final int CONSOLE_DIVISOR = (4 << 20) | 347;

    private static final int SOURCE_DIVISOR = 0xFF << 12;

    private final IntConsumer output;
    private final InputQueue input;
    private final InputQueue looped = new InputQueue();
    private final InterruptLine line;
    private final Flags flags = new Flags(this);
    private final Register divisor = setting("CLKDIV");
    private final Register source = setting("CLK_CONF");
    private final Register format = setting("CONF0");
    private final Register thresholds = setting("CONF1");
    private final EventQueue.Event change = events.event(this::refresh);
    private long byteTime;
    private long idleAt;
    private boolean sending;

    public Uart(int index, Wiring wiring, InterruptMatrix matrix, IntConsumer output, InputQueue input) {
        super("uart" + index, "uart", wiring);
        this.output = output;
        this.input = input;
        this.line = matrix.source(InterruptMatrix.UART0 + index);
        setting("FIFO")
                .reads(() -> Math.max(0, receiver().peek()))
                .onRead(this::take)
                .writes(this::send);
        Register status = named("STATUS");
        status.reads(() -> status.get() | received() | (queued() << 16)).monotonic();
        named("FSM_STATUS").reads(() -> queued() > 0 ? SENDING : 0).monotonic();
        named("ID").mask(~SYNCHRONIZE);
    }

    /** 115,200 baud from the crystal, as the mask ROM leaves it. */
    public void setUpConsole() {
        divisor.set(CONSOLE_DIVISOR);
        source.clearBits(SOURCE_DIVISOR);
        refresh();
    }

    /** Whether a byte of input would interrupt. */
    public boolean awaitsInput() {
        return flags.isEnabled(RECEIVE_FULL | RECEIVE_TIMEOUT);
    }

    private InputQueue receiver() {
        return format.has(LOOPBACK) || looped.size() > 0 ? looped : input;
    }

    private int received() {
        return Math.min(receiver().size(), FIFO_BYTES);
    }

    private void take() {
        receiver().take();
        refresh();
    }

    private int queued() {
        long left = idleAt - events.now();
        return left <= 0 ? 0 : (int) ((left + byteTime - 1) / byteTime);
    }

    private void send(int value) {
        if (queued() >= FIFO_BYTES) {
            notModelled("losing what is written to a full FIFO");
        } else {
            idleAt = Math.max(idleAt, events.now()) + byteTime;
        }
        if (byteTime == 0) {
            notModelled("holding bytes back while its clock is off");
        }
        sending = true;
        if (!format.has(LOOPBACK)) {
            output.accept(value);
        } else if (looped.size() < FIFO_BYTES) {
            looped.offer(new byte[] {(byte) value});
        }
    }

    /** A start bit, the data, any parity, and one, one and a half or two stop bits. */
    private long frameTime() {
        long hertz = switch ((source.get() >> 20) & 3) {
            case 1 -> apb();
            case 2 -> gated(FAST_RC_HERTZ);
            case 3 -> gated(CRYSTAL_HERTZ);
            default -> 0;
        };
        int halfBits =
                (2 * (6 + ((format.get() >> 2) & 3) + (format.has(PARITY) ? 1 : 0))) + ((format.get() >> 4) & 3) + 1;
        long sixteenths = (16L * (divisor.get() & 0xFFF)) + (divisor.get() >> 20);
        int prescale = ((source.get() & SOURCE_DIVISOR) >> 12) + 1;
        return hertz == 0 ? 0 : Math.max(1, halfBits * sixteenths * prescale * (Time.SECOND / hertz) / 32);
    }

    @Override
    public void refresh() {
        long time = frameTime();
        if (time != byteTime || format.has(RESET_TRANSMITTER)) {
            idleAt = events.now() + (format.has(RESET_TRANSMITTER) ? 0 : queued() * time);
            byteTime = time;
        }
        if (format.has(RESET_RECEIVER)) {
            looped.clear();
        }
        int queued = queued();
        int lowWater = Math.max(1, (thresholds.get() >> 9) & THRESHOLD);
        flags.raise((queued < lowWater ? TRANSMIT_EMPTY : 0)
                | (sending && queued == 0 ? TRANSMIT_DONE : 0)
                | (received() >= Math.max(1, thresholds.get() & THRESHOLD) ? RECEIVE_FULL : 0)
                | (received() > 0 && thresholds.has(TIMEOUT_ENABLE) ? RECEIVE_TIMEOUT : 0));
        sending = queued > 0;
        change.at(queued == 0 ? Time.NEVER : idleAt - (queued < lowWater ? 0 : (lowWater - 1) * byteTime));
        line.set(flags.active(-1));
    }

    @Override
    void clear() {
        looped.clear();
        idleAt = 0;
        sending = false;
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        looped.exchange(state);
        byteTime = state.of(byteTime);
        idleAt = state.of(idleAt);
        sending = state.of(sending);
    }
}
