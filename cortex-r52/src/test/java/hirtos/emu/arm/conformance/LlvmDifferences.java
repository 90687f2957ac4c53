package hirtos.emu.arm.conformance;

import java.util.Optional;

/** Where LLVM's disassembler departs from the architecture, each case with its reason. */
final class LlvmDifferences {
    private LlvmDifferences() {}

    static Optional<String> of(Specimen specimen, String theirs) {
        String ours = specimen.text();
        if (ours.startsWith("nop") && theirs.isEmpty()) {
            return Optional.of("LLVM does not know the reserved memory hints, which are NOPs");
        } else if (specimen.isUndefined() && theirs.matches("(ldc|stc)(l\\w\\w|l)? .*|(ldc|stc)\\w* p14, c(?!5,).*")) {
            return Optional.of("LLVM allows LDC and STC of registers that Armv8 does not have");
        } else if (specimen.it() != 0 && specimen.word() < 0x40 && theirs.startsWith("movs")) {
            return Optional.of("LLVM ignores an IT block around the 16-bit MOVS");
        }
        return Optional.empty();
    }
}
