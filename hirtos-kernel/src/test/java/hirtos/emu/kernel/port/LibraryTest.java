package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Supervisor;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.Call;
import java.lang.reflect.Proxy;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The synchronisation library, used by native threads. */
class LibraryTest {
    private static final Program LIBRARY = new Program("sync/library.c", "-DHIRTOS_TICK_US=1000");

    @OnEachBoard
    void everyCasePasses(Platform platform) {
        LIBRARY.passAll(platform);
    }

    @OnEachBoard
    void aThreadServesADeviceThroughItsInterruptsFutex(Platform platform) {
        Guest guest = LIBRARY.start("uart_futex", platform, EngineMode.INTERPRETER);
        for (String part : List.of("one ", "two ", "three\n")) {
            guest.machine.run(guest.machine.now() + (20 * Time.MILLISECOND));
            guest.type(part);
        }
        Guest.Result result = guest.finish();

        assertThat(result.output()).containsExactly("one two three\n");
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
    }

    @Test
    void stacksStayPrivate() {
        assertThat(LIBRARY.run("other_stack", Platform.VIRT).outcome().toString())
                .contains("which is in the stack of thread \"test\"");
    }

    @Test
    void anUncontendedLockMakesNoKernelCallWhereTheProcessorHasAtomics() {
        assertThat(callsBetweenLeds(Platform.FVP)).matches("(?s).*LED LED LED.*");
    }

    @Test
    void withoutThemItMakesOnlyExchangesAndSoDoesAnAtomicFlag() {
        assertThat(callsBetweenLeds(Platform.VIRT)).matches(".*LED (COMPARE_EXCHANGE )+LED COMPARE_EXCHANGE LED.*");
    }

    private static String callsBetweenLeds(Platform platform) {
        Guest guest = LIBRARY.start("uncontended", platform, EngineMode.INTERPRETER);
        StringBuilder calls = new StringBuilder();
        guest.machine.cores().get(0).listener = (SystemListener) Proxy.newProxyInstance(
                LibraryTest.class.getClassLoader(),
                new Class<?>[] {SystemListener.class},
                (self, method, arguments) -> {
                    if (method.getName().equals("kernelCalled")) {
                        calls.append(arguments[1] == Call.DEBUG_SET_LED ? "LED" : arguments[1])
                                .append(' ');
                    }
                    return null;
                });
        assertThat(guest.finish().outcome()).isEqualTo(Guest.SUCCESS);
        return calls.toString();
    }

    @OnEachProcessor
    void aDeadlockThroughFutexLocksIsReportedAtTheApplicationsOwnLines(Platform platform) {
        assertThat(LIBRARY.run("deadlock", platform).outcome().toString())
                .containsPattern(
                        "\"test\" waits for recursive lock \"recursive\", which thread \"other\" owns, at \\w+ in deadlock")
                .containsPattern(
                        "\"other\" waits for flag lock \"flag\", which thread \"test\" owns, at \\w+ in want_both");
    }

    @Test
    void theConsoleShowsEachObjectsKindNameStateAndWaiters() {
        Guest guest = LIBRARY.start("stuck", Platform.FVP, EngineMode.INTERPRETER);
        guest.finish();
        Supervisor kernel =
                guest.machine.supervisor(guest.machine.cores().get(0)).orElseThrow();

        assertThat(kernel.inspect(Inspectable.Topic.OBJECTS).get(0).rows())
                .containsExactly(
                        List.of("semaphore", "tokens", "0/5", "taker"),
                        List.of("queue", "queue", "1/4", "-"),
                        List.of("event group", "alarms", "0x12", "test"),
                        List.of("futex", "word", "0x0", "watcher"));
        assertThat(String.join("\n", kernel.explainSleep()))
                .containsPattern("\"taker\" waits on semaphore \"tokens\", at \\w+ in take ")
                .contains("\"watcher\" waits on futex \"word\"");
    }

    @Test
    void aRestoredRunGoesOnAsItWouldHave() {
        String name = "an_inheriting_lock_boosts_its_owner_for_exactly_as_long_as_a_waiter_waits";
        Guest.Result whole = LIBRARY.start(name, Platform.VIRT, EngineMode.JIT).finish();
        Guest first = LIBRARY.start(name, Platform.VIRT, EngineMode.JIT);
        first.machine.run(whole.time() - (2 * Time.MILLISECOND));
        Guest second = LIBRARY.start(name, Platform.VIRT, EngineMode.JIT);
        Snapshot.of(first.machine).restore(second.machine);

        assertThat(second.finish()).isEqualTo(whole);
    }
}
