package hirtos.emu.riscv.virt;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Hart;
import java.util.ArrayList;
import java.util.List;

/** The core-local interruptor: a software interrupt and a timer comparator for each hart, and one 10 MHz counter. */
public final class Clint extends Device {
    public static final int MSIP = 0x0000;
    public static final int MTIMECMP = 0x4000;
    public static final int MTIME = 0xBFF8;
    public static final long HERTZ = 10_000_000;

    private final Clock clock = new Clock(HERTZ);
    private final EventQueue events;
    private final List<Runnable> updates = new ArrayList<>();
    private long offset;

    Clint(Warnings warnings, EventQueue events, List<Hart> harts) {
        super("clint", warnings);
        this.events = events;
        for (Hart hart : harts) {
            InterruptLine software = hart.line(Cause.SOFTWARE_INTERRUPT);
            Register msip = register(MSIP + 4 * hart.id(), "msip" + hart.id()).mask(1);
            Runnable updateSoftware = () -> software.set(msip.has(1));
            msip.onWrite(updateSoftware);
            updates.add(updateSoftware);
            updates.add(new Comparator(hart)::update);
            hart.csrs().connectTime(this::mtime);
        }
        register(MTIME, "mtime")
                .reads(() -> (int) mtime())
                .monotonic()
                .writes(low -> setTime((int) (mtime() >> 32), low));
        register(MTIME + 4, "mtimeh")
                .reads(() -> (int) (mtime() >> 32))
                .monotonic()
                .writes(high -> setTime(high, (int) mtime()));
    }

    private long mtime() {
        return offset + clock.ticksAt(events.now());
    }

    private void setTime(int high, int low) {
        offset += join(high, low) - mtime();
        updates.forEach(Runnable::run);
    }

    private static long join(int high, int low) {
        return (long) high << 32 | Integer.toUnsignedLong(low);
    }

    @Override
    public void reset() {
        super.reset();
        setTime(0, 0);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        offset = state.of(offset);
    }

    /** One hart's timer, whose interrupt is pending while {@code mtime >= mtimecmp}. */
    private final class Comparator {
        private final InterruptLine line;
        private final Register low;
        private final Register high;
        private final EventQueue.Event change = events.event(this::update);

        Comparator(Hart hart) {
            line = hart.line(Cause.TIMER_INTERRUPT);
            low = register(MTIMECMP + 8 * hart.id(), "mtimecmp" + hart.id()).onWrite(this::update);
            high = register(MTIMECMP + 8 * hart.id() + 4, "mtimecmph" + hart.id())
                    .onWrite(this::update);
        }

        void update() {
            long compare = join(high.get(), low.get());
            long now = mtime();
            boolean due = Long.compareUnsigned(now, compare) >= 0;
            line.set(due);
            // Once due, it stays so until the counter wraps round.
            long ticksLeft = (due ? 0 : compare) - now;
            change.at(ticksLeft <= 0 ? Time.NEVER : clock.timeOf(now - offset + ticksLeft));
        }
    }
}
