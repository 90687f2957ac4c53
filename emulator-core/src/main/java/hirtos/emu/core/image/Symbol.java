package hirtos.emu.core.image;

/**
 * A name from the symbol table.
 *
 * @param address without the bit that marks Thumb code
 * @param size 0 for a label whose extent was not recorded
 * @param thumb whether it is a function whose value had that bit
 */
public record Symbol(String name, int address, int size, Kind kind, boolean global, boolean thumb) {
    /** What a symbol names. */
    public enum Kind {
        /** A function, or a label in a section of code. */
        CODE,
        DATA,
        /** A number that a link script defined. */
        ABSOLUTE
    }

    /** A variable's name in the source. GCC numbers those that are static in a function, and mangles C++'s. */
    public String variableName() {
        return name.replaceAll("^_ZL\\d+|\\.\\d+$", "");
    }
}
