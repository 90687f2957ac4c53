package hirtos.emu.kernel;

import java.util.List;

/** The firmware cannot go on. The port turns this into the report that ends the run. */
public abstract sealed class KernelFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    private KernelFault(String message) {
        super(message, null, false, false);
    }

    /** The running code broke a precondition of the call that it made. Nothing has been changed. */
    public static final class BrokenContract extends KernelFault {
        private static final long serialVersionUID = 1;

        BrokenContract(String rule) {
            super(rule);
        }
    }

    /** The running code's stack pointer is outside its stack. Nothing has been changed. */
    public static final class StrayStackPointer extends KernelFault {
        private static final long serialVersionUID = 1;

        StrayStackPointer() {
            super("the stack pointer has left its stack");
        }
    }

    /** The kernel itself is at fault: an operation has left a safety property false. */
    public static final class BrokenProperty extends KernelFault {
        private static final long serialVersionUID = 1;

        BrokenProperty(Property property) {
            super("property " + property.number + " does not hold: " + property.sentence);
        }
    }

    /** Threads wait for each other's mutexes, none of them with a time-out. */
    public static final class Deadlock extends KernelFault {
        private static final long serialVersionUID = 1;

        private final transient List<ThreadStatus> cycle;

        Deadlock(List<ThreadStatus> cycle) {
            super("deadlock");
            this.cycle = List.copyOf(cycle);
        }

        /** Starts with the thread whose wait closed the cycle. */
        public List<ThreadStatus> cycle() {
            return cycle;
        }
    }
}
