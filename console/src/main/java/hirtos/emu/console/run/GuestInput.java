package hirtos.emu.console.run;

import hirtos.emu.console.io.Terminal;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Standard input, in portions. A file or a pipe that has been filled always gives the same portions, so the run is
 * the same. Only {@link #await} blocks, so an open and silent stream costs a guest nothing until it waits for it.
 */
final class GuestInput {
    static final int PORTION = 4096;

    /** How long a stream that is probably ready gets to show it: a pipe that was full, or one that may be closed. */
    private static final int GRACE_MILLIS = 200;

    private static final long NANOS_PER_MILLI = 1_000_000;

    private final Terminal terminal;
    private @Nullable CompletableFuture<byte[]> underWay;
    private boolean flowing;
    private boolean ended;

    GuestInput(Terminal terminal) {
        this.terminal = terminal;
    }

    boolean hasEnded() {
        return ended;
    }

    /** What has arrived, which may be nothing. */
    byte[] poll() {
        if (underWay != null) {
            return underWay.isDone() ? accept(underWay.join()) : new byte[0];
        }
        if (flowing) {
            allowGrace(() -> available() >= PORTION);
            flowing = false;
        }
        return available() > 0 ? accept(read()) : new byte[0];
    }

    /** The same, but finds out whether the input has ended, which only a read can tell from silence. */
    byte[] probe() {
        byte[] arrived = poll();
        if (arrived.length > 0 || ended || underWay != null) {
            return arrived;
        }
        allowGrace(startReading()::isDone);
        return poll();
    }

    /** Waits for some input. Gives nothing at its end, or if the user interrupts. */
    byte[] await() {
        byte[] arrived = poll();
        if (arrived.length > 0 || ended) {
            return arrived;
        }
        CompletableFuture.anyOf(startReading(), terminal.interruption()).join();
        return poll();
    }

    /** A read cannot be interrupted, so one that may block is left to a thread that can be abandoned. */
    private CompletableFuture<byte[]> startReading() {
        if (underWay == null) {
            underWay = CompletableFuture.supplyAsync(this::read, GuestInput::inBackground);
        }
        return underWay;
    }

    private byte[] accept(byte[] portion) {
        underWay = null;
        ended = portion.length == 0;
        flowing = portion.length == PORTION;
        return portion;
    }

    private static void allowGrace(BooleanSupplier ready) {
        for (int waited = 0; waited < GRACE_MILLIS && !ready.getAsBoolean(); waited++) {
            LockSupport.parkNanos(NANOS_PER_MILLI);
        }
    }

    private int available() {
        try {
            return ended ? 0 : terminal.in().available();
        } catch (IOException e) {
            // Some devices cannot tell. They are read when the guest waits.
            return 0;
        }
    }

    /** Gives nothing at the end of the input. */
    private byte[] read() {
        byte[] portion = new byte[PORTION];
        int length;
        try {
            length = terminal.in().read(portion);
        } catch (IOException e) {
            terminal.say("cannot read standard input: " + e.getMessage());
            length = -1;
        }
        return Arrays.copyOf(portion, Math.max(length, 0));
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "standard input");
        thread.setDaemon(true);
        thread.start();
    }
}
