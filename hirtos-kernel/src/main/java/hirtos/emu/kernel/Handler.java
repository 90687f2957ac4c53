package hirtos.emu.kernel;

import hirtos.emu.core.state.State;

/** One run of an interrupt's handler, of the tick hook, or of the fault handler. */
final class Handler extends Activity {
    /** In place of an interrupt's number. */
    static final int FAULT = -1;

    static final int TICK_HOOK = -2;

    int interrupt;
    int priority;

    /** Where its frames begin, on the interrupt stack. */
    int stackPointer;

    /** A handler that runs inside {@code depth} others. */
    Handler(int depth) {
        super(Port.MAIN - 1 - depth);
    }

    @Override
    boolean isInterruptContext() {
        return true;
    }

    @Override
    int mask() {
        return Math.max(priority, super.mask());
    }

    @Override
    ThreadStatus status() {
        return new ThreadStatus(id, toString(), toString(), "is running", /* inCall= */ false);
    }

    @Override
    String describe() {
        return this + " is running";
    }

    @Override
    public String toString() {
        return switch (interrupt) {
            case FAULT -> "the fault handler";
            case TICK_HOOK -> "the tick hook";
            default -> "the handler of " + InterruptPort.nameOf(interrupt);
        };
    }

    @Override
    void exchange(State state) {
        super.exchange(state);
        interrupt = state.of(interrupt);
        priority = state.of(priority);
        stackPointer = state.of(stackPointer);
    }
}
