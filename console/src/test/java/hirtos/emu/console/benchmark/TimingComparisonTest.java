package hirtos.emu.console.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.load.Boards;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimingComparisonTest {
    private static final List<TimingComparison> BOARDS = TimingComparison.measureAll(Boards.standard()::named);

    @Test
    void eachLoopMeasuredOnTheEsp32c3IsWithinACycle() {
        assertThat(BOARDS.get(0).rows())
                .hasSizeGreaterThan(10)
                .allSatisfy(row -> assertThat(row.measured() - row.reference())
                        .as(row.text())
                        .isBetween(-1, 1));
    }

    @Test
    void theCortexR52IsWithinATenthOfLlvmMcaOnAverage() {
        assertThat(BOARDS.get(1).rows()).hasSizeGreaterThan(30);
        assertThat(BOARDS.get(1).meanError()).isLessThan(10);
    }

    @Test
    void theManualHasTheTablesAsTheyAreNow() throws IOException {
        String manual = Files.readString(Path.of("../docs/timing.md"));

        assertThat(BOARDS).allSatisfy(board -> assertThat(manual).contains(board.table()));
    }
}
