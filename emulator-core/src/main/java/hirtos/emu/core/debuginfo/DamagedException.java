package hirtos.emu.core.debuginfo;

/** Debugging information that cannot be read on from here. It costs source lines, and never the run. */
final class DamagedException extends Exception {
    private static final long serialVersionUID = 1;

    DamagedException(String what) {
        super(what, null, false, false);
    }
}
