package hirtos.emu.core.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.BadInputException;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTest {
    @ParameterizedTest
    @ValueSource(strings = {"250ms", "250 ms", "0.25s", " 250000us ", "250000000ns", "250MS", ".25s"})
    void aDurationMayBeWrittenInManyWays(String text) {
        assertThat(Time.parse(text)).isEqualTo(250_000_000_000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "250", "ms", "-1s", "1.2.3s", "5 minutes", "1e9s", "99999999999999999999s"})
    void anythingElseIsRefusedByName(String text) {
        assertThatThrownBy(() -> Time.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("'" + text + "'");
    }

    @ParameterizedTest
    @CsvSource({"0, 0ns", "6250, 6ns", "1500000000, 1.5ms", "60000000000000, 60s", "2000000000000000, 2000s"})
    void timesAreShownInTheLargestUnit(long picos, String text) {
        assertThat(Time.format(picos)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(longs = {160_000_000, 600_000_000, 32_768, 24_000_000})
    void aClockAgreesWithExactArithmeticUpToTheHorizon(long hertz) {
        Clock clock = new Clock(hertz);
        new Random(hertz).longs(1000, 0, Time.HORIZON).forEach(time -> {
            long ticks = BigInteger.valueOf(time)
                    .multiply(BigInteger.valueOf(hertz))
                    .divide(BigInteger.valueOf(Time.SECOND))
                    .longValue();
            assertThat(clock.ticksAt(time)).isEqualTo(ticks);
            assertThat(clock.ticksAt(clock.timeOf(ticks))).isEqualTo(ticks);
            assertThat(clock.ticksAt(clock.timeOf(ticks) - 1)).isEqualTo(ticks - 1);
        });
        assertThat(clock.timeOf(-1)).isEqualTo(Time.NEVER);
    }
}
