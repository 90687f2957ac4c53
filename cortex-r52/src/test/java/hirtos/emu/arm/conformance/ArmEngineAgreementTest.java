package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Trap;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Set the properties {@code seeds}, {@code firstSeed} and {@code cycles} for a longer search. */
class ArmEngineAgreementTest {
    private static final long CYCLES = Long.getLong("cycles", 300_000);

    static LongStream seeds() {
        long first = Long.getLong("firstSeed", 0);
        return LongStream.range(first, first + Long.getLong("seeds", 16));
    }

    /** A third of the programs run on the MPS3, and a quarter on all the cores of their board. */
    private record Program(Board board, int cores, Image image) {
        static Program of(long seed) {
            boolean mps3 = seed % 3 == 1;
            Board board = mps3 ? new Mps3Board() : new FvpBoard();
            RandomProgram.Layout layout = mps3
                    ? new RandomProgram.Layout(0x2000_0000, 0xEE10_4000)
                    : new RandomProgram.Layout(0, 0x1000_0000);
            return new Program(board, seed % 4 == 3 ? board.maxCores() : 1, RandomProgram.generate(seed, layout));
        }
    }

    private static Machine boot(Program program, EngineMode engine) {
        Machine machine = program.board.boot(program.image, new Options(program.cores, engine), new SilentHost());
        machine.limit(length(machine));
        return machine;
    }

    private static long length(Machine machine) {
        return machine.cores().get(0).clock().timeOf(CYCLES);
    }

    private static Snapshot end(Machine machine) {
        assertThat(machine.run(Time.NEVER)).isInstanceOf(Outcome.OutOfTime.class);
        return Snapshot.of(machine);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void translationChangesNoRegisterByteOrCycle(long seed) {
        Program program = Program.of(seed);
        Snapshot interpreted = end(boot(program, EngineMode.INTERPRETER));

        assertThat(end(boot(program, new EngineMode(seed % 5 < 2 ? 2 : 12, seed % 7 == 5))))
                .isEqualTo(interpreted);
    }

    @Test
    void theProgramsRunMostlyTranslatedAndTakeEveryUsualException() {
        Map<Trap.Kind, Integer> taken = new EnumMap<>(Trap.Kind.class);
        long translated = 0;
        long interpreted = 0;
        for (long seed = 0; seed < 6; seed++) {
            Machine machine = boot(Program.of(seed), EngineMode.EAGER_JIT);
            machine.cores()
                    .forEach(core -> ((R52) core).intercept(trap -> taken.merge(trap.kind(), 1, Integer::sum) < 0));
            end(machine);
            translated += machine.translatedInstructions();
            interpreted += machine.cores().stream()
                            .mapToLong(core -> core.instructions)
                            .sum()
                    - machine.translatedInstructions();
        }
        assertThat(translated).isGreaterThan(interpreted);
        assertThat(taken)
                .containsKeys(
                        Trap.Kind.UNDEFINED,
                        Trap.Kind.SUPERVISOR_CALL,
                        Trap.Kind.HYPERVISOR_CALL,
                        Trap.Kind.PREFETCH_ABORT,
                        Trap.Kind.DATA_ABORT,
                        Trap.Kind.IRQ,
                        Trap.Kind.FIQ);
    }

    @ParameterizedTest
    @ValueSource(longs = {100, 101, 103, 107})
    void pausingChangesNothing(long seed) {
        Program program = Program.of(seed);
        Machine paused = boot(program, EngineMode.EAGER_JIT);
        long length = length(paused);
        new Random(seed)
                .longs(2000, 0, length * 9 / 10)
                .sorted()
                .forEach(time -> assertThat(paused.run(time)).isInstanceOf(Outcome.Paused.class));

        assertThat(end(paused)).isEqualTo(end(boot(program, EngineMode.INTERPRETER)));
    }

    @ParameterizedTest
    @ValueSource(longs = {200, 202, 203, 211})
    void restoreThenRunEqualsRun(long seed) {
        Program program = Program.of(seed);
        Machine first = boot(program, EngineMode.EAGER_JIT);
        first.run(new Random(seed).nextLong(length(first) / 2));
        Snapshot middle = Snapshot.of(first);
        Snapshot expected = end(boot(program, EngineMode.INTERPRETER));
        assertThat(end(first)).isEqualTo(expected);

        for (Machine machine : List.of(first, boot(program, EngineMode.INTERPRETER))) {
            middle.restore(machine);
            assertThat(Snapshot.of(machine)).isEqualTo(middle);
            assertThat(end(machine)).isEqualTo(expected);
        }
    }
}
