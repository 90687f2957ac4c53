package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
    @TempDir
    Path folder;

    private Result run(Invocation invocation, Guest guest, String... options) throws IOException {
        List<Object> words = new ArrayList<>(List.of("run", guest.in(folder), "--board", "rv32-virt"));
        Collections.addAll(words, "--stats", folder.resolve("stats.json"));
        words.addAll(List.of(options));
        Result result = invocation.execute(words.toArray());
        assertThat(stats())
                .as("statistics are written however a run ends")
                .contains("\"exit\":" + result.status() + ",");
        return result;
    }

    private Result run(Guest guest, String... options) throws IOException {
        return run(new Invocation(), guest, options);
    }

    /** Without white space, and without the part that depends on the host. */
    private String stats() throws IOException {
        return Files.readString(folder.resolve("stats.json"))
                .replaceAll("\\s", "")
                .replaceAll("\"host\".*", "");
    }

    /** A stream with nothing available, whose read does this. */
    private static InputStream whenRead(IntSupplier action) {
        return new InputStream() {
            @Override
            public int read() {
                return action.getAsInt();
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                into[offset] = (byte) read();
                return 1;
            }
        };
    }

    private static OutputStream failing(String message) {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException(message);
            }
        };
    }

    @Test
    void oneCoresOutputPassesByteForByteAndItsStatusIsOurs() throws IOException {
        String text = "a\r\n\0\377no newline";
        assertThat(run(new Guest().print(text).exit(42))).isEqualTo(new Result(42, text, ""));
    }

    @Test
    void aFailureThatDoesNotFitEightBitsIsStillAFailure() throws IOException {
        assertThat(run(new Guest().exit(256)).status()).isEqualTo(1);
    }

    @Test
    void eachOfSeveralCoresHasItsPrefix() throws IOException {
        Result result = run(new Guest().print("hi\nbye").sleep(), "--cores", "2");
        assertThat(result.out()).isEqualTo("[0] hi\n[1] hi\n[0] bye\n[1] bye");
    }

    @Test
    void aRawImageStartsAtItsLoadAddress() throws IOException {
        Result result = run(new Guest().spin(), "--load-address", "0x8010_0000", "--max-time", "1us");
        assertThat(result.err()).contains("0x80100004");
    }

    @Test
    void theTimeLimitGives124AfterExactlyThatManyCycles() throws IOException {
        assertThat(run(new Guest().spin(), "--max-time", "2ms").status()).isEqualTo(124);
        assertThat(stats()).containsPattern("\"simulatedNanos\":20000\\d\\d,").containsPattern("\"cycles\":32000\\d,");
    }

    @Test
    void expectedTextEndsTheRunAtOnce() throws IOException {
        Result result = run(new Guest().print("aaab, then more").exit(3), "--expect", "aab");
        assertThat(result).isEqualTo(new Result(0, "aaab", ""));
    }

    @Test
    void expectedTextThatNeverComesFailsTheRun() throws IOException {
        Map<Integer, Guest> endings = Map.of(
                1, new Guest().exit(0), 3, new Guest().exit(3), 124, new Guest().spin(), 125, new Guest().sleep());
        for (Map.Entry<Integer, Guest> ending : endings.entrySet()) {
            Result result = run(ending.getValue(), "--expect", "PASS", "--max-time", "1ms");
            assertThat(result.status()).isEqualTo(ending.getKey());
            assertThat(result.err()).contains("never printed 'PASS'");
        }
    }

    @Test
    void forbiddenTextFailsTheRunAndWinsATie() throws IOException {
        Guest guest = new Guest().print("NOT OK").exit(0);
        Result result = run(guest, "--expect", "OK", "--fail-on", "panic", "--fail-on", "NOT OK");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("'NOT OK'");
    }

    @Test
    void aFaultIsReportedWithItsPlaceAndInstruction() throws IOException {
        Result result = run(new Guest().word(0x0000_2303));
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err())
                .containsPattern("core +0\n")
                .containsPattern("address +0x80000004\n")
                .containsPattern("instruction +lw +t1, ?0\\(zero\\)");
    }

    @Test
    void aMachineThatNothingCanWakeGives125() throws IOException {
        Result result = run(new Guest().sleep());
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err()).contains("asleep");
    }

    @Test
    void aBadImageStillLeavesStatistics() throws IOException {
        assertThat(run(new Guest(), "--cores", "9").status()).isEqualTo(2);
        assertThat(stats()).contains("\"cores\":[]");
    }

    @Test
    void longInputArrivesWholeAndAlikeUnderBothEngines() throws IOException {
        String text = "0123456789\n".repeat(2000) + "end";
        Set<String> counts = new HashSet<>();
        for (String engine : List.of("jit", "interpreter")) {
            Invocation invocation = new Invocation().reading(text);
            Result result = run(invocation, new Guest().echo(), "--expect", "end", "--engine", engine);
            assertThat(result).isEqualTo(new Result(0, text, ""));
            counts.add(stats());
        }
        assertThat(counts).hasSize(1);
    }

    @Test
    void silentInputIsNotReadForAGuestThatDoesNotWait() throws IOException {
        InputStream silent = whenRead(() -> {
            throw new IllegalStateException("this read would block");
        });
        Invocation invocation = new Invocation().reading(silent);
        assertThat(run(invocation, new Guest().echo(), "--max-time", "12ms").status())
                .isEqualTo(124);
        assertThat(run(invocation, new Guest().sleep()).status()).isEqualTo(125);
    }

    @Test
    void lateInputWakesASleepingGuest() throws IOException {
        Result result = run(
                new Invocation().reading(whenRead(() -> 'x')),
                new Guest().sleepThenEcho().exit(0));
        assertThat(result).isEqualTo(new Result(0, "x", ""));
    }

    @Test
    void theEndOfInputIsNamedToAGuestThatWaitsForMore() throws IOException {
        Result result = run(new Guest().sleepThenEcho().exit(0));
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err()).contains("standard input has ended");
    }

    @Test
    void anInterruptionEndsAWaitForInputAfterThePromptIsShown() throws IOException {
        Invocation invocation = new Invocation();
        CompletableFuture<Integer> key = new CompletableFuture<>();
        invocation.reading(whenRead(() -> {
            invocation.interruption.complete(130);
            return key.join();
        }));
        Result result = run(invocation, new Guest().print("> ").sleepThenEcho());
        key.complete(0);
        assertThat(result.status()).isEqualTo(130);
        assertThat(result.out()).isEqualTo("> ");
        assertThat(result.err()).contains("interrupted");
    }

    @Test
    void aClosedPipeEndsAnEndlessGuestQuietly() throws IOException {
        Result result = run(
                new Invocation().writing(failing("Broken pipe")),
                new Guest().print("x").spin());
        assertThat(result).isEqualTo(new Result(141, "", ""));
    }

    @Test
    void lostOutputIsNeverASuccess() throws IOException {
        Result result = run(
                new Invocation().writing(failing("No space left")),
                new Guest().print("x").exit(0));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("No space left");
    }

    @Test
    void neitherPacingNorDiagnosticsChangeARun() throws IOException {
        Result plain = cli("run", "bare-metal", "--stats", folder.resolve("stats.json"));
        String counts = stats();
        Result paced = cli("run", "bare-metal", "--stats", folder.resolve("stats.json"), "--realtime", "--verbose");
        assertThat(paced.out()).isEqualTo(plain.out());
        assertThat(paced.err()).contains("DEBUG Loading bare-metal on rv32-virt");
        assertThat(stats()).isEqualTo(counts);
    }
}
