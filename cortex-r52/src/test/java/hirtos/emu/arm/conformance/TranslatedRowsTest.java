package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.fp.Fpscr;
import hirtos.emu.core.engine.EngineMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * The interpreter is what other implementations are compared with, so translated code must do as it does. Machine code
 * has shortcuts for floating point and vectors, which only edge values put to the test.
 */
class TranslatedRowsTest {
    private static final int STATES = 24;

    @Test
    void machineCodeDoesWhatTheInterpreterDoesForEveryRow() {
        assertThat(differences(EngineMode.EAGER_JIT, Integer.getInteger("specimens", 6000)))
                .isEmpty();
    }

    @Test
    void soDoesBytecode() {
        assertThat(differences(EngineMode.EAGER_BYTECODE, 800)).isEmpty();
    }

    private static List<String> differences(EngineMode mode, int count) {
        SplittableRandom random = new SplittableRandom(count);
        Specimens specimens = new Specimens(random, "", 0);
        byte[] memory = new byte[Trial.SIZE];
        random.nextBytes(memory);
        Subject interpreted = new Subject(memory, EngineMode.INTERPRETER);
        Subject translated = new Subject(memory, mode);
        List<String> differences = new ArrayList<>();
        for (int i = 0; i < count && differences.size() < 10; i++) {
            Specimen specimen = specimens.next(Trial.address(random));
            if (specimen.isUndefined()
                    || specimen.insn().usage().jumps
                    || specimen.text().startsWith("wf")) {
                continue;
            }
            List<Trial> trials = trials(specimen, random);
            List<Trial.Result> expected = interpreted.runOn(trials);
            List<Trial.Result> actual = translated.runOn(trials);
            for (int k = 0; k < STATES; k++) {
                if (!Arrays.equals(actual.get(k).registers(), expected.get(k).registers())
                        || !Arrays.equals(
                                actual.get(k).stores(), expected.get(k).stores())) {
                    differences.add(trials.get(k)
                            + InstructionFuzzer.difference(trials.get(k), actual.get(k), expected.get(k)));
                    break;
                }
            }
        }
        assertThat(translated.translatedInstructions()).isGreaterThan((long) count * STATES / 3);
        return differences;
    }

    /** Most have the FPSCR as programs leave it, which is when shortcuts are taken. */
    private static List<Trial> trials(Specimen specimen, SplittableRandom random) {
        List<Trial> trials = new ArrayList<>();
        for (int i = 0; i < STATES; i++) {
            int[] registers = Trial.of(specimen, random).registers();
            registers[Trial.FPSCR] &= i % 4 == 3 ? -1 : ~Fpscr.ROUNDING;
            registers[Trial.FPSCR] |= i % 3 == 0 ? 0 : Fpscr.INEXACT;
            trials.add(new Trial(specimen, registers));
        }
        return trials;
    }
}
