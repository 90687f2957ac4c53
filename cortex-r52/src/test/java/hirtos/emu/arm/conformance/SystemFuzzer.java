package hirtos.emu.arm.conformance;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Runs random instructions at every exception level, here and on QEMU, and compares the exceptions that they take. */
final class SystemFuzzer {
    private static final int BATCH = 10_000;

    private final boolean isR52;
    private final SystemCases cases;
    private final Findings findings;

    SystemFuzzer(long seed, boolean isR52) {
        this.isR52 = isR52;
        cases = new SystemCases(new SplittableRandom(seed), isR52);
        findings = new Findings(cases.rows());
    }

    Findings run(long count) throws IOException {
        SystemRun run = new SystemRun(isR52);
        for (long done = 0; done < count; done += BATCH) {
            List<SystemCase> batch = IntStream.range(0, (int) Math.min(BATCH, count - done))
                    .mapToObj(i -> cases.next(SystemRun.HEADER + SystemRun.HEADER_BYTES + i * SystemCase.BYTES))
                    .toList();
            List<Words> ours = run.here(batch);
            List<Words> theirs = run.onQemu(batch);
            for (int i = 0; i < batch.size(); i++) {
                compare(batch.get(i), ours.get(i), theirs.get(i));
            }
        }
        return findings;
    }

    private void compare(SystemCase one, Words ours, Words theirs) {
        QemuDifferences differences = new QemuDifferences(one, ours, theirs, isR52);
        List<Field> differing = differences.fields();
        if (differing.isEmpty()) {
            findings.agree(one.specimen(), one.passesCondition() && !differences.wasInterrupted());
            return;
        }
        String kind = (one.register().isEmpty() ? one.specimen().kind() : one.register()) + " " + differing;
        differences
                .reason()
                .ifPresentOrElse(
                        reason -> findings.excuse(one.specimen(), reason),
                        () -> findings.disagree(
                                kind,
                                () -> one + "\n      ours " + ours.show(differing) + "\n      QEMU "
                                        + theirs.show(differing)));
    }
}
