package hirtos.emu.core.ir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class IrTest {
    private final Expr.Slot register = new Expr.Slot(1);

    @Test
    void anInstructionMayNotChangeARegisterBeforeItCanTrap() {
        Ir ir = new Ir();
        ir.load(ir.temporary(), register, 4, false);
        ir.load(register, register.plus(4), 4, false);

        assertThatThrownBy(() -> ir.store(register, 4, register)).hasMessageContaining("register changes");
    }

    @Test
    void knownValuesAreFolded() {
        assertThat(Expr.of(3).plus(register).minus(Expr.of(3))).isEqualTo(register);
        assertThat(Expr.of(-1).apply(Op.LESS_UNSIGNED, Expr.of(1))).isEqualTo(Expr.of(0));
    }

    @Test
    void comparisonsAgreeWithJavas() {
        int[] edges = {0, 1, -1, Integer.MIN_VALUE, Integer.MAX_VALUE};
        for (int a : edges) {
            for (int b : edges) {
                assertThat(Op.EQUAL.apply(a, b)).isEqualTo(a == b ? 1 : 0);
                assertThat(Op.LESS.apply(a, b)).isEqualTo(a < b ? 1 : 0);
                assertThat(Op.LESS_UNSIGNED.apply(a, b)).isEqualTo(Integer.compareUnsigned(a, b) < 0 ? 1 : 0);
            }
        }
    }
}
