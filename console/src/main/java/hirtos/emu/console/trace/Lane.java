package hirtos.emu.console.trace;

import hirtos.emu.core.image.Image;
import hirtos.emu.core.state.ThreadNote;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One program on one core: a partition, or all that the core runs. It follows the threads and the nest of handlers. */
final class Lane {
    /** Firmware that leaves its handlers without returning must not fill the host's memory. */
    private static final int DEEPEST = 64;

    final Image image;
    final String partition;

    /** When the latest kernel operation began. */
    long operationStart;

    private final int core;
    private final Tracks tracks;
    private final Requests requests;
    private final List<Sink> sinks;
    private final Map<Integer, Activity> threads = new HashMap<>();
    private final List<Activity> handlers = new ArrayList<>();
    private Activity thread;

    private boolean kernelMasks;
    private boolean everUnmasked;
    private @Nullable Track maskedBy;
    private long maskedFor;

    Lane(int core, String partition, Image image, Tracks tracks, Requests requests, List<Sink> sinks) {
        this.core = core;
        this.partition = partition;
        this.image = image;
        this.tracks = tracks;
        this.requests = requests;
        this.sinks = sinks;
        this.thread = new Activity(tracks.of(core, Track.Kind.THREAD, partition, "main"));
    }

    Activity current() {
        return handlers.isEmpty() ? thread : handlers.get(handlers.size() - 1);
    }

    void spend(long duration) {
        maskedFor += duration;
    }

    /** Start-up, before interrupts are first let in, does not count. */
    void mask(boolean byCore, long time) {
        Track by = maskedBy;
        if (!byCore && !kernelMasks) {
            if (by != null) {
                sinks.forEach(sink -> sink.unmasked(by, maskedFor, time));
            }
            maskedBy = null;
            everUnmasked = true;
        } else if (by == null && everUnmasked) {
            maskedBy = current().track;
            maskedFor = 0;
        }
    }

    boolean isMasked() {
        return maskedBy != null || !everUnmasked;
    }

    boolean wouldMask(boolean byCore) {
        return byCore || kernelMasks;
    }

    void enter(String name) {
        if (handlers.size() == DEEPEST) {
            handlers.remove(0).over = true;
        }
        handlers.add(new Activity(tracks.of(core, Track.Kind.HANDLER, partition, name)));
    }

    void accept(Requests.Key source, String name, long time) {
        Track track = tracks.of(core, Track.Kind.HANDLER, partition, name);
        long raised = requests.take(source);
        sinks.forEach(sink -> sink.interruptTaken(track, raised, time));
        Activity.Accepted accepted = new Activity.Accepted(track, source, raised);
        if (handlers.isEmpty()) {
            // The firmware polls its controller.
            end(accepted, time);
            return;
        }
        Activity handler = current();
        for (int i = 0; i < handler.accepted.size(); i++) {
            if (handler.accepted.get(i).source().equals(source)) {
                end(handler.accepted.remove(i), time);
                break;
            }
        }
        maskedBy = handler.track.equals(maskedBy) ? track : maskedBy;
        handler.track = track;
        handler.accepted.add(accepted);
    }

    /** The running handler is now serving a request that came this much later. */
    void postpone(long delay) {
        current()
                .accepted
                .replaceAll(was -> was.raised() == Sink.UNKNOWN
                        ? was
                        : new Activity.Accepted(was.track(), was.source(), was.raised() + delay));
        operationStart += delay;
    }

    void leave(long time) {
        if (!handlers.isEmpty()) {
            Activity handler = handlers.remove(handlers.size() - 1);
            handler.over = true;
            handler.accepted.forEach(accepted -> end(accepted, time));
        }
    }

    private void end(Activity.Accepted accepted, long time) {
        requests.end(accepted.source(), time);
        sinks.forEach(sink -> sink.interruptEnded(accepted.track(), accepted.raised(), time));
    }

    /** Whether this outcome of a kernel operation puts other code on the core. */
    boolean isChangedBy(List<ThreadNote> notes, int depth) {
        ThreadNote was = thread.note;
        for (ThreadNote note : notes) {
            if (note.phase() == ThreadNote.Phase.RUNNING && (was == null || was.id() != note.id())) {
                return true;
            }
        }
        return depth != handlers.size();
    }

    /** Works out what a kernel operation did from the state that it left. */
    void follow(List<ThreadNote> notes, int depth, boolean masks, long time) {
        Track actor = current().track;
        Activity before = thread;
        kernelMasks = masks;
        for (ThreadNote note : notes) {
            Activity known = threads.get(note.id());
            if (known == null || !known.track.name().equals(note.name())) {
                known = new Activity(tracks.of(core, Track.Kind.THREAD, partition, note.name(), note.id()));
                threads.put(note.id(), known);
            }
            if (!note.equals(known.note)) {
                follow(known, note, actor, time);
            }
            thread = note.phase() == ThreadNote.Phase.RUNNING ? known : thread;
        }
        while (handlers.size() > depth) {
            leave(time);
        }
        if (handlers.size() < depth) {
            // No interrupt announced this handler. A hook comes late like this when its tick was masked.
            enter(thread.note != null && thread.note.phase() != ThreadNote.Phase.ENDED ? "tick" : "fault");
        }
        if (!thread.equals(before)) {
            sinks.forEach(sink -> sink.switched(thread.track, time));
        }
        if (handlers.isEmpty() && !thread.started && thread.released != Sink.UNKNOWN) {
            thread.started = true;
            sinks.forEach(sink -> sink.started(thread.track, thread.released, time));
        }
    }

    private void follow(Activity known, ThreadNote note, Track actor, long time) {
        ThreadNote old = known.note;
        ThreadNote.Phase was = old == null ? ThreadNote.Phase.ENDED : old.phase();
        ThreadNote.Phase is = note.phase();
        known.note = note;
        if (old == null || old.priority() != note.priority()) {
            sinks.forEach(sink -> sink.priorityChanged(known.track, note.priority(), time));
        }
        if (is == was || is == ThreadNote.Phase.SPARE || was == ThreadNote.Phase.SPARE) {
            return;
        }
        if (!hasWork(was) && hasWork(is)) {
            known.released = operationStart;
            known.started = false;
        }
        if (!canRun(was) && canRun(is)) {
            sinks.forEach(sink -> sink.woken(known.track, actor, operationStart, time));
        } else if (canRun(was) && !canRun(is)) {
            sinks.forEach(sink -> sink.blocked(known.track, note, time));
        }
        if (!hasWork(is) && known.released != Sink.UNKNOWN) {
            if (known.started) {
                sinks.forEach(sink -> sink.finished(known.track, known.released, time));
            }
            known.released = Sink.UNKNOWN;
        }
    }

    private static boolean canRun(ThreadNote.Phase phase) {
        return phase == ThreadNote.Phase.RUNNING || phase == ThreadNote.Phase.READY;
    }

    private static boolean hasWork(ThreadNote.Phase phase) {
        return canRun(phase) || phase == ThreadNote.Phase.CONTENDING;
    }
}
