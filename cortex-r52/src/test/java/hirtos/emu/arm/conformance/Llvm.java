package hirtos.emu.arm.conformance;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** LLVM's disassembler, for a Cortex-R52. */
final class Llvm {
    /** Each specimen is followed by enough NOPs to end any IT block, and then by a UDF with this number. */
    private static final int MARK = 0xABCD;

    private static final int NOPS = 4;

    private Llvm() {}

    static boolean isInstalled() {
        return Tools.succeeds("llvm-mc", "--version");
    }

    static boolean canTake(Specimen specimen) {
        return !specimen.text().equals("udf #" + MARK);
    }

    /** The text of each specimen, which is empty if LLVM knows no such instruction. All are of one instruction set. */
    static List<String> disassemble(List<Specimen> specimens, boolean thumb) throws IOException {
        Path input = Files.createTempFile("specimens", ".txt");
        try {
            Files.write(input, specimens.stream().map(Llvm::framed).toList());
            Process process = new ProcessBuilder(
                            "llvm-mc",
                            "--disassemble",
                            "-mcpu=cortex-r52",
                            "-triple=" + (thumb ? "thumbv8r" : "armv8r"))
                    .redirectInput(input.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            List<String> texts = new ArrayList<>();
            List<String> frame = new ArrayList<>();
            try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
                for (String line : output.lines().map(String::strip).toList()) {
                    if (line.startsWith("udf") && line.endsWith("#" + MARK)) {
                        int first = specimens.get(texts.size()).it() == 0 ? 0 : 1;
                        texts.add(String.join("; ", frame.subList(first, frame.size() - (thumb ? NOPS : 0))));
                        frame.clear();
                    } else if (!line.startsWith(".text")) {
                        frame.add(line.replace('\t', ' '));
                    }
                }
            }
            if (texts.size() != specimens.size()) {
                throw new IOException("llvm-mc stopped at or after " + specimens.get(texts.size()));
            }
            return texts;
        } finally {
            Files.delete(input);
        }
    }

    private static String framed(Specimen specimen) {
        String own = bytes(specimen.inMemory(), specimen.length());
        if (!specimen.isThumb()) {
            return own + bytes(0xE7F0_00F0 | (MARK >> 4) << 8 | (MARK & 15), 4);
        }
        String it = specimen.it() == 0 ? "" : bytes(0xBF08 | (specimen.it() & 0xF0), 2);
        return it + own + bytes(0xBF00, 2).repeat(NOPS) + bytes(0xA000_F7F0 | (MARK & 0xFFF) << 16 | MARK >> 12, 4);
    }

    /** Brackets make LLVM skip the whole of what it cannot decode. */
    private static String bytes(int value, int count) {
        StringJoiner text = new StringJoiner(" ", "[", "] ");
        for (int i = 0; i < count; i++) {
            text.add(Integer.toString(value >>> 8 * i & 0xFF));
        }
        return text.toString();
    }
}
