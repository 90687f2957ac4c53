package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.unwind.Unwinder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cases of {@code faults.c}, whose comments mark the lines that reports must point at. */
class ReportsTest {
    private static final Path SOURCE = Path.of("src/test/firmware/faults.c");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            not-owner           | test     | hirtos_mutex_release: only the owner releases a mutex
            bad-handle          | test     | hirtos_condvar_signal: the handle must be that of a condvar
            delay-in-main       |          | hirtos_thread_delay: only a thread may make this call
            delay-in-callback   | tick     | hirtos_thread_delay: a timer callback must not block
            deadlock            | test     | deadlock: 2 threads
            deadlock-by-timeout | waiter   | deadlock: 2 threads
            large-frame         | test     | stack overflow
            overrun             | test     | just past the top of the thread's stack
            other-stack         | intruder | in the stack of thread "test"
            null-pointer        | test     | read of 0x00000000, through a null pointer
            null-call           | test     | jump to 0x00000000
            device              | test     | which is in uart
            code-write          | test     | which is code
            privileged          | test     | instruction 0x
            unknown-call        | test     | with 999
            privileged-null     | test     | write to 0x00000000, through a null pointer
            untouched-frame     | test     | stack overflow: the stack pointer is
            delay-in-handler    | the handler of software interrupt 3 | a handler must not block
            """)
    void aFaultNamesItsCauseItsThreadAndTheUsersLine(String name, String thread, String cause) throws IOException {
        for (Platform platform : Platform.all()) {
            Outcome.Faulted fault = fault(name, platform);

            assertThat(fault.cause()).contains(cause);
            assertThat(fault.thread()).isEqualTo(thread);
            assertThat(source(fault, platform)).endsWith(marked(name));
        }
    }

    @OnEachBoard
    void aBrokenContractPointsAtTheCallInstruction(Platform platform) {
        Guest guest = Guest.ofCase("not-owner", platform, EngineMode.INTERPRETER);
        Outcome.Faulted fault = (Outcome.Faulted) guest.finish().outcome();
        int stub = Guest.cases(platform)
                .symbols()
                .addressOf("hirtos_mutex_release")
                .orElseThrow();

        assertThat(guest.machine.disassemble(guest.machine.cores().get(0), fault.address()))
                .hasValueSatisfying(
                        text -> assertThat(text).containsAnyOf("jal", "bl").contains(Integer.toHexString(stub)));
    }

    @OnEachBoard
    void aRefusedCallLeavesTheCoreAtItsTrapWithItsArguments(Platform platform) {
        Guest guest = Guest.ofCase("bad-handle", platform, EngineMode.JIT);
        guest.finish();
        Cpu core = guest.machine.cores().get(0);
        assertThat(guest.machine.disassemble(core, core.pc).orElseThrow()).containsAnyOf("svc", "ecall");
        assertThat(core.slots[platform.board().processor() == Processor.RISCV ? 10 : 0])
                .isEqualTo(77);
    }

    @OnEachBoard
    void aDeadlockShowsWhereEachThreadWaits(Platform platform) throws IOException {
        List<String> cycle = fault("deadlock", platform).details();

        assertThat(cycle).hasSize(2);
        assertThat(cycle.get(0))
                .contains("thread \"test\" waits for mutex 1, which thread \"rival\" owns", marked("deadlock"));
        assertThat(cycle.get(1))
                .contains("thread \"rival\" waits for mutex 0, which thread \"test\" owns", marked("deadlock-rival"));
    }

    @OnEachBoard
    void aKernelWithNothingPendingStopsItsTickAndSaysWhoWaits(Platform platform) throws IOException {
        Guest guest = Guest.ofCase("stall", platform.full(), EngineMode.JIT);

        assertThat(guest.finish().outcome()).isEqualTo(new Outcome.Asleep());
        List<String> lines = guest.machine.explainSleep(
                guest.machine.cores().get(platform.board().maxCores() - 1));
        assertThat(lines).hasSize(2).endsWith("thread \"sleeper\" is suspended");
        assertThat(lines.get(0)).contains("thread \"test\" waits on condvar 0", "in stall", marked("stall"));
    }

    @OnEachBoard
    void aFaultInALibraryRoutineUnwindsToItsCaller(Platform platform) throws IOException {
        Guest guest = Guest.ofCase("null-in-library", platform, EngineMode.JIT);
        guest.finish();

        assertThat(new Unwinder(guest.machine, guest.machine.cores().get(0))
                        .backtrace(2)
                        .get(1)
                        .line()
                        .map(line -> line.file() + ":" + line.line())
                        .orElseThrow())
                .endsWith(marked("null-in-library"));
    }

    @OnEachBoard
    void aReturnToNowhereSuggestsAnOverwrittenStack(Platform platform) {
        Outcome.Faulted fault = fault("bad-return", platform);

        assertThat(fault.cause()).contains("jump to 0x41414140");
        assertThat(fault.details()).singleElement().asString().contains("return address");
    }

    @OnTwoCores
    void twoCoresCannotShareAStack(Platform platform) throws IOException {
        Outcome.Faulted fault = fault("shared-stack", platform);

        assertThat(fault.cause()).contains("overlaps the stack of thread \"twin\" on core " + (1 - fault.core()));
        assertThat(source(fault, platform)).endsWith(marked("shared-stack"));
    }

    @OnEachBoard
    void aThreadThatReturnsOwningAMutexIsShownAtItsEntry(Platform platform) {
        Outcome.Faulted fault = fault("ends-owning", platform);

        assertThat(fault.cause()).contains("must release its mutexes", "thread \"keeper\" owns mutex 0");
        assertThat(Guest.cases(platform).symbols().functionAt(fault.address()).map(Symbol::name))
                .contains("run_body");
    }

    @ParameterizedTest
    @CsvSource({
        "overflow, a larger HIRTOS_STACK",
        "privileged-overflow, a larger HIRTOS_STACK",
        "main-overflow, HIRTOS_MAIN_STACK_BYTES",
        "handler-overflow, HIRTOS_MAIN_STACK_BYTES"
    })
    void endlessRecursionIsAStackOverflowWithItsRemedy(String name, String remedy) {
        for (Platform platform : Platform.all()) {
            Outcome.Faulted fault = fault(name, platform);

            assertThat(fault.cause()).startsWith("stack overflow");
            assertThat(fault.details()).singleElement().asString().contains(remedy);
            assertThat(Guest.cases(platform)
                            .symbols()
                            .functionAt(fault.address())
                            .map(Symbol::name))
                    .contains("descend");
        }
    }

    private static Outcome.Faulted fault(String name, Platform platform) {
        Outcome outcome = Guest.runCase(name, platform).outcome();
        assertThat(outcome).isInstanceOf(Outcome.Faulted.class);
        return (Outcome.Faulted) outcome;
    }

    private static String source(Outcome.Faulted fault, Platform platform) {
        SourceLine line = Guest.cases(platform).lineAt(fault.address()).orElseThrow();
        return line.file() + ":" + line.line();
    }

    private static String marked(String name) throws IOException {
        List<String> lines = Files.readAllLines(SOURCE);
        int index = 0;
        while (!lines.get(index).contains("[" + name + "]")) {
            index++;
        }
        return "faults.c:" + (index + 1);
    }
}
