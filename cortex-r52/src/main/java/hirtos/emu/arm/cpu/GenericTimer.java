package hirtos.emu.arm.cpu;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.List;

/** A core's physical, virtual and Hyp timers, and its two event streams. Nothing ticks: all is worked out from the count. */
final class GenericTimer implements Stateful {
    private static final int ENABLE = 1;
    private static final int IMASK = 1 << 1;
    private static final int ISTATUS = 1 << 2;
    private static final int EVNTEN = 1 << 2;
    private static final int EVNTDIR = 1 << 3;

    private final R52 core;
    private final SystemCounter counter;
    private final Timer physical;
    private final Timer virtual;
    private final Timer hyp;
    private final List<Timer> timers;

    /** The count up to which the streams' events have been noticed, and whether one of those is yet to be used. */
    private long streamMark;

    private boolean streamed;

    GenericTimer(R52 core, SystemCounter counter, EventQueue events, InterruptController controller) {
        this.core = core;
        this.counter = counter;
        this.physical = new Timer(events, controller.privateLine(30));
        this.virtual = new Timer(events, controller.privateLine(27));
        this.hyp = new Timer(events, controller.privateLine(26));
        this.timers = List.of(physical, virtual, hyp);
    }

    void reset() {
        for (Timer timer : timers) {
            timer.control = 0;
            timer.compare = 0;
            timer.offset = 0;
        }
        streamed = false;
        counterChanged();
    }

    void counterChanged() {
        streamMark = counter.count();
        for (Timer timer : timers) {
            timer.update();
        }
    }

    long read(SysReg register) {
        Timer timer = timerOf(register);
        return switch (register) {
            case CNTPCT, CNTVCT -> timer.count();
            case CNTVOFF -> timer.offset;
            case CNTP_CVAL, CNTV_CVAL, CNTHP_CVAL -> timer.compare;
            case CNTP_TVAL, CNTV_TVAL, CNTHP_TVAL -> timer.compare - timer.count();
            default -> timer.control | ((timer.control & ENABLE) != 0 && timer.isMet() ? ISTATUS : 0);
        };
    }

    /** A count that is soon to wrap could meet a timer's condition twice. */
    boolean isMonotonic(SysReg register) {
        return timerOf(register).count() >= 0;
    }

    void write(SysReg register, long value) {
        Timer timer = timerOf(register);
        switch (register) {
            case CNTVOFF -> {
                latchStreamEvent();
                timer.offset = value;
            }
            case CNTP_CVAL, CNTV_CVAL, CNTHP_CVAL -> timer.compare = value;
            case CNTP_TVAL, CNTV_TVAL, CNTHP_TVAL -> timer.compare = timer.count() + (int) value;
            case CNTP_CTL, CNTV_CTL, CNTHP_CTL -> timer.control = (int) value & (ENABLE | IMASK);
            default -> {}
        }
        timer.update();
    }

    /** Whether a stream has had an event since this was last asked. */
    boolean takeStreamEvent() {
        latchStreamEvent();
        boolean had = streamed;
        streamed = false;
        return had;
    }

    /** Notices the streams' events so far, as must be done before their settings change. */
    void latchStreamEvent() {
        long count = counter.count();
        streamed |= count - streamMark >= streamGap();
        streamMark = count;
    }

    long nextStreamEvent() {
        long gap = streamGap();
        return gap == Long.MAX_VALUE ? Time.NEVER : counter.timeAfter(Math.max(0, streamMark + gap - counter.count()));
    }

    private long streamGap() {
        return Math.min(
                ticksToEdge(core.system().get(SysReg.CNTHCTL), streamMark),
                ticksToEdge(core.system().get(SysReg.CNTKCTL), streamMark - virtual.offset));
    }

    /** How long after {@code count} the chosen bit of the count next changes in the chosen direction. */
    private static long ticksToEdge(int control, long count) {
        long bit = 1L << (control >> 4 & 15);
        long edge = (control & EVNTDIR) == 0 ? bit : 0;
        return (control & EVNTEN) == 0 ? Long.MAX_VALUE : ((edge - count - 1) & (2 * bit - 1)) + 1;
    }

    private Timer timerOf(SysReg register) {
        return switch (register) {
            case CNTVCT, CNTVOFF, CNTV_CVAL, CNTV_TVAL, CNTV_CTL -> virtual;
            case CNTHP_CVAL, CNTHP_TVAL, CNTHP_CTL -> hyp;
            default -> physical;
        };
    }

    @Override
    public void exchange(State state) {
        for (Timer timer : timers) {
            timer.control = state.of(timer.control);
            timer.compare = state.of(timer.compare);
            timer.offset = state.of(timer.offset);
        }
        streamMark = state.of(streamMark);
        streamed = state.of(streamed);
    }

    private final class Timer {
        private final EventQueue.Event event;
        private final InterruptLine line;
        private int control;
        private long compare;
        private long offset;

        Timer(EventQueue events, InterruptLine line) {
            this.event = events.event(this::update);
            this.line = line;
        }

        long count() {
            return counter.count() - offset;
        }

        boolean isMet() {
            return Long.compareUnsigned(count(), compare) >= 0;
        }

        /** A condition that is met holds until the count wraps, which a large offset can bring near. */
        void update() {
            boolean met = isMet();
            boolean changes = control == ENABLE && compare != 0;
            event.at(changes ? counter.timeAfter((met ? 0 : compare) - count()) : Time.NEVER);
            line.set(control == ENABLE && met);
        }
    }
}
