package hirtos.emu.core.machine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.Engine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Advances time in rounds. In each, the cores that are awake run in a fixed order up to the round's end, and then
 * the events that are due fire. A round ends at the next event, and after a quantum if several cores are awake.
 * Pausing only suspends a round, so it changes nothing that follows.
 */
final class Scheduler implements EventQueue.Timekeeper, Stateful {
    /** How far one core may run ahead of another. */
    static final long QUANTUM = 50 * Time.MICROSECOND;

    private static final int BETWEEN_TURNS = -1;

    final EventQueue events = new EventQueue(this);
    final List<Cpu> cores = new ArrayList<>();

    Runnable onTurn = () -> {};
    private final Engine engine;
    private long limit = Time.HORIZON;
    private long now;
    private long roundEnd;
    private int turn = BETWEEN_TURNS;
    private Optional<Outcome> ending = Optional.empty();

    Scheduler(Engine engine) {
        this.engine = engine;
    }

    void add(Cpu core) {
        cores.add(core);
        core.onWake(() -> {
            core.idleUntil(now());
            stopBy(now() + QUANTUM);
        });
    }

    void limit(long time) {
        limit = time;
        stopBy(time);
    }

    /** The core whose turn it is, or else the first. */
    Cpu running() {
        return cores.get(Math.max(turn, 0));
    }

    @Override
    public long now() {
        return turn == BETWEEN_TURNS ? now : Math.min(running().time(), Time.HORIZON);
    }

    @Override
    public void stopBy(long time) {
        if (time < roundEnd) {
            roundEnd = time;
            Cpu core = running();
            core.deadline = Math.min(core.deadline, core.clock().firstTickFrom(time));
        }
    }

    /** Ends the run after the current instruction. The first reason stands. */
    void end(Outcome outcome) {
        if (ending.isEmpty()) {
            ending = Optional.of(outcome);
            running().deadline = 0;
        }
    }

    Outcome run(long pauseAt) {
        while (ending.isEmpty()) {
            Outcome pause = turn == BETWEEN_TURNS ? startRound(pauseAt) : takeTurn(pauseAt);
            if (pause != null) {
                return pause;
            }
        }
        settleSleepers();
        return ending.get();
    }

    private @Nullable Outcome startRound(long pauseAt) {
        int awake = 0;
        for (int i = 0; i < cores.size(); i++) {
            awake += cores.get(i).isAsleep() ? 0 : 1;
        }
        if (events.next() <= now) {
            events.fireNext();
        } else if (awake == 0 && events.next() == Time.NEVER) {
            settleSleepers();
            return new Outcome.Asleep();
        } else if (now >= limit) {
            end(new Outcome.OutOfTime());
        } else if (awake == 0) {
            long due = Math.min(events.next(), limit);
            now = Math.max(now, Math.min(due, pauseAt));
            return due > pauseAt ? new Outcome.Paused() : null;
        } else {
            roundEnd = Math.min(Math.min(events.next(), limit), awake > 1 ? now + QUANTUM : Time.NEVER);
            passTurn(0);
        }
        return null;
    }

    private @Nullable Outcome takeTurn(long pauseAt) {
        Cpu core = running();
        core.deadline = core.clock().firstTickFrom(Math.min(roundEnd, pauseAt));
        engine.run(core);
        core.giveWay();
        if (ending.isPresent()) {
            return null;
        }
        if (engine.isHalted()) {
            return new Outcome.Paused();
        }
        if (isBehind(core)) {
            // Short of the pause, it stopped because its clock changed, or for the probe.
            return core.time() < pauseAt ? null : new Outcome.Paused();
        }
        passTurn(turn + 1);
        return null;
    }

    /** Finds the next core with time left in this round, which may be an earlier one that has since been woken. */
    private void passTurn(int first) {
        long reached = now;
        for (int i = 0; i < cores.size(); i++) {
            int candidate = (first + i) % cores.size();
            Cpu core = cores.get(candidate);
            if (isBehind(core)) {
                turn = candidate;
                onTurn.run();
                return;
            }
            reached = Math.max(reached, core.time());
        }
        turn = BETWEEN_TURNS;
        now = Math.max(now, Math.min(reached, roundEnd));
    }

    private boolean isBehind(Cpu core) {
        return !core.isAsleep() && core.time() < roundEnd;
    }

    private void settleSleepers() {
        for (Cpu core : cores) {
            if (core.isAsleep()) {
                core.idleUntil(now());
            }
        }
    }

    @Override
    public void exchange(State state) {
        events.exchange(state);
        cores.forEach(core -> core.exchange(state));
        // During a turn the running core has the time, and when its round began no longer matters.
        long saved = state.of(turn == BETWEEN_TURNS ? now : 0);
        now = state.restoring() ? saved : now;
        roundEnd = state.of(roundEnd);
        turn = state.of(turn);
        ending = state.value(ending);
    }
}
