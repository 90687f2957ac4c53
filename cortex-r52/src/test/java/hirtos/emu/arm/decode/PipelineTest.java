package hirtos.emu.arm.decode;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.isa.Conditions;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Range;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipelineTest {
    private static final int TCM = 0;
    private static final int RAM = 0x2000_0000;
    private static final Conditions CACHED = new Conditions(false, false, true, true);
    private static final Conditions UNCACHED = new Conditions(false, false, false, false);
    private static final int ADD_R0 = 0xE280_0001;
    private static final int ADD_R1 = 0xE281_1001;
    private static final int LOAD = 0xE591_2000;
    private static final int RETURN = 0xE12F_FF1E;

    private final InstructionSet set = new InstructionSet(List.of(Range.of(TCM, 0x8000)));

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

    /** The figures are llvm-mca's, for the body followed by {@code subs r4, r4, #1; bne}. */
    @ParameterizedTest
    @CsvSource({
        "3, '', nothing",
        "5, e2800001 e2811001 e2822001 e2833001, independent additions issue in pairs",
        "9, e0800001 e0800001 e0800001 e0800001, dependent additions",
        "4, e0200291, multiply-accumulate waits for the last time round",
        "12, e5911000 e5911000 e5911000, a chain of pointers",
        "8, e0000190 e0000190, dependent multiplications",
        "9, e0200680 e02008a0 e0200280, a shifted operand is needed early"
    })
    void aLoopCostsWhatLlvmsModelSays(int expected, String body, String what) {
        int[] start = Arrays.stream(body.split(" "))
                .filter(word -> !word.isEmpty())
                .mapToInt(HexFormat::fromHexDigits)
                .toArray();
        int[] words = Arrays.copyOf(start, start.length + 2);
        words[start.length] = 0xE254_4001;
        words[start.length + 1] = 0x1A00_0000 | (-(words.length + 1) & 0xFF_FFFF);

        assertThat(cycles(CACHED, RAM, RAM, words)).as(what).isEqualTo(expected);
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
