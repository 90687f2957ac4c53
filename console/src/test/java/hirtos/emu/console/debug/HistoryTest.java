package hirtos.emu.console.debug;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.expression.Memory;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.virt.VirtBoard;
import hirtos.emu.samples.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private static final int SCRATCH = 0x8700_0000;

    private final Machine machine = new VirtBoard()
            .boot(
                    Image.parse("hello", Sample.named("hello").orElseThrow().image("rv32-virt")),
                    new Options(4, EngineMode.JIT),
                    new Firmware.Silent());

    @Test
    void everyPlaceIsFoundAgainThroughThinnedCheckpoints() {
        History history = new History(machine, History.BOUND);
        Random random = new Random(2);
        Map<Position, Snapshot> visited = new TreeMap<>();
        for (int i = 0; i < 300; i++) {
            history.advance(machine.now() + (random.nextInt(i < 100 ? 10 : 900) * Time.MICROSECOND), null, null);
            if (i % 2 == 0) {
                history.checkpoint();
            } else if (i % 7 == 0) {
                history.edit(() -> machine.input().offer(new byte[] {1}));
            }
            visited.put(history.position(), Snapshot.of(machine));
        }
        List<Position> places = new ArrayList<>(visited.keySet());
        Collections.shuffle(places, random);
        for (Position place : places) {
            history.seek(place);
            assertThat(Snapshot.of(machine).equals(visited.get(place)))
                    .as("%s", place)
                    .isTrue();
        }
    }

    @Test
    void theOldestHistoryGoesWhenTheBoundIsReached() {
        long bound = 1 << 20;
        History history = new History(machine, bound);
        Position first = history.position();
        for (int i = 1; i < 60; i++) {
            byte[] filling = new byte[1 << 16];
            Arrays.fill(filling, (byte) i);
            history.advance(Time.NEVER, null, null);
            history.poke(() -> Memory.of(machine.ram()).write(SCRATCH, filling));
            assertThat(history.bytes()).isLessThanOrEqualTo(bound);
        }
        Position last = history.position();
        assertThat(history.start()).isGreaterThan(first);
        history.seek(history.start());
        history.seek(last);
        assertThat(machine.ram().read(SCRATCH, 1)).isEqualTo(59);
    }
}
