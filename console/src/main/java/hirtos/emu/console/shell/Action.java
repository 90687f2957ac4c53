package hirtos.emu.console.shell;

/** A line that has been checked. It throws {@link Failure} if the guest disappoints, or BadInputException. */
@FunctionalInterface
public interface Action {
    void perform(Session session);
}
