package hirtos.emu.separation;

import static hirtos.emu.separation.Rig.base;
import static hirtos.emu.separation.Rig.partition;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Snapshot;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Set the properties {@code seeds} and {@code firstSeed} for a longer search. Each of the four systems runs them all. */
class NonInterferenceTest {
    private static final int BLOCKS = 32;
    private static final int SCRIPT = 0x5000_0000;
    private static final int PROGRESS = 0x5001_0000;
    private static final int ROUNDS = 12;

    private record Result(String output, ByteBuffer memory) {}

    @ParameterizedTest
    @CsvSource({
        "fvp-r52, 10us, 0, 0x9C090000, uart0, 0x9C0A0000, 'uart1'',''sysregs', 0xAF000000",
        "fvp-r52, 10us, 1, 0x9C090000, uart0, 0x9C0A0000, 'uart1'',''sysregs', 0xAF000000",
        "mps3-an536, 40us, 0, 0xE0205000, uart2, 0xE0101000, 'dualtimer'',''uart3', 0xF0000000",
        "mps3-an536, 40us, 0, 0xE7C00000, uart0, 0xE0100000, watchdog, 0xF0000000"
    })
    void aVictimFaresNoWorseBesideChaosThanBesideABusyLoop(
            String board, String tick, int core, long uart, String victims, long own, String others, long gic) {
        String manifest = Rig.manifest(
                board,
                tick,
                partition(
                        'a',
                        "chaos " + SCRIPT + " " + PROGRESS + " " + BLOCKS,
                        "devices = ['" + others + "']",
                        "core = " + core),
                partition('b', "victim " + uart + " " + ROUNDS, "devices = ['" + victims + "']"),
                "[[window]]\nname = 'script'\nbase = " + SCRIPT + "\nsize = 4096\naccess = { a = 'r' }\n",
                "[[window]]\nname = 'progress'\nbase = " + PROGRESS + "\nsize = 64\naccess = { a = 'rw' }\n");
        Rig rig = new Rig(manifest, new EngineMode(200, false, true));
        Snapshot start = Snapshot.of(rig.machine);
        List<Range> targets = List.of(
                Range.of((int) base('b'), 0x1000),
                Range.of((int) uart, 0x40),
                Range.of((int) own, 0x40),
                Range.of((int) own, 0x10),
                Range.of((int) base('a') + 0x8000, 0x100),
                Range.of((int) gic, 4),
                Range.of((int) gic + 0x80, 0x400),
                Range.of((int) gic + 0x6100, 0x40),
                Range.of((int) gic + 0x10_0014, 4),
                Range.of((int) gic + 0x11_0080, 0x3A0),
                Range.of((int) gic + 0x11_0100, 4),
                Range.of((int) gic + 0x11_0180, 4));

        // With every block already counted as run, the neighbour is a plain busy loop.
        rig.machine.ram().writeWord(PROGRESS, BLOCKS);
        Result expected = runVictim(rig);
        long finish = rig.lastPrinted('b');
        assertThat(expected.output).contains(" interrupts " + ROUNDS + "\n");

        long first = Long.getLong("firstSeed", 0);
        long seeds = Long.getLong("seeds", 10);
        long blocksRun = 0;
        for (long seed = first; seed < first + seeds; seed++) {
            start.restore(rig.machine);
            rig.forget();
            rig.machine.ram().writeBytes(SCRIPT, new Chaos(seed, targets).blocks(BLOCKS));

            assertThat(runVictim(rig)).as("seed %d", seed).isEqualTo(expected);
            assertThat(rig.lastPrinted('b')).as("seed %d", seed).isLessThanOrEqualTo(finish);
            blocksRun +=
                    Math.min(BLOCKS, Integer.toUnsignedLong(rig.machine.ram().readWord(PROGRESS)));
        }
        assertThat(blocksRun).isGreaterThan(5 * seeds);
    }

    /** The neighbour is rebooted whenever it has stopped or stuck, and goes on with its next block. */
    private static Result runVictim(Rig rig) {
        long step = rig.machine.cores().get(0).clock().timeOf(500);
        int progress = -1;
        long switches = 0;
        for (long time = step; rig.get('b').status().isLive(); time += step) {
            assertThat(time).isLessThan(1000 * step);
            Outcome outcome = rig.machine.run(time);
            assertThat(outcome).isNotInstanceOf(Outcome.Faulted.class);
            int reached = rig.machine.ram().readWord(PROGRESS);
            Partition neighbour = rig.get('a');
            boolean running = neighbour.status() == Partition.Status.RUNNING;
            boolean stuck = running && reached == progress && reached < BLOCKS && switches == neighbour.switchesIn();
            if (outcome instanceof Outcome.Paused
                    && (stuck || !(running || neighbour.status() == Partition.Status.READY))) {
                rig.partitions.reboot(neighbour);
            }
            progress = reached;
            switches = neighbour.switchesIn();
        }
        return new Result(rig.out('b'), ByteBuffer.wrap(rig.machine.ram().readBytes((int) base('b'), (int) Rig.SIZE)));
    }
}
