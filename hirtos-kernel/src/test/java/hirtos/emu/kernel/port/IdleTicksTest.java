package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.device.Pins;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** A snapshot holds every count, statistic and deadline, so equal ones show that skipping changes nothing. */
class IdleTicksTest {
    @OnEachBoard
    void sleepsAndTimersAreTheSameAtEveryPause(Platform platform) {
        assertThat(compare(() -> Guest.ofCase("sleeps", platform, EngineMode.JIT), guest -> {}))
                .isGreaterThan(500);
        assertThat(compare(() -> Guest.ofSample("hello", platform, EngineMode.JIT), guest -> {}))
                .isGreaterThan(2000);
    }

    @OnTwoCores
    void anotherCoreIsWokenAtTheSameInstant(Platform platform) {
        assertThat(compare(() -> Guest.ofCase("late-call", platform, EngineMode.JIT), guest -> {}))
                .isPositive();
        compare(() -> Guest.ofCase("timers", platform, EngineMode.JIT), guest -> {});
    }

    @Test
    void anInterruptAtAnyInstantFindsTheSameMachine() {
        Consumer<Guest> toggleButton = guest -> {
            Pins pins = guest.machine.part(Pins.class).orElseThrow();
            pins.drive(9, (pins.levels() & (1 << 9)) == 0);
        };
        assertThat(compare(() -> Guest.ofSample("blinky", Platform.ESP, EngineMode.JIT), toggleButton))
                .isGreaterThan(1000);
    }

    /** Gives the number of ticks that were skipped. */
    private static long compare(Supplier<Guest> boot, Consumer<Guest> atPause) {
        Guest skipping = boot.get();
        Guest serving = boot.get();
        portsOf(serving).forEach(CorePort::serveEveryTick);
        Random random = new Random(1);
        Outcome outcome;
        long pause = 0;
        do {
            // Half of the pauses fall within a few microseconds after a tick, which may then be under way.
            pause += random.nextLong(Time.MILLISECOND, 20 * Time.MILLISECOND + pause / 2);
            if (random.nextBoolean()) {
                serving.machine.run(pause);
                pause = Math.min(serving.machine.events().next(), pause + Time.MILLISECOND)
                        + random.nextLong(2 * Time.MICROSECOND);
            }
            outcome = serving.machine.run(pause);
            assertThat(skipping.machine.run(pause)).isEqualTo(outcome);
            assertThat(Snapshot.of(skipping.machine).equals(Snapshot.of(serving.machine)))
                    .as("at %d ps", pause)
                    .isTrue();
            atPause.accept(skipping);
            atPause.accept(serving);
        } while (outcome instanceof Outcome.Paused);
        assertThat(skipping.finish()).isEqualTo(serving.finish());
        assertThat(portsOf(serving)).allMatch(port -> port.skippedTicks() == 0);
        return portsOf(skipping).stream().mapToLong(CorePort::skippedTicks).sum();
    }

    private static List<CorePort> portsOf(Guest guest) {
        return guest.machine.cores().stream()
                .map(core -> (CorePort) guest.machine.supervisor(core).orElseThrow())
                .toList();
    }
}
