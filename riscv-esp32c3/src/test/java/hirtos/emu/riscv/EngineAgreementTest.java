package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Set the property {@code seeds} for a longer search. */
class EngineAgreementTest {
    private static final long LENGTH = 2 * Time.MILLISECOND;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 40));
    }

    private static Machine machine(long seed, EngineMode engine) {
        Machine machine = new Rig(RandomProgram.generate(seed), seed % 4 == 3 ? 4 : 1, engine).machine;
        machine.limit(LENGTH);
        return machine;
    }

    private static Snapshot finish(Machine machine) {
        assertThat(machine.run(Time.NEVER)).isInstanceOf(Outcome.OutOfTime.class);
        return Snapshot.of(machine);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void bothEnginesEndWithTheSameRegistersMemoryAndCounts(long seed) {
        Machine interpreted = machine(seed, EngineMode.INTERPRETER);
        Machine translated = machine(seed, new EngineMode(seed % 2 == 0 ? 2 : 20, seed % 8 == 5));

        assertThat(finish(translated)).isEqualTo(finish(interpreted));
        assertThat(interpreted.translatedInstructions()).isZero();
    }

    @Test
    void theProgramsRunMostlyAsTranslatedCode() {
        long translated = 0;
        long all = 0;
        for (long seed = 0; seed < 3; seed++) {
            Machine machine = machine(seed, EngineMode.EAGER_JIT);
            finish(machine);
            translated += machine.translatedInstructions();
            all += machine.cores().get(0).instructions;
        }
        assertThat(translated).isGreaterThan(all / 2);
    }

    @ParameterizedTest
    @ValueSource(longs = {100, 101, 102, 103, 107, 111})
    void pausingChangesNothing(long seed) {
        Machine paused = machine(seed, EngineMode.EAGER_JIT);
        Random random = new Random(seed);
        for (long time = 0; time < LENGTH - Time.MICROSECOND * 100; time += random.nextInt(5_000_000)) {
            assertThat(paused.run(time)).isInstanceOf(Outcome.Paused.class);
        }

        assertThat(finish(paused)).isEqualTo(finish(machine(seed, EngineMode.INTERPRETER)));
    }

    @ParameterizedTest
    @ValueSource(longs = {200, 201, 202, 203, 207, 211})
    void restoreThenRunEqualsRun(long seed) {
        Snapshot straight = finish(machine(seed, EngineMode.INTERPRETER));
        Machine machine = machine(seed, EngineMode.EAGER_JIT);
        machine.run(new Random(seed).nextLong(LENGTH / 2));
        Snapshot middle = Snapshot.of(machine);
        assertThat(finish(machine)).isEqualTo(straight);

        middle.restore(machine);
        assertThat(Snapshot.of(machine)).isEqualTo(middle);
        assertThat(finish(machine)).isEqualTo(straight);

        Machine fresh = machine(seed, EngineMode.EAGER_JIT);
        middle.restore(fresh);
        assertThat(finish(fresh)).isEqualTo(straight);
    }
}
