package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.state.State;
import hirtos.emu.kernel.port.InterruptDriver;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Clic;
import hirtos.emu.riscv.ClicHart;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.virt.VirtBoard;

/** A hart's CLIC on {@code rv32-virt}. Our priorities are its levels, and a line's number is that of its input. */
final class ClicDriver implements InterruptDriver {
    private static final int TIMER = Cause.TIMER_INTERRUPT.number();
    private static final int FIRST_LOCAL = 16;

    /** Software interrupts count down from here, since of two inputs at one level the higher goes first. */
    private static final int LAST_INPUT = Clic.INPUTS - 1;

    private final ClicHart hart;
    private final Clic clic;

    /** A bit for each input that is enabled unless it is masked. */
    private long routed;

    private int mask;

    ClicDriver(ClicHart hart) {
        this.hart = hart;
        this.clic = hart.clic();
        clic.reportAsEnabled(() -> routed);
    }

    @Override
    public boolean hasLine(int line) {
        return line >= FIRST_LOCAL && line <= LAST_INPUT - SOFTWARE_INTERRUPTS;
    }

    @Override
    public boolean isShared(int line) {
        return line == VirtBoard.UART_INPUT;
    }

    @Override
    public void start() {
        clic.setLevelBits(Byte.SIZE);
        route(FIRST_LINE + TIMER, TICK_PRIORITY);
        mask(0);
        hart.enterClicMode();
    }

    @Override
    public void route(int interrupt, int priority) {
        int input = inputOf(interrupt);
        routed = priority == DISABLED ? routed & ~(1L << input) : routed | (1L << input);
        clic.setControl(input, priority);
        clic.setEnabled(input, priority > mask);
    }

    @Override
    public void raise(int interrupt) {
        clic.setAttributes(inputOf(interrupt), Clic.EDGE);
        clic.setPending(inputOf(interrupt), true);
    }

    /** The threshold does not bind user mode, where the heap's lock also masks, so the inputs are disabled as well. */
    @Override
    public void mask(int priority) {
        mask = priority;
        hart.setThreshold(priority);
        for (long left = routed; left != 0; left &= left - 1) {
            int input = Long.numberOfTrailingZeros(left);
            clic.setEnabled(input, clic.levelOf(input) > priority);
        }
    }

    @Override
    public int acknowledge() {
        int input = clic.highest();
        if (input == TIMER) {
            return TICK;
        } else if (input == Hart.NO_INTERRUPT) {
            return NOTHING;
        }
        clic.setPending(input, false);
        return LAST_INPUT - input < SOFTWARE_INTERRUPTS ? LAST_INPUT - input : FIRST_LINE + input;
    }

    /** The CLIC has no notion of an active interrupt: only the mask keeps a handler from interrupting itself. */
    @Override
    public void finish(int interrupt) {}

    private static int inputOf(int interrupt) {
        return interrupt < FIRST_LINE ? LAST_INPUT - interrupt : interrupt - FIRST_LINE;
    }

    @Override
    public void exchange(State state) {
        routed = state.of(routed);
        mask = state.of(mask);
    }
}
