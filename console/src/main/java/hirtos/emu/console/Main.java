package hirtos.emu.console;

import hirtos.emu.console.command.Cli;
import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.misc.Signal;

/** Connects the command line to the process. */
public final class Main {
    private static final Duration TIME_TO_STOP = Duration.ofSeconds(2);

    private Main() {}

    public static void main(String[] arguments) {
        // Values are converted by us, and picocli would load these packages just in case.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        System.setProperty("picocli.disable.closures", "true");
        Terminal terminal = new Terminal(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                System.err,
                interruption(),
                Main::isInteractive);
        System.exit(new Cli(terminal).execute(arguments));
    }

    /** Some JDKs after 17 give a console whatever the streams are, and have a method that tells. */
    private static boolean isInteractive() {
        Optional<Console> console = Optional.ofNullable(System.console());
        try {
            return console.isPresent()
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console.get());
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    /**
     * A signal asks the command to stop and report. One that cannot, say in a write to a full pipe, is ended. A second
     * signal does not hurry that, since timeout(1) sends two: to the process, and to its group.
     */
    private static CompletableFuture<Integer> interruption() {
        CompletableFuture<Integer> interruption = new CompletableFuture<>();
        Signal.Handler handler = signal -> {
            int status = ExitStatus.ofSignal(signal.getNumber());
            interruption.complete(status);
            LockSupport.parkNanos(TIME_TO_STOP.toNanos());
            System.exit(status);
        };
        Signal.handle(new Signal("INT"), handler);
        Signal.handle(new Signal("TERM"), handler);
        return interruption;
    }
}
