package hirtos.emu.arm.conformance;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Runs random instructions from random states, here and on Unicorn, and compares all that they can change. */
final class InstructionFuzzer {
    /** Both sides slow down as they remember old code, so they are started again after this many. */
    private static final int TRIALS_PER_PROCESS = 20_000;

    private final SplittableRandom random;
    private final Specimens specimens;

    private final Findings findings;
    private final byte[] memory = new byte[Trial.SIZE];

    InstructionFuzzer(long seed, String rows, int strayPercent) {
        this.random = new SplittableRandom(seed);
        this.specimens = new Specimens(random, rows, strayPercent);
        this.findings = new Findings(specimens.rows());
        Values values = new Values(random);
        ByteBuffer contents = ByteBuffer.wrap(memory).order(ByteOrder.LITTLE_ENDIAN);
        while (contents.hasRemaining()) {
            contents.putLong(random.nextBoolean() ? random.nextLong() : values.anyLanes());
        }
    }

    Findings run(long cases) throws IOException {
        Unicorn.build();
        while (findings.compared() < cases) {
            Subject subject = new Subject(memory);
            try (Unicorn unicorn = new Unicorn(memory)) {
                for (int done = 0; done < TRIALS_PER_PROCESS && findings.compared() < cases; done += Unicorn.BATCH) {
                    runBatch(subject, unicorn);
                }
            }
        }
        return findings;
    }

    private void runBatch(Subject subject, Unicorn unicorn) throws IOException {
        List<Trial> batch = new ArrayList<>();
        for (int refused = 0; batch.size() < Unicorn.BATCH; ) {
            Specimen specimen = specimens.next(Trial.address(random));
            Trial trial = Trial.of(specimen, random);
            Optional<String> reason = UnicornDifferences.before(trial);
            reason.ifPresentOrElse(why -> findings.excuse(specimen, why), () -> batch.add(trial));
            if (reason.isPresent() && ++refused > 1000 * Unicorn.BATCH) {
                throw new IllegalArgumentException("these rows cannot be compared: " + reason.get());
            }
        }
        unicorn.send(batch);
        List<Trial.Result> ours = batch.stream().map(subject::run).toList();
        for (int i = 0; i < batch.size(); i++) {
            compare(batch.get(i), ours.get(i), unicorn.receive());
        }
    }

    private void compare(Trial trial, Trial.Result ours, Trial.Result theirs) {
        Specimen specimen = trial.specimen();
        boolean completed = ours.ending() == Trial.Ending.COMPLETED;
        if (ours.ending() == theirs.ending()
                && (!completed
                        || (Arrays.equals(ours.registers(), theirs.registers())
                                && Arrays.equals(ours.stores(), theirs.stores())))) {
            boolean traps = specimen.insn().usage().accesses == 0 && !specimen.isUndefined();
            findings.agree(specimen, trial.passesCondition() && (completed || traps));
            return;
        }
        UnicornDifferences.after(trial, ours, theirs)
                .ifPresentOrElse(
                        reason -> findings.excuse(specimen, reason),
                        () -> findings.disagree(specimen.kind(), () -> trial + difference(trial, ours, theirs)));
    }

    static String difference(Trial trial, Trial.Result ours, Trial.Result theirs) {
        if (ours.ending() != theirs.ending()) {
            return "\n      ours " + ours.ending() + ", Unicorn " + theirs.ending();
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < Trial.REGISTERS; i++) {
            if (ours.registers()[i] != theirs.registers()[i]) {
                text.append(String.format(
                        "%n      %s: was %08x, ours %08x, Unicorn %08x",
                        Trial.nameOf(i), trial.registers()[i], ours.registers()[i], theirs.registers()[i]));
            }
        }
        if (!Arrays.equals(ours.stores(), theirs.stores())) {
            text.append("\n      stores: ours " + hex(ours.stores()) + ", Unicorn " + hex(theirs.stores()));
        }
        return text.toString();
    }

    private static List<String> hex(int[] words) {
        return Arrays.stream(words).mapToObj(Integer::toHexString).toList();
    }
}
