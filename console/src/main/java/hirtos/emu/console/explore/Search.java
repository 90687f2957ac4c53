package hirtos.emu.console.explore;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Shares runs out among host threads. The failure that it gives is that of the lowest number, whichever ends first. */
final class Search {
    private static final long POLL_MILLIS = 200;

    private final Settings settings;
    private final int runs;
    private final AtomicLong next;
    private final AtomicInteger done = new AtomicInteger();
    private final AtomicInteger lateRuns = new AtomicInteger();
    private final NavigableMap<Integer, Finding> failures = new ConcurrentSkipListMap<>();
    private final NavigableMap<Integer, Finding> late = new ConcurrentSkipListMap<>();
    private volatile boolean abandoned;

    Search(Settings settings, int runs) {
        this.settings = settings;
        this.runs = runs;
        next = new AtomicLong(settings.shard().number());
    }

    /** How many of the runs fall to this shard. */
    int share() {
        return Math.floorDiv(runs - settings.shard().number(), settings.shard().count()) + 1;
    }

    int done() {
        return done.get();
    }

    int lateRuns() {
        return lateRuns.get();
    }

    Optional<Finding> firstFailure() {
        return failures.values().stream().findFirst();
    }

    Optional<Finding> firstLate() {
        return late.values().stream().findFirst();
    }

    /** Returns when all are done. Meanwhile {@code waiting} is called now and then. */
    void perform(List<Supplier<Worker>> workers, Runnable waiting) {
        CompletableFuture<?> all = CompletableFuture.allOf(workers.stream()
                .map(worker ->
                        CompletableFuture.runAsync(() -> work(worker), task -> new Thread(task, "explore").start()))
                .toArray(CompletableFuture<?>[]::new));
        while (!all.isDone()) {
            try {
                all.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                waiting.run();
            } catch (ExecutionException e) {
                break;
            } catch (InterruptedException e) {
                abandoned = true;
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
        }
        all.join();
    }

    private void work(Supplier<Worker> maker) {
        boolean finished = false;
        try {
            Worker worker = maker.get();
            int step = settings.shard().count();
            for (long run = next.getAndAdd(step); run <= runs && !isNeedless((int) run); run = next.getAndAdd(step)) {
                int number = (int) run;
                worker.attempt(number, () -> isNeedless(number)).ifPresent(this::note);
                done.incrementAndGet();
            }
            finished = true;
        } catch (CancellationException e) {
            finished = true;
        } finally {
            if (!finished) {
                abandoned = true;
            }
        }
    }

    private boolean isNeedless(int run) {
        return abandoned || failures.lowerKey(run) != null;
    }

    private void note(Finding finding) {
        if (!finding.isLateness() || settings.deadlines()) {
            failures.put(finding.run(), finding);
        } else {
            lateRuns.incrementAndGet();
            late.put(finding.run(), finding);
            late.tailMap(late.firstKey(), false).clear();
        }
    }
}
