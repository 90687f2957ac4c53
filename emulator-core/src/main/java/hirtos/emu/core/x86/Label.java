package hirtos.emu.core.x86;

/** A place in machine code, which jumps may name before it is known. */
public final class Label {
    static final int UNKNOWN = -1;

    int position = UNKNOWN;

    /** Where the latest distance to it is still to be written. Until then, that holds the place of the one before. */
    int latestUse = UNKNOWN;

    public static Label at(int position) {
        Label label = new Label();
        label.position = position;
        return label;
    }

    public int position() {
        return position;
    }
}
