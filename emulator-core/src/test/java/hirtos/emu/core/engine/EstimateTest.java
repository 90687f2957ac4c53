package hirtos.emu.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.ir.Op;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EstimateTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource
    void holdsEveryResultThatItsOperandsCouldGive(Op op) {
        for (int i = 0; i < 20_000; i++) {
            Estimate a = any();
            Estimate b = any();
            int x = memberOf(a);
            int y = memberOf(b);
            assertThat(a.apply(op, b).mayBe(op.apply(x, y)))
                    .as("%d of %s, %d of %s", x, a, y, b)
                    .isTrue();
        }
    }

    @Test
    void aCounterMayGoEitherWayAndWrap() {
        assertThat(Estimate.between(-2, 3)).isEqualTo(Estimate.between(3, -2)).isEqualTo(new Estimate(-2, 5, 0));
    }

    @Test
    void aResultIsAsOldAsItsOldestReadingUnlessItIsCertain() {
        Estimate fresh = Estimate.between(10, 20);
        assertThat(fresh.older().older().apply(Op.ADD, fresh)).isEqualTo(new Estimate(20, 20, 2));
        assertThat(fresh.older().apply(Op.LESS, 21)).isEqualTo(Estimate.exactly(1));
    }

    private Estimate any() {
        int near = (random.nextInt(4) << 30) + (random.nextInt() >> random.nextInt(32));
        return new Estimate(near, random.nextInt(3) == 0 ? 0 : random.nextLong() >>> (32 + random.nextInt(32)), 0);
    }

    private int memberOf(Estimate estimate) {
        long[] steps = {0, estimate.spread(), random.nextLong(estimate.spread() + 1)};
        return estimate.low() + (int) steps[random.nextInt(steps.length)];
    }
}
