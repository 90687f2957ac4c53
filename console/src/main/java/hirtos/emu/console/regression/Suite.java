package hirtos.emu.console.regression;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.run.Report;
import hirtos.emu.console.shell.Failure;
import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Script;
import hirtos.emu.console.shell.Session;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Heap;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Runs scripts, each on a machine of its own, and reports them in their order whichever ends first. */
public final class Suite {
    private final Language language;
    private final Loader loader;
    private final Terminal terminal;
    private final long patience;
    private boolean malformed;
    private boolean unheard;

    /** {@code patience} is as for a {@link Session}. */
    public Suite(Language language, Loader loader, Terminal terminal, long patience) {
        this.language = language;
        this.loader = loader;
        this.terminal = terminal;
        this.patience = patience;
    }

    /** Every script is checked before any runs. After Ctrl-C, or once standard output fails, the rest are left out. */
    public List<Result> run(List<Path> scripts, int jobs) {
        List<Supplier<Result>> work = scripts.stream().map(this::prepare).toList();
        ExecutorService pool = Executors.newFixedThreadPool(Math.min(jobs, Math.max(1, work.size())));
        List<Result> results = new ArrayList<>();
        try {
            List<CompletableFuture<Result>> running = work.stream()
                    .map(job -> CompletableFuture.supplyAsync(job, pool))
                    .toList();
            for (int i = 0; i < running.size() && !terminal.interruption().isDone(); i++) {
                showProgress("[" + (i + 1) + "/" + scripts.size() + "] running");
                results.add(running.get(i).join());
                showProgress("");
                int written = terminal.answer(results.get(i).describe());
                if (written != ExitStatus.SUCCESS) {
                    unheard = true;
                    terminal.interruption().complete(written);
                }
            }
        } finally {
            pool.shutdownNow();
        }
        return results;
    }

    /** Prints the totals, and gives the status to exit with. */
    public int conclude(List<Result> results) {
        long passed = Result.count(results, Result.Kind.PASS);
        long failed = results.size() - passed;
        int written = unheard ? ExitStatus.SUCCESS : terminal.answer(passed + " passed, " + failed + " failed\n");
        int failure = malformed ? ExitStatus.BAD_INPUT : ExitStatus.FAILURE;
        return terminal.interruption().getNow(failed == 0 ? written : failure);
    }

    private void showProgress(String text) {
        if (terminal.interactive().getAsBoolean()) {
            terminal.answer("\r\033[K" + text);
        }
    }

    private Supplier<Result> prepare(Path file) {
        try {
            Script script = new Script(file, language);
            if (script.isEmpty()) {
                throw new BadInputException(file + ": holds no command, so it tests nothing");
            }
            return () -> perform(file, script);
        } catch (BadInputException e) {
            String message = String.valueOf(e.getMessage());
            malformed = true;
            terminal.say(Result.printable(message));
            return () -> new Result(file, Result.Kind.ERROR, message, "", "", 0);
        }
    }

    private Result perform(Path file, Script script) {
        long start = System.nanoTime();
        Capture printed = new Capture();
        PrintStream messages = new PrintStream(printed, true, StandardCharsets.UTF_8);
        Terminal own = new Terminal(InputStream.nullInputStream(), printed, messages, terminal.interruption());
        Session session = new Session(language, own, loader, patience);
        Result.Kind kind = Result.Kind.PASS;
        String message = "";
        try (session) {
            script.test(session);
        } catch (Failure | BadInputException e) {
            kind = e instanceof Failure ? Result.Kind.FAIL : Result.Kind.ERROR;
            message = String.valueOf(e.getMessage());
        } catch (OutOfMemoryError e) {
            kind = Result.Kind.ERROR;
            message = file + ": out of memory; run fewer --jobs, or " + Heap.REMEDY;
        } catch (RuntimeException | StackOverflowError e) {
            kind = Result.Kind.ERROR;
            message = file + ": internal error: " + e + "; please report it";
        }
        String details = kind == Result.Kind.PASS ? "" : details(session);
        return new Result(file, kind, message, details, printed.text(), System.nanoTime() - start);
    }

    private static String details(Session session) {
        if (session.loaded().isEmpty()) {
            return "";
        }
        List<String> lines = session.lastGuestLines();
        String output = lines.isEmpty()
                ? "the guest printed nothing\n"
                : lines.stream().collect(Collectors.joining("\n  | ", "last guest output:\n  | ", "\n"));
        return output + new Report(session.machine()).stop("stopped");
    }

    /** Keeps the end of what is written, so that a chatty guest cannot fill the heap or the report. */
    private static final class Capture extends ByteArrayOutputStream {
        private static final int KEPT = 1 << 16;

        @Override
        public synchronized void write(byte[] bytes, int offset, int length) {
            super.write(bytes, offset, length);
            if (count > 2 * KEPT) {
                System.arraycopy(buf, count - KEPT, buf, 0, KEPT);
                count = KEPT;
            }
        }

        String text() {
            return toString(StandardCharsets.UTF_8);
        }
    }
}
