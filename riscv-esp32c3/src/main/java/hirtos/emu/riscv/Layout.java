package hirtos.emu.riscv;

import hirtos.emu.core.decode.Encoding;
import java.util.ArrayList;
import java.util.List;

/**
 * An encoding in the words of the RISC-V manual, such as {@code imm[12|10:5] rs2 rs1 000 imm[4:1|11] 1100011}. A prime
 * marks a three-bit register, {@code rd/rs1} is one field for both, {@code rd=1} is an operand that takes no bits, and
 * {@code nz} before a field reserves its value zero. Other tokens are as in {@link Encoding}.
 */
final class Layout {
    private static final String REGISTERS = "dst";

    final Encoding encoding;

    private final char[] fieldOf = REGISTERS.toCharArray();
    private final int[] registerBase = new int[3];
    private final List<Integer> immediateBits = new ArrayList<>();
    private boolean signed;
    private char nonZeroField;

    Layout(String tokens) {
        StringBuilder pattern = new StringBuilder();
        for (String token : tokens.split(" ", -1)) {
            boolean nonZero = token.startsWith("nz");
            String bits = bitsOf(nonZero ? token.substring(2) : token);
            nonZeroField = nonZero ? bits.charAt(0) : nonZeroField;
            pattern.append(bits);
        }
        encoding = new Encoding(pattern.toString());
    }

    boolean isReserved(int word) {
        return nonZeroField != 0 && encoding.field(nonZeroField, word) == 0;
    }

    Operands operands(int word) {
        int scrambled = encoding.field('i', word);
        int immediate = 0;
        int top = 0;
        for (int i = 0; i < immediateBits.size(); i++) {
            immediate |= (scrambled >>> (immediateBits.size() - 1 - i) & 1) << immediateBits.get(i);
            top = Math.max(top, immediateBits.get(i));
        }
        int spare = signed ? 31 - top : 0;
        return new Operands(
                register(0, word),
                register(1, word),
                register(2, word),
                immediate << spare >> spare,
                encoding.field('c', word));
    }

    private int register(int operand, int word) {
        return registerBase[operand] + encoding.field(fieldOf[operand], word);
    }

    private String bitsOf(String token) {
        if (token.endsWith("]")) {
            return immediate(token);
        }
        if (!token.startsWith("r")) {
            return token.equals("csr") ? "c".repeat(12) : token;
        }
        int operand = token.startsWith("rd") ? 0 : token.charAt(2) - '0';
        if (token.contains("=")) {
            registerBase[operand] = Integer.parseInt(token.substring(token.indexOf('=') + 1));
            return "";
        }
        boolean prime = token.endsWith("'");
        registerBase[operand] = prime ? 8 : 0;
        if (token.contains("/")) {
            fieldOf[1] = fieldOf[0];
            registerBase[1] = registerBase[0];
        }
        return String.valueOf(fieldOf[operand]).repeat(prime ? 3 : 5);
    }

    private String immediate(String token) {
        signed = token.startsWith("imm");
        int before = immediateBits.size();
        for (String run :
                token.substring(token.indexOf('[') + 1, token.length() - 1).split("\\|", -1)) {
            int colon = run.indexOf(':');
            int low = Integer.parseInt(run.substring(colon + 1));
            for (int bit = colon < 0 ? low : Integer.parseInt(run.substring(0, colon)); bit >= low; bit--) {
                immediateBits.add(bit);
            }
        }
        return "i".repeat(immediateBits.size() - before);
    }
}
