package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Supervisor;
import hirtos.emu.core.state.Inspectable.Topic;
import hirtos.emu.core.time.Time;
import org.junit.jupiter.api.Test;

/** The POSIX skin. */
class PosixTest {
    /** The short tick keeps the races quick, which spin through one in each round. */
    private static final Program CASES = new Program("posix/cases.c", "-DHIRTOS_TICK_US=200");

    @OnEachBoard
    void everyCasePasses(Platform platform) {
        CASES.passAll(platform);
    }

    @OnEachProcessor
    void aDestroyedMutexGivesEinvalAndAliasesNothingWhereverThePreemptionFalls(Platform platform) {
        Guest.Result result = CASES.start("races", platform, EngineMode.JIT).finish();
        assertThat(result.outcome()).as("%s", result.output()).isEqualTo(Guest.SUCCESS);
    }

    @Test
    void theProgramOutlivesItsMainThreadAndUsesOneCore() {
        assertThat(CASES.pass("main_exits_first", Platform.FVP.with(2))).isEqualTo("last\n");
    }

    @OnEachProcessor
    void aDeadlockNamesTheMutexesTheThreadsAndTheirLines(Platform platform) {
        assertThat(CASES.run("deadlock", platform).outcome().toString())
                .containsPattern("\"main\" waits for pthread mutex \"other\", which thread \"lock_backwards\" owns,"
                        + " at \\w+ in deadlock \\(\\S*cases.c:");
        assertThat(CASES.run("relock", platform).outcome().toString()).contains("a mutex that it owns");
    }

    @OnEachProcessor
    void theConsoleAndAStallsReportNameEachObjectAsTheSourceDoes(Platform platform) {
        Guest guest = CASES.start("stuck", platform, EngineMode.INTERPRETER);
        guest.finish();
        Supervisor kernel =
                guest.machine.supervisor(guest.machine.cores().get(0)).orElseThrow();

        assertThat(kernel.inspect(Topic.OBJECTS).get(0).rows())
                .extracting(row -> row.get(0) + " | " + row.get(1) + " | " + row.get(3))
                .containsExactlyInAnyOrder(
                        "pthread rwlock | table->lock | look_up",
                        "semaphore | sem | take",
                        "pthread barrier | start | arrive",
                        "pthread condvar | box.filled | consume",
                        "pthread mutex | box.lock | -",
                        "pthread mutex | forks[0] | -",
                        "abandoned pthread mutex | forks[0] | main",
                        "recursive pthread mutex | forks[2] | eat");
        assertThat(kernel.inspect(Topic.THREADS).get(0).rows())
                .as("main has the priority of the waiter for forks[2]")
                .anySatisfy(row -> assertThat(row).startsWith("main", "0", "7"));
        assertThat(String.join("\n", kernel.explainSleep()))
                .containsPattern("\"main\" waits on abandoned pthread mutex \"forks\\[0]\", at \\w+ in stuck ")
                .containsPattern("\"consume\" waits on pthread condvar \"box.filled\", at \\w+ in consume ")
                .contains("\"eat\" waits for recursive pthread mutex \"forks[2]\", which thread \"main\" owns");
    }

    @Test
    void nativeThreadsUseItOnEveryCore() {
        Guest.Result result = new Program("posix/native.c").run("", Platform.VIRT.with(2));
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
        assertThat(result.output()).containsExactly("0 0123", "0 0123");
    }

    @Test
    void aCallAloneBringsTheSkinIn() {
        Guest.Result result = new Program("posix/sleep.c").run("", Platform.ESP);
        assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
        assertThat(result.time() / Time.SECOND).isEqualTo(5);
    }

    @Test
    void aStrictStandardAndLargeThreadLocalsNeedNoOption() {
        new Program("posix/strict.cpp", "-std=c++17").pass("", Platform.FVP.with(2));
    }

    @Test
    void anUnsupportedCallFailsTheBuildWithTheReason() {
        assertThat(new Program("posix/unsupported.c").refusal(Platform.VIRT))
                .contains("pthread_atfork", "not supported on HiRTOS: there are no processes");
    }

    @Test
    void soDoesOneThatOnlyTheLinkerMisses() {
        assertThat(new Program("posix/absent.c").refusal(Platform.VIRT))
                .contains("\nalarm is not supported on HiRTOS: there are no POSIX timers")
                .contains("\nfork is not supported on HiRTOS: there are no processes")
                .doesNotContain("timer_init is not supported");
    }
}
