package hirtos.emu.console.trace;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.Observer;
import hirtos.emu.core.cpu.SystemListener;
import hirtos.emu.core.engine.Probe;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.ThreadNote;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Follows what runs on each core of a machine, and tells its sinks. It looks away while a debugger replays history. */
final class Tracer implements SystemListener {
    /** A core, and how far its time has been accounted for. */
    private static final class Seat {
        Lane lane;
        boolean vacant;
        long since;
        long spentUntil;
        long heldSince;
        long idleCycles;

        /** How many interrupts have been heard of since the last that a replay hid. */
        long heard;

        Seat(Lane lane, Cpu cpu) {
            this.lane = lane;
            since = cpu.time();
            heldSince = since;
            idleCycles = cpu.idleCycles();
        }
    }

    final Machine machine;
    final Tracks tracks = new Tracks();

    private final Probe probe;
    private final Requests requests = new Requests();
    private final List<Sink> sinks = new ArrayList<>();
    private final List<Seat> seats = new ArrayList<>();
    private final Map<Integer, Lane> partitions = new HashMap<>();
    private final Map<Image, Functions> functions = new HashMap<>();

    Tracer(Machine machine) {
        this.machine = machine;
        this.probe = machine.probe();
        for (Cpu cpu : machine.cores()) {
            tracks.core(cpu.id());
            Lane lane = machine.hypervisor()
                    .map(kernel -> partition(cpu, kernel.guestOn(cpu)))
                    .orElseGet(() -> new Lane(cpu.id(), "", machine.image(), tracks, requests, sinks));
            Seat seat = new Seat(lane, cpu);
            seat.vacant = machine.hypervisor().isPresent() && cpu.isAsleep();
            seats.add(seat);
        }
        machine.listen(this);
    }

    void add(Sink sink) {
        sinks.add(sink);
        if (sink instanceof Observer observer) {
            probe.add(observer);
        }
    }

    /** Gives the sink all up to the present, and closes it. */
    void remove(Sink sink) {
        catchUp();
        sinks.remove(sink);
        if (sink instanceof Observer observer) {
            probe.remove(observer);
        }
        sink.close();
    }

    /** Ends the spans that are open. */
    void catchUp() {
        for (Cpu cpu : machine.cores()) {
            advance(cpu);
            release(cpu);
        }
    }

    Lane lane(Cpu cpu) {
        return seats.get(cpu.id()).lane;
    }

    Functions functions(Image image) {
        return functions.computeIfAbsent(image, Functions::new);
    }

    @Override
    public void interruptsPending(Object controller, int first, long bits) {
        if (!probe.isReplaying()) {
            requests.update(controller, first, bits, machine);
        }
    }

    @Override
    public void interruptTaken(Object controller, String kind, int number) {
        Cpu cpu = machine.running();
        Seat seat = seats.get(cpu.id());
        seat.heard = probe.isReplaying() ? 0 : seat.heard + 1;
        if (!probe.isReplaying()) {
            lane(cpu).accept(new Requests.Key(controller, number), kind + number, cpu.time());
        }
    }

    @Override
    public void handlerEntered(Cpu cpu, boolean interrupt) {
        if (!probe.isReplaying()) {
            Lane lane = change(cpu);
            lane.operationStart = cpu.time();
            lane.enter(interrupt ? "interrupt" : "exception");
            lane.mask(true, cpu.time());
        }
    }

    @Override
    public void handlerReturned(Cpu cpu) {
        if (!probe.isReplaying()) {
            change(cpu).leave(cpu.time());
        }
    }

    @Override
    public void masking(Cpu cpu, boolean masked) {
        Seat seat = seats.get(cpu.id());
        if (probe.isReplaying() || seat.vacant) {
            return;
        }
        if (cpu.idleCycles() != seat.idleCycles) {
            advance(cpu);
        }
        if (seat.lane.wouldMask(masked) != seat.lane.isMasked()) {
            account(cpu);
            seat.lane.mask(masked, cpu.time());
        }
    }

