package hirtos.emu.core.memory;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.state.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RamTest {
    private static final int BASE = 0x8000_0000;

    private final Ram ram = new Ram(List.of(Range.of(BASE, 1 << 20), Range.of(BASE + (1 << 20), 1 << 30)));
    private final AccessTable table = ram.newAccessTable();

    @Test
    void rangesMayCrossAdjacentBanksButNotLeaveThem() {
        assertThat(ram.contains(BASE + 4, 2 << 20)).isTrue();
        assertThat(ram.contains(BASE - 1, 2)).isFalse();
        assertThat(ram.contains(BASE, 1L << 31)).isFalse();
        assertThat(ram.contains(BASE, -1)).isFalse();
    }

    @Test
    void theTableClearsExactlyWhatLiesInTheOpenedRange() {
        table.open(BASE + 64, Range.of(BASE + 64, 100), Access.READ);

        assertThat(table.canRead(BASE + 64, 100)).isTrue();
        assertThat(table.canRead(BASE + 160, 4)).isTrue();
        assertThat(table.canRead(BASE + 161, 4)).isFalse();
        assertThat(table.canRead(BASE + 63, 1)).isFalse();
        assertThat(table.canWrite(BASE + 64, 1)).isFalse();
    }

    @Test
    void closingARangeAlsoClosesRunsThatReachIntoIt() {
        table.open(BASE, ram.bankAt(BASE), Access.READ);

        table.close(Range.of(BASE + 1024, 4));

        assertThat(table.canRead(BASE + 1024 - 190, 192)).isFalse();
        assertThat(table.canRead(BASE, 192)).isTrue();
    }

    @Test
    void codeIsNeverOpenForWritingAndItsChangesAreHeard() {
        List<Range> changes = new ArrayList<>();
        ram.onCodeChange(changes::add);
        table.open(BASE, ram.bankAt(BASE), Access.WRITE);

        ram.markAsCode(Range.of(BASE + 8, 4));
        table.open(BASE, ram.bankAt(BASE), Access.WRITE);
        ram.write(BASE + 12, 4, 1);
        ram.write(BASE + 8, 4, 0);

        assertThat(table.canWrite(BASE + 4, 4)).isTrue();
        assertThat(table.canWrite(BASE + 5, 4)).isFalse();
        assertThat(changes).isEmpty();
        ram.writeWord(BASE + 8, 1);
        assertThat(changes).containsExactly(Range.of(BASE + 8, 4));
    }

    @Test
    void aSnapshotUndoesWritesThatWentThroughTheTable() {
        ram.writeWord(BASE, 1);
        table.open(BASE, ram.bankAt(BASE), Access.WRITE);
        Snapshot before = Snapshot.of(ram);
        assertThat(table.canWrite(BASE, 4)).isFalse();

        table.open(BASE, ram.bankAt(BASE), Access.WRITE);
        ram.writeCleared(BASE, 4, 2);
        ram.writeCleared(BASE + 4094, 4, -1);
        ram.writeWord(BASE + (1 << 29), 3);
        before.restore(ram);

        assertThat(ram.readWord(BASE)).isEqualTo(1);
        assertThat(ram.readWord(BASE + 4096)).isZero();
        assertThat(ram.readWord(BASE + (1 << 29))).isZero();
    }
}
