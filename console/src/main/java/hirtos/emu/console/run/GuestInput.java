package hirtos.emu.console.run;

import hirtos.emu.console.io.Terminal;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Standard input, in portions. A file or a pipe that has been filled always gives the same portions, so the run is
 * the same. Only {@link #await} blocks, so an open and silent stream costs a guest nothing until it waits for it.
 */
final class GuestInput {
    static final int PORTION = 4096;

    /** How many milliseconds a writer that has been keeping the pipe full gets to refill it. */
    private static final int REFILL_MILLIS = 100;

    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Terminal terminal;
    private boolean flowing;
    private boolean ended;

    GuestInput(Terminal terminal) {
        this.terminal = terminal;
    }

    /** What has arrived, which may be nothing. */
    byte[] poll() {
        for (int waited = 0; flowing && waited < REFILL_MILLIS && available() < PORTION; waited++) {
            LockSupport.parkNanos(NANOS_PER_MILLI);
        }
        return available() > 0 ? read() : new byte[0];
    }

    /** Waits for some input. Gives nothing at its end, or if the user interrupts. */
    byte[] await() {
        byte[] arrived = poll();
        if (arrived.length > 0 || ended) {
            return arrived;
        }
        // A read cannot be interrupted, so it is left to a thread that can be abandoned.
        CompletableFuture<byte[]> reading = CompletableFuture.supplyAsync(this::read, GuestInput::inBackground);
        CompletableFuture.anyOf(reading, terminal.interruption()).join();
        return reading.getNow(arrived);
    }

    private int available() {
        try {
            return ended ? 0 : terminal.in().available();
        } catch (IOException e) {
            // Some devices cannot tell. They are read when the guest waits.
            return 0;
        }
    }

    private byte[] read() {
        byte[] portion = new byte[PORTION];
        int length;
        try {
            length = terminal.in().read(portion);
        } catch (IOException e) {
            terminal.say("cannot read standard input: " + e.getMessage());
            length = -1;
        }
        ended = length < 0;
        flowing = length == PORTION;
        return Arrays.copyOf(portion, Math.max(length, 0));
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "standard input");
        thread.setDaemon(true);
        thread.start();
    }
}
