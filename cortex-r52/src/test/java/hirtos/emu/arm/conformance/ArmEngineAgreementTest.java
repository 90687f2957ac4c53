package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Trap;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.EngineAgreement;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.RecordingHost;
import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The property {@code cycles} sets how long each program runs. */
class ArmEngineAgreementTest extends EngineAgreement {
    private static final long CYCLES = Long.getLong("cycles", 300_000);

    /** A third of the programs run on the MPS3. */
    @Override
    protected Machine boot(long seed, EngineMode engine) {
        boolean mps3 = seed % 3 == 1;
        Board board = mps3 ? new Mps3Board() : new FvpBoard();
        RandomProgram.Layout layout =
                mps3 ? new RandomProgram.Layout(0x2000_0000, 0xEE10_4000) : new RandomProgram.Layout(0, 0x1000_0000);
        Options options = new Options(seed % 4 == 3 ? board.maxCores() : 1, engine);
        return board.boot(RandomProgram.generate(seed, layout), options, new RecordingHost());
    }

    @Override
    protected long length(Machine machine) {
        return machine.cores().get(0).clock().timeOf(CYCLES);
    }

    @Override
    protected long usualSeeds() {
        return 16;
    }

    @Test
    void theProgramsTakeEveryUsualException() {
        Map<Trap.Kind, Integer> taken = new EnumMap<>(Trap.Kind.class);
        for (long seed = 0; seed < 6; seed++) {
            Machine machine = boot(seed, EngineMode.INTERPRETER);
            machine.cores()
                    .forEach(core -> ((R52) core).intercept(trap -> taken.merge(trap.kind(), 1, Integer::sum) < 0));
            end(machine);
        }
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
}
