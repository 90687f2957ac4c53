package hirtos.emu.console.shell;

/** Why {@link Target#run} returned. */
public enum Stop {
    /** What the command waited for has happened. */
    DONE,
    /** The time that the command allowed has passed. */
    ELAPSED,
    /** The user pressed Ctrl-C. */
    INTERRUPTED,
    /** The debugger halted the machine. */
    HALTED,
    /** The guest has exited, faulted, run out of time, or fallen asleep with nothing due. */
    ENDED
}
