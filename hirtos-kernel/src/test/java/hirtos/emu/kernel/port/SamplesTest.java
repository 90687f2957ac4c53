package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.Hex;
import hirtos.emu.core.device.Leds;
import hirtos.emu.core.device.Pins;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundled samples. Each runs under both engines, which must agree. */
class SamplesTest {
    @OnEachPlatform
    void helloWakesEachThreadOnItsPeriodInOrderOfPriority(Platform platform) {
        Guest.Result result = Guest.runSample("hello", platform);

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(0));
        for (int core = 0; core < platform.cores(); core++) {
            String output = result.output().get(core);
            // At 50 MHz, printing eight lines takes a little longer than a tick.
            boolean slow = platform.equals(Platform.MPS3);
            assertThat(slow ? output.replace("0.001000 s", "0.000000 s") : output)
                    .isEqualTo(hello(core));
        }
    }

    @OnEachProcessor
    void inheritanceBoundsTheInversion(Platform platform) {
        Guest.Result result = Guest.runSample("inversion", platform);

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
        Guest.Result result = Guest.runSample("bare-metal", Platform.VIRT.with(cores));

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

    @OnEachProcessor
    void aMessageGoesRoundTheCoresThreeTimes(Platform platform) {
        Guest.Result result = Guest.runSample("messages", platform.full());
        int cores = platform.board().maxCores();
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
        for (int hop = 1; hop <= 3 * cores; hop++) {
            assertThat(result.output()
                            .get(hop % cores)
                            .lines()
                            .skip((hop - 1) / cores)
                            .findFirst())
                    .contains("Hop " + hop + " came from core " + ((hop - 1) % cores));
        }
    }

    @OnEachBoard
    void theUartDriverLosesNothingWhenItsBufferFills(Platform platform) {
        String typed = "a line that is longer than the driver's buffer\nand another\n";
        Guest.Result result = Guest.underBothEngines(
                engine -> Guest.ofSample("uart-driver", platform, engine).type(typed + "quit\n"));
        assertThat(result.output()).containsExactly("Type lines, and then quit\n" + typed.toUpperCase(Locale.ROOT));
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
    }

    @OnEachBoard
    void theUartDriverSleepsUntilSomethingIsTyped(Platform platform) {
        Guest guest = Guest.ofSample("uart-driver", platform, EngineMode.JIT);
        assertThat(guest.finish().outcome()).isEqualTo(new Outcome.Asleep());
        assertThat(guest.type("quit\n").finish().outcome()).isEqualTo(Guest.SUCCESS);
    }

    @OnEachProcessor
    void everyPhilosopherEatsThreeTimesAtTheCeiling(Platform platform) {
        Guest.Result result = Guest.runSample("philosophers", platform);
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
        assertThat(result.output().get(0).lines().filter(line -> line.endsWith("at priority 15")))
                .doesNotHaveDuplicates()
                .hasSize(5 * 3);
    }

    @OnEachProcessor
    void withGlobalsClosedTheLibraryWorksAndAWindowGivesOnlyWhatWasAsked(Platform platform) {
        Guest.Result result = Guest.runSample("protection-fault", platform);
        assertThat(result.output().get(0)).contains("has set the gain", "shows gain 42");
        int settings = Guest.sample("protection-fault", platform)
                .symbols()
                .addressOf("settings")
                .orElseThrow();
        Outcome.Faulted fault = (Outcome.Faulted) result.outcome();
        assertThat(fault.thread()).isEqualTo("display");
        assertThat(fault.cause()).contains("write to " + Hex.word(settings), "HIRTOS_CLOSE_GLOBALS");
    }

    @OnEachProcessor
    void theDeadlockSampleNamesBothThreadsAndBothMutexes(Platform platform) {
        List<String> cycle =
                ((Outcome.Faulted) Guest.runSample("deadlock", platform).outcome()).details();
        assertThat(cycle.get(0)).startsWith("thread \"sensor\" waits for mutex 1, which thread \"logger\" owns");
        assertThat(cycle.get(1)).startsWith("thread \"logger\" waits for mutex 0, which thread \"sensor\" owns");
    }

    @Test
    void blinkyEndsByItselfAndItsButtonChangesTheRate() {
        Guest.Result result = Guest.underBothEngines(engine -> {
            Guest guest = Guest.ofSample("blinky", Platform.ESP, engine);
            guest.machine.run(2_250_900 * Time.MICROSECOND);
            assertThat(guest.machine.part(Leds.class).map(Leds::lit)).contains(1);
            guest.machine.part(Pins.class).orElseThrow().drive(9, false);
            return guest;
        });
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
        assertThat(result.output().get(0))
                .startsWith("   0 ms  LED on\n 500 ms  LED off\n")
                .contains("2000 ms  LED on\n2250 ms  button: fast\n2500 ms  LED off\n2600 ms  LED on\n")
                .endsWith("2900 ms  LED off\n");
    }

    @Test
    void onTheClicAndTheMatrixOnlyAMoreUrgentInterruptPreemptsAHandler() {
        List<String> onClic =
                Guest.runSample("nested-interrupts", Platform.VIRT).output();
        assertThat(Guest.runSample("nested-interrupts", Platform.ESP).output()).isEqualTo(onClic);
        assertThat(onClic).containsExactly("""
                threshold 0  thread triggers middle
                threshold 4    middle begins
                threshold 6      high begins
                threshold 6      high ends
                threshold 4    middle ends
                threshold 2    low begins
                threshold 2    low ends
                threshold 4  thread has masked low and middle, and triggers low and high
                threshold 6    high begins
                threshold 6    high ends
                threshold 4  thread unmasks them
                threshold 2    low begins
                threshold 2    low ends
                """);
    }

    @OnEachProcessor
    void checkingThePropertiesChangesNoResult(Platform platform) {
        Image image = Guest.sample("philosophers", platform);
        assertThat(new Guest(image, platform, EngineMode.JIT, true).finish())
                .isEqualTo(new Guest(image, platform, EngineMode.JIT, false).finish());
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
