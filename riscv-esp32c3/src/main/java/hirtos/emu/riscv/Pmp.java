package hirtos.emu.riscv;

import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Arrays;

/** Physical memory protection: 16 entries with a granularity of four bytes (privileged specification, section 3.7). */
public final class Pmp implements Stateful {
    public static final int ENTRIES = 16;

    public static final int READ = 0x01;
    public static final int WRITE = 0x02;
    public static final int EXECUTE = 0x04;
    public static final int TOR = 0x08;
    public static final int NA4 = 0x10;
    public static final int NAPOT = 0x18;
    public static final int LOCKED = 0x80;

    private static final int MODE = 0x18;

    /** Hears of addresses whose rights may have changed. */
    @FunctionalInterface
    interface Listener {
        void changed(Range range, boolean forMachineMode);
    }

    private final int[] configs = new int[ENTRIES];
    private final int[] addresses = new int[ENTRIES];
    private final Range[] ranges = new Range[ENTRIES];
    private final Listener listener;

    /** A bit for each locked entry. */
    private int locked;

    /** A bit for each entry that is not off. */
    private int active;

    private boolean prioritized = true;

    /** A bit for each entry that has changed since {@link #takeMoved}. It is only a hint, and is not saved. */
    private int moved;

    Pmp(Listener listener) {
        this.listener = listener;
        Arrays.fill(ranges, Range.EMPTY);
    }

    /** As on the ESP32-C3: where entries overlap, any one of them that allows an access is enough. */
    public void dropPriorities() {
        prioritized = false;
    }

    /** As in {@code pmpaddr}. Entries that do not exist read as zero. */
    public int address(int entry) {
        return entry < ENTRIES ? addresses[entry] : 0;
    }

    public int config(int entry) {
        return entry < ENTRIES ? configs[entry] : 0;
    }

    /** Sets {@code pmpaddr}, which holds an address shifted right by two, unless a lock forbids it. */
    public void setAddress(int entry, int value) {
        boolean baseOfLocked = (config(entry + 1) & (LOCKED | MODE)) == (LOCKED | TOR);
        if (entry >= ENTRIES || addresses[entry] == value || (configs[entry] & LOCKED) != 0 || baseOfLocked) {
            return;
        }
        addresses[entry] = value;
        if ((configs[entry] & MODE) != 0) {
            update(entry);
        }
        if ((config(entry + 1) & MODE) == TOR) {
            update(entry + 1);
        }
    }

    /** Sets an entry's byte of {@code pmpcfg}, unless it is locked. Write without read is reserved, and gives neither. */
    public void setConfig(int entry, int value) {
        int legal = value & (LOCKED | MODE | EXECUTE | READ | ((value & READ) == 0 ? 0 : WRITE));
        if (entry < ENTRIES && configs[entry] != legal && (configs[entry] & LOCKED) == 0) {
            configs[entry] = legal;
            summarize();
            update(entry);
        }
    }

    Range range(int entry) {
        return ranges[entry];
    }

    int takeMoved() {
        int entries = moved;
        moved = 0;
        return entries;
    }

    Inspectable.Sheet sheet() {
        Inspectable.Sheet sheet = Inspectable.Sheet.of("PMP", "entry", "range", "rights", "locked");
        for (int i = 0; i < ENTRIES; i++) {
            String rights = Inspectable.Sheet.flag((configs[i] & READ) != 0, "r")
                    + Inspectable.Sheet.flag((configs[i] & WRITE) != 0, "w")
                    + Inspectable.Sheet.flag((configs[i] & EXECUTE) != 0, "x");
            if (!ranges[i].isEmpty()) {
                sheet.add(i, ranges[i], rights, Inspectable.Sheet.flag((configs[i] & LOCKED) != 0, "locked"));
            }
        }
        return sheet;
    }

    int configWord(int index) {
        int word = 0;
        for (int i = 0; i < 4; i++) {
            word |= config(4 * index + i) << (8 * i);
        }
        return word;
    }

    void setConfigWord(int index, int word) {
        for (int i = 0; i < 4; i++) {
            setConfig(4 * index + i, word >>> (8 * i));
        }
    }

