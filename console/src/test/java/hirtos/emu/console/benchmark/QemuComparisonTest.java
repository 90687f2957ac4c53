package hirtos.emu.console.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.image.Processor;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class QemuComparisonTest {
    private final Deque<Measurement> results = new ArrayDeque<>();
    private final List<String> programs = new ArrayList<>();

    private QemuComparison comparison(int runs) {
        Meter meter = command -> {
            programs.add(command.get(0));
            return results.remove();
        };
        return new QemuComparison(meter, "ours", runs, List.of(Pattern.compile("^time")));
    }

    private void next(int status, String output, double seconds, double mebibytes) {
        results.add(new Measurement(status, output, "", seconds, mebibytes));
    }

    @Test
    void ratiosAreOursOverQemusAndTheirMeanIsGeometric() {
        next(0, "time 1\nok\n", 2, 90);
        next(0, "time 2\nok\n", 1, 10);
        next(0, "", 8, 10);
        next(0, "", 1, 10);
        QemuComparison comparison = comparison(1);
        assertThat(comparison.add(Path.of("a.elf"), Processor.RISCV)).isEmpty();
        assertThat(comparison.add(Path.of("b.elf"), Processor.ARM)).isEmpty();
        assertThat(comparison.finish().replaceAll(" +", " "))
                .contains("a.elf 2.00 1.00 2.00 90 10 9.00 agrees", "geometric mean 4.00 3.00");
        assertThat(programs).containsExactly("ours", "qemu-system-riscv32", "ours", "qemu-system-arm");
    }

    @Test
    void aFigureIsTheMedianOfItsRuns() {
        for (double seconds : new double[] {9, 1, 2}) {
            next(0, "", seconds, 1);
            next(0, "", 4, 1);
        }
        QemuComparison comparison = comparison(3);
        comparison.add(Path.of("a.elf"), Processor.RISCV);
        assertThat(comparison.finish()).containsPattern("a.elf +2.00 +4.00 +0.50");
    }

    @Test
    void aDifferenceInOutputOrStatusIsShownAndLeftOutOfTheMean() {
        next(0, "same\nmine\n", 1, 1);
        next(0, "same\n", 1, 1);
        next(125, "", 1, 1);
        next(0, "", 1, 1);
        QemuComparison comparison = comparison(1);
        assertThat(comparison.add(Path.of("a.elf"), Processor.RISCV).orElseThrow())
                .contains("mine", "nothing more");
        assertThat(comparison.add(Path.of("b.elf"), Processor.RISCV).orElseThrow())
                .contains("125 here, but 0");
        assertThat(comparison.finish()).contains("DIFFERS").doesNotContain("geometric");
    }
}
