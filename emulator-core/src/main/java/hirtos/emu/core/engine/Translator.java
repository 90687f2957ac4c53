package hirtos.emu.core.engine;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides what to translate, and when. Code that the interpreter often arrives at becomes a region, and two regions
 * that execution often crosses between are made again as one.
 */
final class Translator {
    /** Crossing costs little and HotSpot must start again on a merged region, so merging waits this much longer. */
    private static final int MERGE_PATIENCE = 30;

    /** Enough calls for HotSpot to compile a method, which it otherwise interprets more slowly than we do. */
    private static final int PRIMING_CALLS = 260;

    private final CodeCache code;
    private final EngineMode mode;
    private @Nullable Executor worker;
    private @Nullable CompletableFuture<Region> underWay;

    Translator(CodeCache code, EngineMode mode) {
        this.code = code;
        this.mode = mode;
    }

    /** Execution has reached a site that no region can be entered at. */
    void arrived(Site site) {
        if (site.heat < mode.threshold() - 1) {
            site.heat++;
        } else if (isFree() && site.region == Region.NONE && site.context == 0) {
            site.heat = 0;
            start(Planner.around(code, site));
        }
    }

    /** Execution has gone from one region to an entry of another through the dispatcher. */
    void crossed(Region from, Site to) {
        if (to.callBoundary || to.region == from) {
            return;
        }
        if (to.heat < mode.threshold() * MERGE_PATIENCE) {
            to.heat++;
        } else if (isFree() && to.region != from) {
            to.heat = 0;
            start(Planner.merging(code, from, to));
        }
    }

    /** Installs the region that was being made, if it is ready. One at a time, so each plan knows of those before. */
    private boolean isFree() {
        if (underWay != null && underWay.isDone()) {
            Region region = underWay.join();
            underWay = null;
            if (region.plan().isCurrent()) {
                code.install(region);
            }
        }
        return underWay == null;
    }

    private void start(@Nullable Plan plan) {
        if (plan == null) {
            return;
        }
        if (!mode.background()) {
            code.install(RegionClass.define(code, plan));
            return;
        }
        if (worker == null) {
            worker = new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Translator::daemon);
        }
        underWay = CompletableFuture.supplyAsync(() -> primed(RegionClass.define(code, plan)), worker);
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "translator");
        thread.setDaemon(true);
        return thread;
    }

    @SuppressWarnings("NullAway") // With a negative depth a region returns before it looks at the core.
    private static Region primed(Region region) {
        for (int i = 0; i < PRIMING_CALLS; i++) {
            region.run(null, 0, 0, -1);
        }
        return region;
    }
}