    @Override
    public void kernelCalled(Cpu cpu, Enum<?> call) {
        if (!probe.isReplaying()) {
            Lane lane = lane(cpu);
            account(cpu);
            lane.operationStart = cpu.time();
            lane.mask(true, cpu.time());
            sinks.forEach(sink -> sink.kernelCalled(lane.current().track, call, cpu.time()));
        }
    }

    @Override
    public void kernelRan(Cpu cpu, List<ThreadNote> threads, int handlers, boolean masked) {
        if (!probe.isReplaying()) {
            Lane lane = lane(cpu).isChangedBy(threads, handlers) ? change(cpu) : lane(cpu);
            lane.follow(threads, handlers, masked, cpu.time());
        }
    }

    /** A period can be repeated only if it was heard whole, with the request that began it. */
    @Override
    public boolean letsTicksBeSkipped(Cpu cpu) {
        return probe.isReplaying()
                || (seats.get(cpu.id()).heard > 2 && sinks.stream().allMatch(Sink::takesRepeats));
    }

    @Override
    public void ticksSkipped(Cpu cpu, long count, long period) {
        if (!probe.isReplaying()) {
            Seat seat = seats.get(cpu.id());
            sinks.forEach(sink -> sink.repeated(seat.lane.current().track, seat.since, period, count));
            seat.lane.postpone(count * period);
            seat.since += count * period;
            seat.spentUntil += count * period;
            seat.idleCycles = cpu.idleCycles();
        }
    }

    @Override
    public void partitionLoaded(Cpu cpu, int partition) {
        Seat seat = seats.get(cpu.id());
        boolean vacant = partition == NO_PARTITION;
        Lane next = vacant ? seat.lane : partition(cpu, partition);
        if (probe.isReplaying() || (vacant == seat.vacant && next.equals(seat.lane))) {
            return;
        }
        change(cpu);
        release(cpu);
        seat.lane = next;
        seat.vacant = vacant;
        if (!vacant) {
            sinks.forEach(sink -> sink.switched(trackOf(cpu, next), cpu.time()));
        }
    }

    private Lane partition(Cpu cpu, int place) {
        Hypervisor kernel = machine.hypervisor().orElseThrow();
        // A core that has held nothing yet names some other core's partition.
        return partitions.computeIfAbsent(
                (place * machine.cores().size()) + cpu.id(),
                key -> new Lane(cpu.id(), kernel.guests().get(place), kernel.imageOf(place), tracks, requests, sinks));
    }

    private Track trackOf(Cpu cpu, Lane lane) {
        return tracks.of(cpu.id(), Track.Kind.PARTITION, "", lane.partition);
    }

    private Lane change(Cpu cpu) {
        advance(cpu);
        sinks.forEach(sink -> sink.leaving(cpu));
        return lane(cpu);
    }

    /** Adds the time since it was last done to the lane's, without ending the span. */
    private void account(Cpu cpu) {
        spend(seats.get(cpu.id()), cpu.time());
    }

    private static void spend(Seat seat, long until) {
        seat.lane.spend(seat.vacant ? 0 : Math.max(0, until - Math.max(seat.since, seat.spentUntil)));
        seat.spentUntil = until;
    }

    /** Ends the running span. A core reports as soon as it wakes, so any sleep came last. */
    private void advance(Cpu cpu) {
        Seat seat = seats.get(cpu.id());
        long now = cpu.time();
        if (now <= seat.since) {
            return;
        }
        long from = seat.since;
        long to = cpu.clock().timeOf(cpu.cycles - Math.max(0, cpu.idleCycles() - seat.idleCycles));
        if (to > from && !seat.vacant) {
            spend(seat, to);
            Track track = seat.lane.current().track;
            sinks.forEach(sink -> sink.ran(track, from, to));
        }
        seat.since = now;
        seat.idleCycles = cpu.idleCycles();
    }

    private void release(Cpu cpu) {
        Seat seat = seats.get(cpu.id());
        long from = seat.heldSince;
        if (cpu.time() > from) {
            if (!seat.vacant && !seat.lane.partition.isEmpty()) {
                sinks.forEach(sink -> sink.held(trackOf(cpu, seat.lane), from, cpu.time()));
            }
            seat.heldSince = cpu.time();
        }
    }
}
