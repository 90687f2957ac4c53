package hirtos.emu.arm.conformance;

import hirtos.emu.arm.board.Mps3Board;
import java.io.IOException;

/** The long runs, which the script {@code conformance} starts. */
public final class Conformance {
    private Conformance() {}

    public static void main(String[] arguments) throws IOException {
        long cases = Long.getLong("cases", arguments[0].equals("system") ? 200_000 : 10_000_000);
        long seed = Long.getLong("seed", 1);
        String rows = System.getProperty("rows", "");
        int strays = Integer.getInteger("strays", rows.isEmpty() ? 10 : 0);
        Findings findings = switch (arguments[0]) {
            case "execution" -> new InstructionFuzzer(seed, rows, strays).run(cases);
            case "system" -> new SystemFuzzer(seed, Mps3Board.NAME.equals(System.getProperty("board"))).run(cases);
            default -> DisassemblyCheck.run(seed, rows, strays, cases);
        };
        System.out.println(findings);
        System.exit(findings.disagreements().isEmpty() && findings.missedRows().isEmpty() ? 0 : 1);
    }
}
