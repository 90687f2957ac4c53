package hirtos.emu.core.machine;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What must hold for any processor's random programs. Set the properties {@code seeds} and {@code firstSeed} for a
 * longer search.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class EngineAgreement {
    private static final int PAUSES = 1000;

    /** The program of this seed, which never ends. One seed in four, those that are 3 modulo 4, has several cores. */
    protected abstract Machine boot(long seed, EngineMode engine);

    /** For how long a program runs. */
    protected abstract long length(Machine machine);

    protected abstract long usualSeeds();

    LongStream seeds() {
        long first = Long.getLong("firstSeed", 0);
        return LongStream.range(first, first + Long.getLong("seeds", usualSeeds()));
    }

    protected final Snapshot end(Machine machine) {
        machine.limit(length(machine));
        assertThat(machine.run(Time.NEVER)).isInstanceOf(Outcome.OutOfTime.class);
        return Snapshot.of(machine);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void translationChangesNoRegisterByteOrCycle(long seed) {
        Machine interpreted = boot(seed, EngineMode.INTERPRETER);
        Snapshot expected = end(interpreted);
        int threshold = seed % 5 < 2 ? 2 : 12;
        assertThat(end(boot(seed, new EngineMode(threshold, seed % 7 == 5, true))))
                .isEqualTo(expected);
        assertThat(end(boot(seed, new EngineMode(threshold, seed % 7 == 5, false))))
                .isEqualTo(expected);
        assertThat(interpreted.translatedInstructions()).isZero();
    }

    /** For a listener the core itself does what instructions otherwise do to its masks. */
    @ParameterizedTest
    @MethodSource("seeds")
    void listeningChangesNothing(long seed) {
        Machine heard = boot(seed, EngineMode.INTERPRETER);
        Object deaf = Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SystemListener.class},
                (proxy, method, arguments) -> false);
        heard.cores().forEach(core -> core.listener = (SystemListener) deaf);
        assertThat(end(heard)).isEqualTo(end(boot(seed, EngineMode.INTERPRETER)));
    }

    @Test
    void theProgramsRunMostlyTranslated() {
        long translated = 0;
        long all = 0;
        for (long seed = 0; seed < 3; seed++) {
            Machine machine = boot(seed, EngineMode.EAGER_JIT);
            end(machine);
            translated += machine.translatedInstructions();
            all += machine.cores().get(0).instructions;
        }
        assertThat(translated).isGreaterThan(all / 2);
    }

    @ParameterizedTest
    @ValueSource(longs = {100, 101, 103, 107})
    void pausingChangesNothing(long seed) {
        Machine paused = limited(seed, EngineMode.EAGER_JIT);
        new Random(seed)
                .longs(PAUSES, 0, length(paused) * 9 / 10)
                .sorted()
                .forEach(time -> assertThat(paused.run(time)).isInstanceOf(Outcome.Paused.class));
        assertThat(end(paused)).isEqualTo(end(boot(seed, EngineMode.INTERPRETER)));
    }

    @ParameterizedTest
    @ValueSource(longs = {200, 202, 203, 211})
    void restoreThenRunEqualsRun(long seed) {
        Machine first = limited(seed, EngineMode.EAGER_JIT);
        first.run(new Random(seed).nextLong(length(first) / 2));
        Snapshot middle = Snapshot.of(first);
        Snapshot expected = end(boot(seed, EngineMode.INTERPRETER));
        assertThat(end(first)).isEqualTo(expected);
        for (Machine machine : List.of(first, boot(seed, EngineMode.INTERPRETER), boot(seed, EngineMode.EAGER_JIT))) {
            middle.restore(machine);
            assertThat(Snapshot.of(machine)).isEqualTo(middle);
            assertThat(end(machine)).isEqualTo(expected);
        }
    }

    private Machine limited(long seed, EngineMode engine) {
        Machine machine = boot(seed, engine);
        machine.limit(length(machine));
        return machine;
    }
}
