package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Expected costs are those measured on the ESP32-C3; docs/timing.md has the sources. */
class TimingTest {
    private static long cyclesOfAnIteration(Consumer<Asm> body) {
        return (cycles(body, 200) - cycles(body, 100)) / 100;
    }

    private static long cycles(Consumer<Asm> body, int iterations) {
        Asm asm = new Asm(Rig.RAM)
                .poke(Rig.DATA, 1)
                .li(5, Rig.DATA)
                .li(6, Rig.UART)
                .li(11, iterations)
                .label("loop");
        body.accept(asm);
        return Rig.finish(asm.branch(Asm.NE, 10, 11, "loop")).cycles;
    }

    @Test
    void aTakenBranchCostsThree() {
        assertThat(cyclesOfAnIteration(asm -> asm.addi(10, 10, 1))).isEqualTo(1 + 3);
    }

    @Test
    void aBranchThatIsNotTakenCostsOne() {
        assertThat(cyclesOfAnIteration(asm -> asm.addi(10, 10, 1).branch(Asm.NE, 0, 0, "loop")))
                .isEqualTo(1 + 1 + 3);
    }

    @Test
    void aLoadStallsTheInstructionThatUsesItAtOnce() {
        assertThat(cyclesOfAnIteration(asm -> asm.lw(7, 5, 0).add(10, 10, 7).raw(Asm.NOP)))
                .isEqualTo(7);
        assertThat(cyclesOfAnIteration(asm -> asm.lw(7, 5, 0).raw(Asm.NOP).add(10, 10, 7)))
                .isEqualTo(6);
    }

    @Test
    void aDivisionCostsThirtyThree() {
        assertThat(cyclesOfAnIteration(asm -> asm.addi(10, 10, 1).op(1, 4, 7, 5, 11)))
                .isEqualTo(1 + 33 + 3);
    }

    @Test
    void aJumpCostsTwoAndOneMoreToAMisalignedTarget() {
        assertThat(cyclesOfAnIteration(asm -> asm.jal(0, "on").label("on").addi(10, 10, 1)))
                .isEqualTo(2 + 1 + 3);
        assertThat(cyclesOfAnIteration(
                        asm -> asm.jal(0, "on").raw(1).label("on").addi(10, 10, 1)))
                .isEqualTo(3 + 1 + 3);
    }

    @Test
    void aPeripheralStoreCostsEight() {
        assertThat(cyclesOfAnIteration(asm -> asm.addi(10, 10, 1).store(0, 0, 6, 7)))
                .isEqualTo(1 + 8 + 3);
    }
}
