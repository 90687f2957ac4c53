package hirtos.emu.core;

/** Hexadecimal text for messages and disassembly. */
public final class Hex {
    private Hex() {}

    /** All eight digits, as in {@code 0x0000beef}. */
    public static String word(int value) {
        String digits = Integer.toHexString(value);
        return "0x" + "0".repeat(8 - digits.length()) + digits;
    }

    /** No leading zeros, as in {@code 0xbeef}. */
    public static String of(int value) {
        return "0x" + Integer.toHexString(value);
    }
}
