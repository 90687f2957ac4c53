package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;

/** Leaves out the laps of a loop that only waits for time to pass, or for a flag, and charges for them all the same. */
final class SpinWaits {
    /** A shorter wait, in cycles, is not worth a forecast. */
    private static final long SHORTEST = 1000;

    /** In so many cycles, and in a second, no counter gets half way round. */
    private static final long LONGEST = 1L << 28;

    /** What a reading and a search cost the host, in translated instructions. */
    private static final int READING_COST = 500;

    private static final int SEARCH_COST = 30_000;

    /** How often a loop is tried in vain at a site that has been in one. */
    private static final byte TRIES = 8;

    private final CodeCache code;
    private final long interval;
    private long arrivals;
    private long skippedInstructions;

    /** Where the latest wait came near its end, by the cycles of whichever core. */
    private long nearEnd;

    SpinWaits(CodeCache code, EngineMode mode) {
        this.code = code;
        this.interval = mode.spinInterval();
    }

    long skippedInstructions() {
        return skippedInstructions;
    }

    /** The core is about to go on from {@code site}, after a device access, an effect or a deadline. */
    void arrive(Cpu cpu, Site site) {
        if (++arrivals >= interval || (site.spinTries > 0 && !isNearEnd(cpu))) {
            arrivals = 0;
            skip(cpu, site);
        }
    }

    private boolean isNearEnd(Cpu cpu) {
        return cpu.cycles < nearEnd && nearEnd - cpu.cycles < 4 * SHORTEST;
    }

    private void skip(Cpu cpu, Site site) {
        long limit = Math.min(
                cpu.deadline - cpu.cycles - 1, Math.min(LONGEST, cpu.clock().hertz()));
        Forecast.Lap lap = limit < SHORTEST || cpu.unwatchedMoves == 0 ? null : Forecast.of(code, cpu, site, SHORTEST);
        if (lap == null) {
            site.spinTries = fewerTries(site);
            nearEnd = Math.min(cpu.cycles + SHORTEST, cpu.deadline);
            return;
        }
        long certain = SHORTEST;
        long doubtful = limit + 1;
        for (long window = limit; window > certain; window = nextWindow(certain, doubtful)) {
            Forecast.Lap longer = Forecast.of(code, cpu, site, window);
            if (longer == null) {
                doubtful = window;
            } else {
                lap = longer;
                certain = window;
            }
        }
        nearEnd = Math.min(cpu.cycles + certain + SHORTEST, cpu.deadline);
        leaveOut(cpu, lap, Math.max(0, certain - lap.leadIn()) / lap.cycles());
    }

    /** Grows fourfold, then bisects, and gives no more than is certain once the end is found. */
    private static long nextWindow(long certain, long doubtful) {
        return doubtful - certain < SHORTEST ? certain : Math.min(4 * certain, (certain + doubtful) / 2);
    }

    private void leaveOut(Cpu cpu, Forecast.Lap lap, long laps) {
        long instructions = laps * lap.sites().size();
        cpu.cycles += laps * lap.cycles();
        cpu.instructions += instructions;
        skippedInstructions += instructions;
        boolean paid = instructions + (laps * lap.readings() * READING_COST) > SEARCH_COST;
        for (Site site : lap.sites()) {
            site.spinTries = paid ? TRIES : fewerTries(site);
        }
    }

    private static byte fewerTries(Site site) {
        return (byte) Math.max(0, site.spinTries - 1);
    }
}
