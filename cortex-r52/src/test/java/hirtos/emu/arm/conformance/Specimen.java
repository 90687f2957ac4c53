package hirtos.emu.arm.conformance;

import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Row;
import java.util.HexFormat;

/**
 * An instruction to try, and what our tables make of it.
 *
 * @param word in T32, the first halfword of two is the high one
 * @param pc with bit 0 set for T32
 */
record Specimen(int word, int length, int pc, int it, Insn insn, String text) {

    boolean isThumb() {
        return (pc & 1) != 0;
    }

    boolean isUndefined() {
        return insn.standing() == Insn.Standing.UNDEFINED;
    }

    /** The word as a little-endian load would see it. */
    int inMemory() {
        return isThumb() && length == 4 ? Integer.rotateLeft(word, 16) : word;
    }

    /** What reports group it under: its row, or else its first bits. */
    String kind() {
        return insn.row().syntax().isEmpty() ? "no row: " + toString().substring(0, 7) : nameOf(insn.row());
    }

    static String nameOf(Row row) {
        return row.set() + " " + row.encoding() + " " + row.syntax();
    }

    @Override
    public String toString() {
        String digits = HexFormat.of().toHexDigits(word).substring(8 - 2 * length);
        return (isThumb() ? "T32 " : "A32 ") + digits + (it == 0 ? "" : " it=" + Integer.toHexString(it)) + "  "
                + text();
    }
}
