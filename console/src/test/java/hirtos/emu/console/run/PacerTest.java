package hirtos.emu.console.run;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.time.Time;
import org.junit.jupiter.api.Test;

class PacerTest {
    private static final long SECOND_NANOS = 1_000_000_000;

    private long wall = 5 * SECOND_NANOS;

    /** Its sleeps end early, as real ones may. */
    private final Pacer pacer = new Pacer(() -> wall, nanos -> wall += (nanos + 1) / 2);

    @Test
    void waitsUntilTheWallClockCatchesUp() {
        pacer.waitUntil(2 * Time.SECOND);
        assertThat(wall).isEqualTo(7 * SECOND_NANOS);
    }

    @Test
    void doesNotRaceAfterALongWait() {
        wall = 60 * SECOND_NANOS;
        pacer.waitUntil(Time.SECOND);
        pacer.waitUntil(2 * Time.SECOND);
        assertThat(wall).isEqualTo(61 * SECOND_NANOS - Pacer.MAX_LAG_NANOS);
    }
}
