package hirtos.emu.core.debuginfo;

/**
 * A place in the firmware's source.
 *
 * @param file joined with the folder that the compiler ran in, so it is relative only if the build remapped that
 */
public record SourceLine(String file, int line) {
    @Override
    public String toString() {
        return file + ":" + line;
    }
}
