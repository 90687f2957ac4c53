package hirtos.emu.core.debuginfo;

/**
 * A place in the firmware's source.
 *
 * @param file as the compiler named it, so a relative path starts from the folder that it ran in
 */
public record SourceLine(String file, int line) {
    @Override
    public String toString() {
        return file + ":" + line;
    }
}
