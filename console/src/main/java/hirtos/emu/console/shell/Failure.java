package hirtos.emu.console.shell;

/** The guest did not do what a command demanded. It fails a script. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Failure(String message) {
        super(message);
    }
}
