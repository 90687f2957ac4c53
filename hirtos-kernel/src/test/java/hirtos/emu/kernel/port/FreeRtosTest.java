package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The FreeRTOS skin. The transcripts are what the same programs print on FreeRTOS itself, run bare on rv32-virt. */
class FreeRtosTest {
    private static final Path TRANSCRIPTS = Path.of("src/test/firmware/freertos");
    private static final Program PREEMPTIVE = portable();
    private static final Program OWN = new Program("freertos/unconfigured/own.c");

    private static Program portable(String... settings) {
        return new Program(Stream.concat(
                        Stream.of(settings),
                        Stream.of("freertos/transcript.c", "freertos/scenes.c", "freertos/forms.c", "freertos/crowd.c"))
                .toArray(String[]::new));
    }

    private static void assertTranscripts(Program program, String file, Platform platform) throws IOException {
        List<String> sections =
                List.of(Files.readString(TRANSCRIPTS.resolve(file)).split("(?m)^== "));
        assertThat(sections).hasSizeGreaterThan(2);
        assertAll(sections.stream().skip(1).map(section -> () -> {
            String[] parts = section.split("\n", 2);
            Guest.Result result =
                    program.start(parts[0], platform, EngineMode.JIT).finish();
            assertThat(result.output().get(0)).as(parts[0]).isEqualTo(parts[1]);
            assertThat(result.outcome()).isEqualTo(Guest.SUCCESS);
        }));
    }

    @OnEachProcessor
    void everyEventComesInTheOrderAndOnTheTickThatFreeRtosGives(Platform platform) throws IOException {
        assertTranscripts(PREEMPTIVE, "preemptive.txt", platform);
    }

    @Test
    void soItDoesWithoutPreemptionAndWhileTheTickCountWraps() throws IOException {
        Program program = portable("-DconfigUSE_PREEMPTION=0", "-DconfigINITIAL_TICK_COUNT=0xFFFFFFFA");
        assertTranscripts(program, "cooperative.txt", Platform.ESP);
    }

    @OnEachProcessor
    void anApplicationNeedsNoConfigurationAndNoMain(Platform platform) {
        OWN.passAll(platform);
    }

    @OnEachProcessor
    void aTaskReachesTheDevices(Platform platform) {
        assertThat(OWN.pass("device", platform)).isEqualTo("!");
    }

    @Test
    void aGeneratedProjectMixesBothInterfaces() {
        Program program = new Program("freertos/vendor/vendor.c");
        program.passAll(Platform.ESP);
        assertThat(program.pass("device", Platform.ESP)).isEqualTo("!");
    }

    @Test
    void anApplicationMayReplaceMalloc() {
        new Program("freertos/unconfigured/own_malloc.c", "-DWRAPS=0").passAll(Platform.ESP);
        new Program("freertos/unconfigured/own_malloc.c", "-DWRAPS=1").passAll(Platform.MPS3);
    }

    @Test
    void settingsKeepAnInheritedPriorityShortenTheTickCountAndCloseTheDevices() {
        Program program = new Program(
                "freertos/unconfigured/own.c",
                "-DconfigHIRTOS_KEEP_INHERITED_PRIORITY=1",
                "-DconfigUSE_16_BIT_TICKS=1",
                "-DconfigHIRTOS_OPEN_DEVICES=0");
        program.pass("inheritance_ends_with_the_mutex_that_caused_it", Platform.VIRT);
        assertThat(program.pass("long_delays", Platform.VIRT)).isEqualTo((68_000 % 65_536) + "\n");
        assertThat(program.run("device", Platform.VIRT).outcome().toString()).contains("write to 0x10000000");
    }

    @OnEachProcessor
    void theEndOfTheSchedulerReturnsToMain(Platform platform) {
        OWN.pass("end", platform);
    }

    @Test
    void theListOfTasksHasTheColumnsOfFreeRtos() {
        assertThat(OWN.pass("table", Platform.VIRT))
                .containsPattern("^main {11}\tX\t1\t\\d+\t1\r?\nIDLE {11}\tR\t0\t\\d+\t2\r?\nTmr Svc {8}\tB\t31\t");
    }

    @OnEachProcessor
    void aDeadlockNamesTheMutexesTheTasksAndTheirLines(Platform platform) {
        assertThat(OWN.run("deadlock", platform).outcome().toString())
                .containsPattern("\"main\" waits for mutex \"bus\", which thread \"other\" owns,"
                        + " at \\w+ in deadlock \\(\\S*own.c:")
                .contains("\"other\" waits for mutex \"first\"");
    }

    @OnEachProcessor
    void aReportPointsAtTheApplicationsCallInstruction(Platform platform) {
        Guest guest = OWN.start("deadlock", platform, EngineMode.JIT);
        Outcome.Faulted fault = (Outcome.Faulted) guest.finish().outcome();
        assertThat(guest.machine.disassemble(guest.machine.cores().get(0), fault.address()))
                .hasValueSatisfying(assembly -> assertThat(assembly).containsPattern("^(bl|(c\\.)?jal)\\b"));
    }

    @Test
    void aRunInWhichEveryTaskWaitsForEverEndsAndSaysForWhat() {
        Guest guest = OWN.start("asleep", Platform.VIRT, EngineMode.JIT);
        assertThat(guest.finish().outcome()).isEqualTo(new Outcome.Asleep());
        assertThat(guest.machine.explainSleep(guest.machine.cores().get(0)).toString())
                .contains("message buffer \"mail", "notification \"listener\"", "queue \"TmrQ\"")
                .contains("semaphore \"port.done[1]\"");
    }

    @Test
    void aStaleHandleEndsTheRun() {
        Guest.Result result = OWN.run("stale_handle", Platform.VIRT);
        assertThat(result.output().get(0)).contains("must be that of a queue, a semaphore or a mutex that exists");
        assertThat(result.outcome()).isNotEqualTo(Guest.SUCCESS);
    }

    @OnEachProcessor
    void theOverflowHookGetsOverflowsAndNoOtherFault(Platform platform) {
        assertThat(OWN.pass("overflow", platform)).isEqualTo("main overflowed\n");
        assertThat(OWN.run("null_pointer", platform).outcome().toString()).contains("null pointer");
    }

    @Test
    void anUnsupportedCallOrSettingFailsTheBuildWithTheReason() {
        String source = "freertos/unconfigured/refused.c";
        assertThat(new Program(source, "-DconfigUSE_TIMERS=0").refusal(Platform.VIRT))
                .contains("not supported on HiRTOS: FreeRTOS tasks all run on core 0", "configUSE_TIMERS is 0")
                .contains("not supported on HiRTOS: pxCurrentTCB");
        assertThat(new Program(source, "-DconfigUSE_CO_ROUTINES=1", "-DtraceTASK_SUSPEND(t)=").refusal(Platform.VIRT))
                .contains("not supported on HiRTOS: co-routines", "not supported on HiRTOS: trace macros");
    }
}
