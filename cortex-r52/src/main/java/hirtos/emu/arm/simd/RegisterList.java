package hirtos.emu.arm.simd;

import java.util.List;
import java.util.StringJoiner;

/** Registers in braces, for disassembly. {@code suffix} follows each. */
record RegisterList(List<Vector> registers, String suffix) {
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        for (Vector register : registers) {
            text.add(register + suffix);
        }
        return text.toString();
    }
}
