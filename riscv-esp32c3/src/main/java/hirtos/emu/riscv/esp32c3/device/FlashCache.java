package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Register;
import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.TableEntry;
import hirtos.emu.core.memory.ByteTable;
import hirtos.emu.core.state.State;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * EXTMEM, and the cost of the 16 KiB cache that both flash windows share: 8 ways of 32-byte lines, each set replacing its
 * oldest. It holds no data, so it is never stale, and a hit changes nothing.
 */
public final class FlashCache extends Block {
    public static final int LINE = 32;

    public static final int CTRL = 0x00;

    public static final int SYNC_CTRL = 0x28;

    private static final long FASTEST_HERTZ = 160_000_000;
    private static final int LINE_BITS = 5;
    private static final int WAYS = 8;
    private static final int SETS = 64;
    private static final int WINDOW_BITS = 23;
    private static final int LINES = (1 << WINDOW_BITS) / LINE;
    private static final int CODE = (int) EspFlash.CODE_WINDOW.start() >>> WINDOW_BITS;
    private static final int NONE = -1;
    private static final int DONE = 2;

    private final int[] ways = new int[SETS * WAYS];
    private final int[] oldest = new int[SETS];

    /** For each line of the windows, whether it is in one of the ways. */
    private final ByteTable present = new ByteTable(WINDOW_BITS - LINE_BITS);

    private final LongSupplier cpuHertz;

    private final int longestMiss;

    public FlashCache(Wiring wiring, LongSupplier cpuHertz, int longestMiss) {
        super("extmem", "extmem", wiring);
        this.longestMiss = longestMiss;
        this.cpuHertz = cpuHertz;
        Arrays.fill(ways, NONE);
        trigger("ICACHE_SYNC_CTRL", 1, this::clear).reads(() -> DONE);
        trigger("ICACHE_PRELOAD_CTRL", 1, () -> notModelled("preloading"));
        trigger("ICACHE_LOCK_CTRL", 1, () -> notModelled("locking lines"));
        Register freeze = named("ICACHE_FREEZE");
        freeze.reads(() -> freeze.get() | (freeze.has(1) ? 4 : 0));
    }

    /** The cycles of a miss at 160 MHz. It takes as long, and so fewer cycles, with a slower clock. */
    public int longestMiss() {
        return longestMiss;
    }

    /** As the boot leaves it. */
    public void enable() {
        named("ICACHE_CTRL").set(1);
        named("ICACHE_CTRL1").set(0);
    }

    /** The cycles that fetching from any address waits for the flash. */
    public int fetch(int address) {
        return address >>> WINDOW_BITS == CODE ? access(address) : 0;
    }

    /** The cycles that reading from an address in either window waits for the flash. */
    public int access(int address) {
        int line = (address >>> LINE_BITS) & (LINES - 1);
        return present.get(line) != 0 ? 0 : fill(line);
    }

    /** Whether {@link #fetch} would wait. */
    public Expr misses(Expr address) {
        Expr absent = new TableEntry(present).at(address.shiftRight(LINE_BITS)).apply(Op.XOR, 1);
        return absent.and(address.shiftRight(WINDOW_BITS).apply(Op.EQUAL, CODE));
    }

    private int fill(int line) {
        int set = line % SETS;
        int way = (set * WAYS) + oldest[set];
        oldest[set] = (oldest[set] + 1) % WAYS;
        mark(way, false);
        ways[way] = line;
        mark(way, true);
        return (int) (((longestMiss * cpuHertz.getAsLong()) + FASTEST_HERTZ - 1) / FASTEST_HERTZ);
    }

    private void mark(int way, boolean isPresent) {
        if (ways[way] != NONE) {
            present.set(ways[way], isPresent ? 1 : 0);
        }
    }

    private void markAll(boolean isPresent) {
        for (int way = 0; way < ways.length; way++) {
            mark(way, isPresent);
        }
    }

    @Override
    void clear() {
        markAll(false);
        Arrays.fill(ways, NONE);
        Arrays.fill(oldest, 0);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        markAll(false);
        state.each(ways);
        state.each(oldest);
        markAll(true);
    }
}
