package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Applications of CMSIS-RTOS2. */
class CmsisSkinTest {
    private static final Program CASES = new Program("cmsis/main.c", "cmsis/threads.c", "cmsis/objects.c");

    /** Of each processor's boards, the one with the least memory or the slowest clock. */
    static List<Platform> tightestBoards() {
        return List.of(Platform.ESP, Platform.MPS3);
    }

    @ParameterizedTest
    @MethodSource("tightestBoards")
    void everyCasePasses(Platform platform) {
        CASES.passAll(platform);
    }

    @ParameterizedTest
    @MethodSource("tightestBoards")
    void aDeadlockNamesTheMutexes(Platform platform) {
        assertThat(CASES.run("deadlock", platform).outcome().toString())
                .contains("deadlock: 2 threads")
                .contains("thread \"test\" waits for recursive mutex \"bus\", which thread \"other\" owns")
                .contains("thread \"other\" waits for mutex \"log\", which thread \"test\" owns");
    }

    @ParameterizedTest
    @MethodSource("tightestBoards")
    void threadsThatWaitForGoodAreListedWithWhatTheyWaitFor(Platform platform) {
        Guest guest = CASES.start("stuck", platform, EngineMode.JIT);

        assertThat(guest.finish().outcome()).isEqualTo(new Outcome.Asleep());
        assertThat(guest.machine.explainSleep(guest.machine.cores().get(0)).toString())
                .contains("message queue \"letters\"")
                .contains("thread flags \"other\"")
                .contains("thread \"await_flags\" waits on thread flags \"await_flags\"")
                .contains("end of thread \"other\"");
    }

    @Test
    void theSettingsBesideTheSourceApplyAndAnIdleThreadCanSkipTicks() {
        new Program("cmsis/configured/configured.cpp").pass("", Platform.VIRT);
    }

    @Test
    void anUnsupportedCallFailsTheBuild() {
        assertThat(new Program("cmsis/unsupported.c").refusal(Platform.VIRT))
                .containsPattern("unsupported.c:3:.*not supported on HiRTOS: MPU zones")
                .containsPattern("unsupported.c:5:.*not supported on HiRTOS: MPU zones")
                .contains("not supported on HiRTOS: osFaultResume")
                .contains("not supported on HiRTOS: version 1 of CMSIS-RTOS");
    }

    @Test
    void anUnsupportedSettingFailsTheBuild() {
        assertThat(new Program("cmsis/main.c", "-DOS_TICK_FREQ=1024").refusal(Platform.VIRT))
                .contains("not supported on HiRTOS: OS_TICK_FREQ must divide 1000000");
    }
}
