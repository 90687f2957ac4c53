package hirtos.emu.riscv;

import hirtos.emu.core.Hex;
import java.util.List;

/** Fills in the {@code {placeholders}} of a row's assembly syntax, as GNU objdump does without aliases. */
final class Syntax {
    static final List<String> REGISTERS = List.of(
            "zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1", "a0", "a1", "a2", "a3", "a4", "a5", "a6",
            "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6");

    private Syntax() {}

    static String fill(String syntax, Operands f, int pc) {
        return syntax.replace("{rd}", REGISTERS.get(f.rd()))
                .replace("{rs1}", REGISTERS.get(f.rs1()))
                .replace("{rs2}", REGISTERS.get(f.rs2()))
                .replace("{imm}", Integer.toString(f.imm()))
                .replace("{hex}", Hex.of(f.imm()))
                .replace("{upper}", Hex.of(f.imm() >>> 12))
                .replace("{target}", Hex.of(pc + f.imm()))
                .replace("{csr}", Csr.nameOf(f.csr()))
                .replace("{ordering}", accesses(f.imm() >> 4) + ", " + accesses(f.imm()));
    }

    private static String accesses(int bits) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < 4; i++) {
            if ((bits & (8 >> i)) != 0) {
                letters.append("iorw".charAt(i));
            }
        }
        return letters.isEmpty() ? "0" : letters.toString();
    }
}
