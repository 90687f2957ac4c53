package hirtos.emu.arm.conformance;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares our text for random instructions with LLVM's, and what each of us calls no instruction at all. */
final class DisassemblyCheck {
    private static final int BATCH = 20_000;

    private DisassemblyCheck() {}

    static Findings run(long seed, String rows, int strayPercent, long cases) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Specimens specimens = new Specimens(random, rows, strayPercent);
        Findings findings = new Findings(specimens.rows());
        for (long left = cases; left > 0; left -= BATCH) {
            Map<Boolean, List<Specimen>> bySet = Stream.generate(() -> specimens.next(Trial.address(random)))
                    .filter(Llvm::canTake)
                    .limit(Math.min(left, BATCH))
                    .collect(Collectors.partitioningBy(Specimen::isThumb));
            for (boolean thumb : List.of(false, true)) {
                Iterator<String> texts =
                        Llvm.disassemble(bySet.get(thumb), thumb).iterator();
                bySet.get(thumb).forEach(specimen -> compare(specimen, texts.next(), findings));
            }
        }
        return findings;
    }

    private static void compare(Specimen specimen, String theirs, Findings findings) {
        String ours = specimen.insn().text().orElse("");
        if (ours.equals(theirs) || Spelling.plain(ours, specimen).equals(Spelling.plain(theirs, specimen))) {
            findings.agree(specimen, !specimen.isUndefined());
        } else {
            LlvmDifferences.of(specimen, theirs)
                    .ifPresentOrElse(
                            reason -> findings.excuse(specimen, reason),
                            () -> findings.disagree(specimen.kind(), () -> specimen + "  |  LLVM: " + theirs));
        }
    }
}
