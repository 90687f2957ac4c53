package hirtos.emu.arm.conformance;

import java.io.IOException;

/** The long runs, which the script {@code conformance} starts. */
public final class Conformance {
    private Conformance() {}

    public static void main(String[] arguments) throws IOException {
        long cases = Long.getLong("cases", 10_000_000);
        long seed = Long.getLong("seed", 1);
        String rows = System.getProperty("rows", "");
        int strays = Integer.getInteger("strays", rows.isEmpty() ? 10 : 0);
        Findings findings = arguments[0].equals("execution")
                ? new InstructionFuzzer(seed, rows, strays).run(cases)
                : DisassemblyCheck.run(seed, rows, strays, cases);
        System.out.println(findings);
        System.exit(findings.disagreements().isEmpty() && findings.missedRows().isEmpty() ? 0 : 1);
    }
}
