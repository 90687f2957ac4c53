package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cases of {@code faults.c}, whose comments mark the lines that reports must point at. */
class ReportsTest {
    private static final Path SOURCE = Path.of("src/test/firmware/faults.c");

    private final Image image = Guest.cases();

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
            device              | test     | write to 0x10000000, which is in uart0
            code-write          | test     | which is code
            privileged          | test     | CSR mstatus
            unknown-call        | test     | ecall with 999
            """)
    void aFaultNamesItsCauseItsThreadAndTheUsersLine(String name, String thread, String cause) throws IOException {
        for (int cores : new int[] {1, 4}) {
            Outcome.Faulted fault = fault(name, cores);

            assertThat(fault.cause()).contains(cause);
            assertThat(fault.thread()).isEqualTo(thread);
            assertThat(source(fault)).endsWith(marked(name));
        }
    }

    @Test
    void aBrokenContractPointsAtTheCallInstruction() {
        Guest guest = Guest.ofCase("not-owner", 1, EngineMode.INTERPRETER);
        Outcome.Faulted fault = (Outcome.Faulted) guest.finish().outcome();
        int stub = image.symbols().addressOf("hirtos_mutex_release").orElseThrow();

        assertThat(guest.machine.disassemble(guest.machine.cores().get(0), fault.address()))
                .hasValueSatisfying(text -> assertThat(text).contains("jal", Integer.toHexString(stub)));
    }

    @Test
    void aDeadlockShowsWhereEachThreadWaits() throws IOException {
        List<String> cycle = fault("deadlock", 1).details();

        assertThat(cycle).hasSize(2);
        assertThat(cycle.get(0))
                .contains("thread \"test\" waits for mutex 1, which thread \"rival\" owns", marked("deadlock"));
        assertThat(cycle.get(1))
                .contains("thread \"rival\" waits for mutex 0, which thread \"test\" owns", marked("deadlock-rival"));
    }

    @Test
    void aKernelWithNothingPendingStopsItsTickAndSaysWhoWaits() throws IOException {
        Guest guest = Guest.ofCase("stall", 4, EngineMode.JIT);

        assertThat(guest.finish().outcome()).isEqualTo(new Outcome.Asleep());
        List<String> lines = guest.machine.explainSleep(guest.machine.cores().get(3));
        assertThat(lines).hasSize(2).endsWith("thread \"sleeper\" is suspended");
        assertThat(lines.get(0)).contains("thread \"test\" waits on condvar 0", "in stall", marked("stall"));
    }

    @Test
    void aFaultInALibraryRoutineNamesItsCaller() throws IOException {
        assertThat(fault("null-in-library", 1).details())
                .singleElement()
                .asString()
                .contains("called from", marked("null-in-library"));
    }

    @Test
    void aReturnToNowhereSuggestsAnOverwrittenStack() {
        Outcome.Faulted fault = fault("bad-return", 1);

        assertThat(fault.cause()).contains("jump to 0x41414140");
        assertThat(fault.details()).singleElement().asString().contains("return address");
    }

    @Test
    void twoCoresCannotShareAStack() throws IOException {
        Outcome.Faulted fault = fault("shared-stack", 2);

        assertThat(fault.cause()).contains("overlaps the stack of thread \"twin\" on core " + (1 - fault.core()));
        assertThat(source(fault)).endsWith(marked("shared-stack"));
    }

    @Test
    void aThreadThatReturnsOwningAMutexIsShownAtItsEntry() {
        Outcome.Faulted fault = fault("ends-owning", 1);

        assertThat(fault.cause()).contains("must release its mutexes", "thread \"keeper\" owns mutex 0");
        assertThat(image.symbols().addressOf("run_body")).hasValue(fault.address());
    }

    @ParameterizedTest
    @CsvSource({"overflow, a larger HIRTOS_STACK", "main-overflow, HIRTOS_MAIN_STACK_BYTES"})
    void endlessRecursionIsAStackOverflowWithItsRemedy(String name, String remedy) {
        for (int cores : new int[] {1, 4}) {
            Outcome.Faulted fault = fault(name, cores);

            assertThat(fault.cause()).startsWith("stack overflow");
            assertThat(fault.details()).singleElement().asString().contains(remedy);
            assertThat(image.symbols().functionAt(fault.address()).map(Symbol::name))
                    .contains("descend");
        }
    }

    private static Outcome.Faulted fault(String name, int cores) {
        Outcome outcome = Guest.runCase(name, cores).outcome();
        assertThat(outcome).isInstanceOf(Outcome.Faulted.class);
        return (Outcome.Faulted) outcome;
    }

    private String source(Outcome.Faulted fault) {
        SourceLine line = image.lineAt(fault.address()).orElseThrow();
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
