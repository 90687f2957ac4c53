package hirtos.emu.console.run;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The guest's bytes on their way to standard output. One core's pass as they are. With several cores, or with
 * partitions, each line is held until it is whole, and then written after its core's number or its partition's name.
 */
public final class GuestOutput {
    /** An unfinished line, such as a prompt, is shown once it has waited this long in simulated time. */
    static final long PATIENCE = 500 * Time.MILLISECOND;

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int NOBODY = -1;

    private final OutputStream out;
    private final ByteArrayOutputStream ready = new ByteArrayOutputStream();
    private final List<ByteArrayOutputStream> held = new ArrayList<>();
    private final List<String> labels;
    private final long[] lastWritten;
    private long now;

    /** The core whose unfinished line ends the output so far. */
    private int unfinished = NOBODY;

    private Optional<IOException> failure = Optional.empty();

    /** One for each partition or core, or none for a single core, whose lines get no prefix. */
    public static List<String> labelsOf(Machine machine) {
        int cores = machine.cores().size();
        if (machine.hypervisor().isPresent()) {
            return machine.hypervisor().get().guests();
        }
        return cores == 1
                ? List.of()
                : IntStream.range(0, cores).mapToObj(Integer::toString).toList();
    }

    /** See {@link #labelsOf}. */
    public GuestOutput(OutputStream out, List<String> labels) {
        this.out = out;
        this.labels = labels;
        this.lastWritten = new long[labels.size()];
        for (int core = 0; core < labels.size(); core++) {
            held.add(new ByteArrayOutputStream());
        }
    }

    public void write(int core, int value) {
        if (labels.isEmpty() || core == unfinished) {
            ready.write(value);
            unfinished = (byte) value == '\n' ? NOBODY : core;
        } else if ((byte) value != '\r' || held.get(core).size() > 0) {
            // The CR of firmware that ends lines with LF CR is left out: it would have the line overwrite its prefix.
            held.get(core).write(value);
            lastWritten[core] = now;
            if ((byte) value == '\n' || held.get(core).size() >= BUFFER_BYTES) {
                release(core);
            }
        }
        if (ready.size() >= BUFFER_BYTES) {
            send();
        }
    }

    /** Shows what is due at this simulated time. */
    public void flush(long time) {
        now = time;
        for (int core = 0; core < held.size(); core++) {
            if (now - lastWritten[core] >= PATIENCE) {
                release(core);
            }
        }
        send();
    }

    /** Shows everything, because the guest has ended or is waiting for the user. */
    public void flushAll() {
        for (int core = 0; core < held.size(); core++) {
            release(core);
        }
        send();
    }

    /** Why standard output takes no more, if it does not. */
    public Optional<IOException> failure() {
        return failure;
    }

    private void release(int core) {
        if (held.get(core).size() == 0) {
            return;
        }
        byte[] line = held.get(core).toByteArray();
        held.get(core).reset();
        String prefix = (unfinished == NOBODY ? "[" : "\n[") + labels.get(core) + "] ";
        ready.writeBytes(prefix.getBytes(StandardCharsets.UTF_8));
        ready.writeBytes(line);
        unfinished = line[line.length - 1] == '\n' ? NOBODY : core;
    }

    private void send() {
        if (ready.size() > 0 && failure.isEmpty()) {
            try {
                ready.writeTo(out);
                out.flush();
            } catch (IOException e) {
                failure = Optional.of(e);
            }
        }
        ready.reset();
    }
}
