package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.machine.Outcome;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundled samples. Each runs under both engines, which must agree. */
class SamplesTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void helloWakesEachThreadOnItsPeriodInOrderOfPriority(int cores) {
        Guest.Result result = Guest.runSample("hello", cores);

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(0));
        for (int core = 0; core < cores; core++) {
            assertThat(result.output().get(core)).isEqualTo(hello(core));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void inheritanceBoundsTheInversion(int cores) {
        Guest.Result result = Guest.runSample("inversion", cores);

        // Low sees its first tick go by only when it runs again, at 2 ms, and so its fifth at 6 ms.
        assertThat(result.output().get(0)).isEqualTo("""
                 0 ms  low    (priority  5)  holds the mutex
                 1 ms  medium (priority 10)  preempts low for a long computation
                 2 ms  high   (priority 20)  waits for the mutex
                 6 ms  low    (priority 20)  was boosted, and releases the mutex
                 6 ms  high   (priority 20)  has the mutex, long before medium is done
                25 ms  medium (priority 10)  is done
                25 ms  low    (priority  5)  is back at its own priority
                """);
        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(0));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void anImageWithoutTheNoteTakesItsOwnInterrupts(int cores) {
        Guest.Result result = Guest.runSample("bare-metal", cores);

        assertThat(String.join("", result.output())).isEqualTo("""
                Hello from bare metal
                Timer interrupt 1
                Timer interrupt 2
                Timer interrupt 3
                Timer interrupt 4
                Timer interrupt 5
                Done
                """);
        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(0));
    }

    private static String hello(int core) {
        StringBuilder text = new StringBuilder("Hello from HiRTOS on core " + core + "\n");
        int wakeUps = 0;
        for (int ms = 0; ms <= 4000; ms += 500) {
            for (int n = 1; n <= 8; n++) {
                int period = 500 * n;
                if (ms % period == 0) {
                    wakeUps++;
                    text.append(String.format(
                            Locale.ROOT,
                            "Thread %d (id %d, priority %d): period %4d ms, time %.6f s, wake-up %d\n",
                            n,
                            n + 1,
                            31 - n,
                            period,
                            ms / 1000.0,
                            ms / period + 1));
                }
            }
        }
        return text + "Done: " + wakeUps + " wake-ups and " + 40 / (core + 1) + " heartbeats\n";
    }
}
