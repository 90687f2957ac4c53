package hirtos.emu.kernel.port;

import hirtos.emu.core.state.Stateful;
import hirtos.emu.kernel.InterruptPort;

/** One core's driver for its board's interrupt controller. What it remembers is saved with the port. */
public interface InterruptDriver extends InterruptPort, Stateful {
    /** From {@link #acknowledge}: the timer's alarm, which needs no {@link #finish}. */
    int TICK = -1;

    /** From {@link #acknowledge}: whatever interrupted the core has gone away. */
    int NOTHING = -2;

    /** Lets the tick, and the interrupts that have been routed, through to the core. */
    void start();

    /** Takes the most urgent interrupt that is pending and not masked. */
    int acknowledge();
}
