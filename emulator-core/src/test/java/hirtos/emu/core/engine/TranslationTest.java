package hirtos.emu.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.x86.Gate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both translators against the interpreter, on IR itself. */
class TranslationTest {
    private static final Expr.Slot COUNT = new Expr.Slot(1);
    private static final Expr.Slot LINK = new Expr.Slot(2);

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 40));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomProgramsEndAlike(long seed) {
        List<Instruction> program = new RandomIr(seed).program();
        Toy expected = new Toy(program, EngineMode.INTERPRETER);
        Toy actual = new Toy(
                program,
                seed % 8 == 7 ? EngineMode.EAGER_BYTECODE : new EngineMode(seed % 2 == 0 ? 2 : 30, false, true));
        for (int leg = 0; leg < 20; leg++) {
            expected.runFor(20_011);
            actual.runFor(20_011);
            assertThat(stateOf(actual)).isEqualTo(stateOf(expected));
            assertThat(actual.data()).isEqualTo(expected.data());
        }
        assertThat(actual.translated()).isPositive();
    }

    @Test
    void callsThatNeverReturnDoNotUseUpTheHostsStack() {
        List<Instruction> program = List.of(instruction(ir -> {
            ir.set(COUNT, COUNT.plus(1));
            ir.jump(Stmt.Jump.Kind.CALL, Expr.of(Toy.addressOf(0)), 0);
        }));
        for (EngineMode mode : List.of(EngineMode.EAGER_JIT, EngineMode.EAGER_BYTECODE)) {
            Toy toy = new Toy(program, mode);
            toy.runFor(3_000_000);
            assertThat(toy.slots[COUNT.index()]).isEqualTo(3_000_000);
            assertThat(toy.translated()).isGreaterThan(2_000_000);
        }
    }

    @Test
    void codeThatKeepsAskingJavaBecomesBytecode() {
        Assumptions.assumeTrue(Gate.isOpen());
        List<String> callers = new ArrayList<>();
        Toy toy = new Toy(
                List.of(
                        instruction(ir ->
                                ir.operate(slots -> callers.add(new Throwable().getStackTrace()[1].getClassName()))),
                        instruction(ir -> ir.set(LINK, LINK.apply(Op.XOR, 1))),
                        instruction(ir -> ir.jump(Stmt.Jump.Kind.BRANCH, Expr.of(Toy.addressOf(0)), 0))),
                EngineMode.EAGER_JIT);
        for (int leg = 0; leg < 10; leg++) {
            toy.runFor(300);
        }
        assertThat(callers).hasSize(1000);
        assertThat(callers.subList(0, 50)).anyMatch(name -> name.contains("Request"));
        assertThat(callers.subList(900, 1000)).noneMatch(name -> name.contains("Request"));
        assertThat(toy.translated()).isGreaterThan(2800);
    }

    private static Instruction instruction(Consumer<Ir> meaning) {
        Ir ir = new Ir();
        meaning.accept(ir);
        return ir.finish(4, 1, 0);
    }

    private static List<Object> stateOf(Toy toy) {
        return List.of(
                toy.pc,
                toy.cycles,
                toy.instructions,
                Arrays.toString(Arrays.copyOf(toy.slots, Expr.Slot.FIRST_TEMPORARY)),
                Arrays.toString(Arrays.copyOfRange(toy.slots, Expr.Slot.FIRST_BULK, Expr.Slot.FIRST_BULK + 4)));
    }
}
