package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.x86.CodeSpace;
import java.util.Objects;
import java.util.Optional;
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

    /** A site that is still crossed to after this many tries is left alone. */
    private static final int MOST_MERGES = 3;

    /** Enough calls for HotSpot to compile a method, which it otherwise interprets more slowly than we do. */
    private static final int PRIMING_CALLS = 1100;

    /** Until then a new region runs only in short spells, since HotSpot's version takes over only at a call. */
    private static final int SHORT_SPELLS = 200;

    private static final int SHORT_SPELL_CYCLES = 1000;
    private static final int LONG_SPELL_CYCLES = 1 << 16;

    /** A long straight run counts as several arrivals, or its pieces would each wait their turn to become hot. */
    private static final int TYPICAL_RUN = 12;

    private final CodeCache code;
    private final EngineMode mode;
    private boolean wantsMachineCode;
    private @Nullable NativeCode machineCode;

    private int shortSpells;
    private @Nullable Executor worker;
    private @Nullable CompletableFuture<Region> underWay;

    Translator(CodeCache code, EngineMode mode) {
        this.code = code;
        this.mode = mode;
        this.wantsMachineCode = mode.machineCode();
    }

    /** There is some once there is a {@link NativeRegion}. */
    NativeCode machineCode() {
        return Objects.requireNonNull(machineCode);
    }

    /** The most cycles that regions should now run for before they return. */
    int nextSpell() {
        if (shortSpells == 0) {
            return LONG_SPELL_CYCLES;
        }
        shortSpells--;
        return SHORT_SPELL_CYCLES;
    }

    /** The interpreter has run some instructions, from a site that no region can be entered at. */
    void interpreted(Cpu cpu, Site site, int instructions) {
        boolean free = isFree();
        int threshold = wantsMachineCode ? mode.machineCodeThreshold() : mode.threshold();
        if (site.heat < threshold - 1) {
            site.heat = (int) Math.min(threshold - 1, site.heat + 1L + (instructions / TYPICAL_RUN));
        } else if ((free || wantsMachineCode)
                && site.region == Region.NONE
                && site.context == 0
                && site.decoded != null) {
            site.heat = 0;
            if (wantsMachineCode) {
                makeMachineCode(cpu, site);
            } else {
                start(Planner.around(code, site));
            }
        }
    }

    /** Machine code has run. Some of it may have turned out to be better off as bytecode. */
    void reviewMachineCode() {
        NativeRegion misplaced = isFree() ? machineCode().services.takeMisplaced() : null;
        if (misplaced != null && misplaced.outline.isCurrent()) {
            misplaced.strikes = Integer.MIN_VALUE;
            start(Planner.again(code, misplaced));
        }
    }

    private void makeMachineCode(Cpu cpu, Site site) {
        if (machineCode == null) {
            Optional<CodeSpace> space =
                    CodeSpace.open(code.decoder.busiestSlots(), code.ram.hostOrigin(), mode.machineCodeBytes());
            if (space.isEmpty()) {
                wantsMachineCode = false;
                return;
            }
            machineCode = new NativeCode(code, space.get(), mode);
        }
        machineCode.makeRoom();
        Plan plan = Planner.around(code, site);
        if (plan != null) {
            code.install(machineCode.translate(plan, cpu));
        }
    }

    /** Execution has gone from one region to an entry of another through the dispatcher. */
    void crossed(Region from, Site to) {
        if (from == Region.NONE || to.callBoundary || to.region == from || to.merges == MOST_MERGES) {
            return;
        }
        if (to.heat < mode.threshold() * MERGE_PATIENCE) {
            to.heat++;
        } else if (isFree() && to.region != from) {
            to.heat = 0;
            to.merges++;
            start(Planner.merging(code, from, to));
        }
    }

    /** Installs the region that was being made, if it is ready. One at a time, so each plan knows of those before. */
    private boolean isFree() {
        if (underWay != null && underWay.isDone()) {
            Region region = underWay.join();
            underWay = null;
            if (region.outline.isCurrent()) {
                code.install(region);
                shortSpells = SHORT_SPELLS;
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
