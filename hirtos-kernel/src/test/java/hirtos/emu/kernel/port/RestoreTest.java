package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestoreTest {
    @ParameterizedTest
    @CsvSource({
        "timeouts, 1",
        "timers, 4",
        "slices, 2",
        "heap, 1",
        "deadlock, 1",
        "other-stack, 1",
        "nesting, 1",
        "levels, 2",
        "survives, 1"
    })
    void restoreThenRunEqualsRun(String name, int cores) {
        for (Platform platform : Platform.processors()) {
            if (cores <= platform.board().maxCores()) {
                check(name, platform.with(cores));
            }
        }
    }

    private static void check(String name, Platform platform) {
        Guest.Result whole = Guest.ofCase(name, platform, EngineMode.JIT).finish();
        Random random = new Random(name.hashCode());

        for (int round = 0; round < 2; round++) {
            Guest first = Guest.ofCase(name, platform, EngineMode.JIT);
            assertThat(first.machine.run(random.nextLong(whole.time()))).isEqualTo(new Outcome.Paused());
            Snapshot snapshot = Snapshot.of(first.machine);
            first.forgetOutput();
            Guest.Result rest = first.finish();
            Snapshot end = Snapshot.of(first.machine);
            assertThat(rest).usingRecursiveComparison().ignoringFields("output").isEqualTo(whole);

            // Both back in time, and into a machine that has never run.
            first.forgetOutput();
            for (Guest guest : List.of(first, Guest.ofCase(name, platform, EngineMode.JIT))) {
                snapshot.restore(guest.machine);
                assertThat(guest.finish()).isEqualTo(rest);
                assertThat(Snapshot.of(guest.machine).equals(end)).isTrue();
            }
        }
    }
}
