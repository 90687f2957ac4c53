package hirtos.emu.arm.decode;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.arm.isa.Conditions.Cached;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Range;
import java.util.List;
import org.junit.jupiter.api.Test;

class PipelineTest {
    private static final int TCM = 0;
    private static final int RAM = 0x2000_0000;
    private static final Conditions CACHED = new Conditions(false, false, Cached.ALL, Cached.ALL);
    private static final Conditions UNCACHED = new Conditions(false, false, Cached.NONE, Cached.NONE);
    private static final int ADD_R0 = 0xE280_0001;
    private static final int ADD_R1 = 0xE281_1001;
    private static final int LOAD = 0xE591_2000;
    private static final int RETURN = 0xE12F_FF1E;

    private final InstructionSet set = new InstructionSet(
            new WaitStates(List.of(Range.of(TCM, 0x8000)), Speeds.STANDARD, (address, access) -> true));

    /** The cost of running the words once and taking the jump at their end, with r1 at {@code data}. */
    private int cycles(Conditions conditions, int address, int data, int... words) {
        Decoder.Code code =
                at -> (at - address) / 4 < words.length ? words[(at - address) / 4] >>> (8 * (at & 2)) & 0xFFFF : -1;
        int[] slots = new int[Expr.Slot.COUNT];
        slots[1] = data;
        int total = 0;
        for (int i = 0; i < words.length; i++) {
            Instruction instruction = set.decoder(conditions).decode(code, address + 4 * i, 0);
            total += instruction.cycles()
                    + (instruction.jump() == null ? 0 : instruction.jump().cycles());
            for (Stmt stmt : instruction.body()) {
                if (stmt instanceof Stmt.Assign assign && assign.slot().isTemporary()) {
                    slots[assign.slot().index()] = assign.value().evaluate(slots);
                }
                total += stmt instanceof Stmt.Wait wait ? wait.cycles().evaluate(slots) : 0;
            }
        }
        return total;
    }

    @Test
    void aDivisionHoldsUpWhatFollowsEvenAReturn() {
        int divide = 0xE730_F110;

        assertThat(cycles(CACHED, RAM, RAM, divide, RETURN)).isGreaterThan(4);
        assertThat(cycles(CACHED, RAM, RAM, divide, divide, RETURN) - cycles(CACHED, RAM, RAM, divide, RETURN))
                .isEqualTo(8);
    }

    @Test
    void aPredictedBranchDoesNotWaitForTheFlags() {
        int subs = 0xE254_4001;
        int forwardsIfEqual = 0x0A00_0001;

        assertThat(cycles(CACHED, RAM, RAM, subs, forwardsIfEqual))
                .isEqualTo(cycles(CACHED, RAM, RAM, ADD_R0, forwardsIfEqual));
    }

    @Test
    void twoLoadsNeverPair() {
        assertThat(cycles(CACHED, RAM, RAM, ADD_R0, ADD_R1, RETURN)).isEqualTo(2);
        assertThat(cycles(CACHED, RAM, RAM, LOAD, LOAD, LOAD, LOAD, RETURN)).isEqualTo(4);
    }

    @Test
    void withTheCachesOffOnlyTcmIsFreeOfWaits() {
        int[] words = {LOAD, LOAD, RETURN};
        int cached = cycles(CACHED, RAM, RAM, words);

        assertThat(cycles(UNCACHED, TCM, TCM, words)).isEqualTo(cached);
        assertThat(cycles(UNCACHED, TCM, RAM, words)).isEqualTo(cached + 2);
        assertThat(cycles(UNCACHED, RAM, TCM, words)).isEqualTo(cached + 2);
    }
}