    /** A run of addresses around {@code address} that all allow the access, or an empty range. */
    Range permitted(int address, Access access, boolean machineMode) {
        if (machineMode && locked == 0) {
            return Range.ALL;
        }
        int right = access == Access.READ ? READ : access == Access.WRITE ? WRITE : EXECUTE;
        long at = Integer.toUnsignedLong(address);
        if (!prioritized) {
            return permittedByAny(at, right, machineMode);
        }
        long start = 0;
        long end = Range.ALL.end();
        for (int i = 0; i < ENTRIES; i++) {
            Range range = ranges[i];
            boolean allows = allows(i, right, machineMode);
            if (range.contains(address, 1)) {
                return allows ? range.intersect(new Range(start, end)) : Range.EMPTY;
            }
            // An entry of higher priority that refuses is a hole in whichever one matches.
            if (!allows && !range.isEmpty()) {
                start = range.end() <= at ? Math.max(start, range.end()) : start;
                end = range.start() > at ? Math.min(end, range.start()) : end;
            }
        }
        return machineMode ? new Range(start, end) : Range.EMPTY;
    }

    /** The whole run, across neighbouring entries, so that code in several of them counts as one stretch. */
    private Range permittedByAny(long at, int right, boolean machineMode) {
        Range run = pieceAt(at, right, machineMode);
        if (run.isEmpty() || right != EXECUTE) {
            return run;
        }
        long start = run.start();
        long end = run.end();
        for (Range next = run; !next.isEmpty(); next = pieceAt(end, right, machineMode)) {
            end = next.end();
        }
        for (Range next = run; !next.isEmpty(); next = pieceAt(start - 1, right, machineMode)) {
            start = next.start();
        }
        return new Range(start, end);
    }

    /** An entry that allows the access or, for machine mode, the gap between entries; or else an empty range. */
    private Range pieceAt(long at, int right, boolean machineMode) {
        if (at < 0 || at >= Range.ALL.end()) {
            return Range.EMPTY;
        }
        long start = 0;
        long end = Range.ALL.end();
        boolean open = machineMode;
        for (int i = 0; i < ENTRIES; i++) {
            Range range = ranges[i];
            if (range.contains((int) at)) {
                if (allows(i, right, machineMode)) {
                    return range;
                }
                open = false;
            } else if (!range.isEmpty()) {
                start = range.end() <= at ? Math.max(start, range.end()) : start;
                end = range.start() > at ? Math.min(end, range.start()) : end;
            }
        }
        return open ? new Range(start, end) : Range.EMPTY;
    }

    private boolean allows(int entry, int right, boolean machineMode) {
        return (configs[entry] & right) != 0 || (machineMode && (configs[entry] & LOCKED) == 0);
    }

    private void update(int entry) {
        // An entry matters to machine mode only if it is locked, or could hide one that is.
        boolean forMachineMode = (prioritized ? locked >> entry : locked) != 0;
        Range old = ranges[entry];
        ranges[entry] = decode(entry);
        moved |= 1 << entry;
        if (!old.isEmpty()) {
            listener.changed(old, forMachineMode);
        }
        // Where no later entry had a say, user mode had no rights to lose.
        if (!ranges[entry].isEmpty() && (forMachineMode || active >> entry > 1)) {
            listener.changed(ranges[entry], forMachineMode);
        }
    }

    private Range decode(int entry) {
        long address = Integer.toUnsignedLong(addresses[entry]) << 2;
        long napotSize = 8L << Integer.numberOfTrailingZeros(~addresses[entry]);
        return switch (configs[entry] & MODE) {
            case TOR -> new Range(entry == 0 ? 0 : Integer.toUnsignedLong(addresses[entry - 1]) << 2, address);
            case NA4 -> new Range(address, address + 4);
            case NAPOT -> new Range(address & -napotSize, (address & -napotSize) + napotSize);
            default -> Range.EMPTY;
        };
    }

    void reset() {
        Arrays.fill(configs, 0);
        Arrays.fill(addresses, 0);
        rebuild();
    }

    @Override
    public void exchange(State state) {
        state.each(configs);
        state.each(addresses);
        if (state.restoring()) {
            rebuild();
        }
    }

    private void rebuild() {
        summarize();
        for (int i = 0; i < ENTRIES; i++) {
            ranges[i] = decode(i);
        }
        listener.changed(Range.ALL, true);
    }

    private void summarize() {
        locked = 0;
        active = 0;
        for (int i = 0; i < ENTRIES; i++) {
            locked |= (configs[i] & LOCKED) != 0 ? 1 << i : 0;
            active |= (configs[i] & MODE) != 0 ? 1 << i : 0;
        }
    }
}
