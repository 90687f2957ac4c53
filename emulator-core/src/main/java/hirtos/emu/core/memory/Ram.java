package hirtos.emu.core.memory;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All of a board's RAM, laid out in one block of host memory as it is in the guest's address space. It notices writes
 * to code and to watched words, and which pages have changed since the last snapshot, by keeping them out of the
 * {@link AccessTable}s. Its bytes may also appear elsewhere, through an {@link Alias}.
 */
public final class Ram implements GuestMemory, Stateful {
    static final int PAGE = 4096;

    private final List<Range> banks;
    private final long lowest;
    private final HostMemory bytes;
    private final Map<Long, Page> pages = new HashMap<>();
    private final @Nullable Page[] recentPages = new Page[256];
    private final List<AccessTable> tables = new ArrayList<>();
    private final List<Consumer<Range>> codeListeners = new ArrayList<>();
    private final List<Watch> watches = new ArrayList<>();
    private List<Range> guarded = List.of();
    private @Nullable Consumer<Range> onOtherWrite;

    private final List<Alias> aliases = new ArrayList<>();

    /** Memory that has no address of its own in the guest's eyes, such as flash behind an MMU. */
    public final class Hidden {
        private final Range range;

        private Hidden(Range range) {
            this.range = range;
        }

        /** What to give {@link Alias#map} to show the page at {@code offset}. */
        public int target(int offset) {
            return (int) range.start() + offset;
        }

        public byte[] read(int offset, int length) {
            Objects.checkFromIndexSize(offset, length, range.bytes());
            return bytes.copyOut(offset(target(offset)), length);
        }

        public void write(int offset, byte[] contents) {
            Objects.checkFromIndexSize(offset, contents.length, range.bytes());
            copyIn(Range.of(target(offset), contents.length), contents);
        }
    }

    /** Some bytes whose writes by a core are heard of. */
    public final class Watch {
        private final Runnable onWrite;
        private final boolean discards;
        private Range range = Range.EMPTY;

        private Watch(Range first, Runnable onWrite, boolean discards) {
            this.onWrite = onWrite;
            this.discards = discards;
            watches.add(this);
            moveTo(first);
        }

        /** An empty range watches nothing. */
        public void moveTo(Range other) {
            if (other.start() != range.start() || other.end() != range.end()) {
                range = other;
                closeForWriting(other);
            }
        }

        private boolean covers(int address, int size) {
            return !range.intersect(Range.of(address, size)).isEmpty();
        }
    }

    /** The banks must be whole pages. */
    public Ram(List<Range> banks) {
        Range span = Range.EMPTY;
        for (Range bank : banks) {
            if ((bank.start() | bank.end()) % PAGE != 0) {
                throw new IllegalArgumentException(bank + " is not whole pages");
            }
            span = span.span(bank);
        }
        this.banks = List.copyOf(banks);
        this.lowest = span.start();
        this.bytes = new HostMemory(span.end() - span.start());
    }

    public List<Range> banks() {
        return banks;
    }

    /** A window that shows nothing yet. It must be whole pages of an alias, outside the banks. */
    public Alias newAlias(Range range) {
        Alias alias = new Alias(range, this::codeChanged);
        aliases.add(alias);
        return alias;
    }

    /** {@code gap} must lie between two banks. */
    public Hidden hide(Range gap) {
        if (!banks.stream().reduce(Range.EMPTY, Range::span).contains(gap)
                || banks.stream().anyMatch(gap::overlaps)) {
            throw new IllegalArgumentException(gap + " is not between the banks");
        }
        return new Hidden(gap);
    }

    /** The bank that holds {@code address}, or an empty range. An alias is not a bank. */
    public Range bankAt(int address) {
        for (int i = 0; i < banks.size(); i++) {
            if (banks.get(i).contains(address, 1)) {
                return banks.get(i);
            }
        }
        return Range.EMPTY;
    }

    /** Where guest address 0 would be in the host's memory, for translated code. */
    public long hostOrigin() {
        return bytes.address() - lowest;
    }

    public AccessTable newAccessTable() {
        AccessTable table = new AccessTable(this);
        tables.add(table);
        return table;
    }

    /** Reads 1, 2 or 4 bytes that are known to be RAM, zero-extended. */
    public int read(int address, int size) {
        if (aliases.isEmpty() || isInOnePiece(address, size)) {
            return readCleared(resolve(address), size);
        }
        int half = size / 2;
        return read(address, half) | (read(address + half, half) << (8 * half));
    }

    /** Reads 1, 2 or 4 bytes that an {@link AccessTable} has cleared, zero-extended. */
    public int readCleared(int address, int size) {
        return bytes.read(offset(address), size);
    }

    /** The halfword at an even address, or -1 if that is not RAM. */
    public int halfword(int address) {
        Alias alias = aliasAt(address);
        if (alias != null) {
            alias.noteFetch(address);
        }
        return pieceAt(address).contains(address, 2) ? read(address, 2) : -1;
    }

    /** Writes 1, 2 or 4 bytes that an {@link AccessTable} has cleared. */
    public void writeCleared(int address, int size, int value) {
        bytes.write(offset(address), size, value);
    }

    /** A core's write of 1, 2 or 4 bytes that are known to be RAM. */
    void write(int address, int size, int value) {
        if (isInOnePiece(address, size)) {
            writeBacking(resolve(address), size, value);
        } else {
            int half = size / 2;
            write(address, half, value);
            write(address + half, half, value >>> (8 * half));
        }
    }

    private void writeBacking(int address, int size, int value) {
        boolean kept = true;
        for (int i = 0; i < watches.size(); i++) {
            kept &= !(watches.get(i).discards && watches.get(i).covers(address, size));
        }
        if (kept && (readCleared(address, size) ^ value) << (32 - 8 * size) != 0) {
            aboutToChange(Range.of(address, size));
            writeCleared(address, size, value);
        }
        for (int i = 0; i < watches.size(); i++) {
            if (watches.get(i).covers(address, size)) {
                watches.get(i).onWrite.run();
            }
        }
    }

    /** Calls {@code afterWrite} whenever a core has written to {@code range}. */
    public Watch watch(Range range, Runnable afterWrite) {
        return new Watch(range, afterWrite, false);
    }

    /** Makes {@code range} a ROM: images load into it, and a core's write only calls {@code onWrite}. */
    public Watch makeReadOnly(Range range, Runnable onWrite) {
        return new Watch(range, onWrite, true);
    }

    /**
     * Sends the cores' reads and writes of {@code ranges} the long way, where an observer hears of them, and tells
     * {@code afterOtherWrite} of what kernels, semihosting and devices write anywhere.
     */
    public void guard(List<Range> ranges, Consumer<Range> afterOtherWrite) {
        guarded = List.copyOf(ranges);
        onOtherWrite = guarded.isEmpty() ? null : afterOtherWrite;
        for (Range range : guarded) {
            tables.forEach(table -> table.close(range));
        }
    }

    /** Whether any of these addresses is guarded. They need not be RAM. */
    public boolean isGuarded(Range range) {
        return guarded.stream().anyMatch(each -> !each.intersect(range).isEmpty());
    }

    /** Narrows {@code range} to the bytes around {@code address} that are not guarded. */
    Range unguarded(int address, Range range) {
        Range open = range;
        for (int i = 0; i < guarded.size(); i++) {
            open = beside(guarded.get(i), Integer.toUnsignedLong(address), open);
        }
        return open;
    }

    /** The part of {@code range} that is on the same side of {@code closed} as {@code at}. */
    private static Range beside(Range closed, long at, Range range) {
        return closed.end() <= at
                ? new Range(Math.max(range.start(), closed.end()), range.end())
                : new Range(range.start(), Math.min(range.end(), closed.start()));
    }

    /** Tells {@code listener} when bytes that were marked as code change. That also removes their mark. */
    public void onCodeChange(Consumer<Range> listener) {
        codeListeners.add(listener);
    }

    public void markAsCode(Range range) {
        List<Range> parts = backingOf(range);
        for (int i = 0; i < parts.size(); i++) {
            markBackingAsCode(parts.get(i));
        }
    }

    private void markBackingAsCode(Range range) {
        for (long at = range.start() & -PAGE; at < range.end(); at += PAGE) {
            Page page = page(at);
            Range part = range.intersect(page.range());
            page.code.set((int) (part.start() - at), (int) (part.end() - at));
        }
        closeForWriting(range);
    }

    /** Narrows {@code range} to the bytes around {@code address} whose writes nobody needs to hear of. */
    Range openForWriting(int address, Range range) {
        long at = Integer.toUnsignedLong(address);
        long start = range.start();
        long end = range.end();
        for (long base = at & -PAGE; base < end; base += PAGE) {
            Page page = page(base);
            page.dirty = true;
            int before = base <= at ? page.code.previousSetBit((int) (at - base)) : -1;
            int after = page.code.nextSetBit((int) Math.max(0, at - base));
            start = before < 0 ? start : Math.max(start, base + before + 1);
            end = after < 0 ? end : Math.min(end, base + after);
        }
        Range open = new Range(start, end);
        for (int i = 0; i < watches.size(); i++) {
            open = beside(watches.get(i).range, at, open);
        }
        return open;
    }

    @Override
    public boolean contains(int address, long length) {
        long end = Integer.toUnsignedLong(address) + length;
        Range bank = pieceAt(address);
        while (!bank.isEmpty() && bank.end() < end && bank.end() < Range.ALL.end()) {
            bank = pieceAt((int) bank.end());
        }
        return length == 0 || (length > 0 && bank.end() >= end);
    }

    @Override
    public byte[] readBytes(int address, int length) {
        requireRam(address, length);
        ByteBuffer contents = ByteBuffer.allocate(length);
        for (Range part : backingOf(Range.of(address, length))) {
            contents.put(bytes.copyOut(part.start() - lowest, (int) part.bytes()));
        }
        return contents.array();
    }

    @Override
    public int readWord(int address) {
        requireRam(address, 4);
        return read(address, 4);
    }

    @Override
    public void writeBytes(int address, byte[] contents) {
        requireRam(address, contents.length);
        int done = 0;
        for (Range part : backingOf(Range.of(address, contents.length))) {
            int end = done + (int) part.bytes();
            copyIn(part, end - done == contents.length ? contents : Arrays.copyOfRange(contents, done, end));
            done = end;
        }
        if (onOtherWrite != null) {
            onOtherWrite.accept(Range.of(address, contents.length));
        }
    }

    private void copyIn(Range backing, byte[] contents) {
        aboutToChange(backing);
        bytes.copyIn(backing.start() - lowest, contents);
    }

    @Override
    public void clear(int address, long length) {
        requireRam(address, length);
        backingOf(Range.of(address, length)).forEach(this::clearBacking);
    }

    private void clearBacking(Range backing) {
        for (Page page : pages.values()) {
            Range part = page.range().intersect(backing);
            if (!part.isEmpty()) {
                aboutToChange(part);
                bytes.fill(part.start() - lowest, part.end() - part.start(), 0);
            }
        }
    }

    @Override
    public void exchange(State state) {
        Map<Long, Page.Contents> present = new TreeMap<>();
        for (Page page : pages.values()) {
            if (page.dirty) {
                Page.Contents now = new Page.Contents(bytes.copyOut(page.address - lowest, PAGE));
                page.saved = now.equals(page.saved) ? page.saved : now;
                page.dirty = false;
            }
            if (!page.saved.equals(Page.Contents.ZERO)) {
                present.put(page.address, page.saved);
            }
        }
        closeForWriting(Range.ALL);
        Map<Long, Page.Contents> wanted = state.value(present);
        if (state.restoring()) {
            wanted.keySet().forEach(this::page);
            for (Page page : pages.values()) {
                restore(page, wanted.getOrDefault(page.address, Page.Contents.ZERO));
            }
        }
    }

    private void restore(Page page, Page.Contents wanted) {
        // Data often shares a page with code, whose translations are worth keeping.
        for (int i = page.code.nextSetBit(0); i >= 0; i = page.code.nextSetBit(i + 1)) {
            if (page.saved.bytes[i] != wanted.bytes[i]) {
                aboutToChange(new Range(page.address + i, page.address + i + 1));
            }
        }
        if (!page.saved.equals(wanted)) {
            bytes.copyIn(page.address - lowest, wanted.bytes);
        }
        page.saved = wanted;
        page.dirty = false;
    }

    private void aboutToChange(Range range) {
        for (long at = range.start() & -PAGE; at < range.end() && !range.isEmpty(); at += PAGE) {
            Page page = page(at);
            page.dirty = true;
            Range part = range.intersect(page.range());
            int from = page.code.nextSetBit((int) (part.start() - at));
            if (from >= 0 && from < part.end() - at) {
                page.code.clear(from, (int) (part.end() - at));
                codeChanged(part);
                aliases.forEach(alias -> alias.backingChanged(part));
            }
        }
    }

    private void codeChanged(Range range) {
        codeListeners.forEach(listener -> listener.accept(range));
    }

    private @Nullable Alias aliasAt(int address) {
        for (int i = 0; i < aliases.size(); i++) {
            if (aliases.get(i).range.contains(address)) {
                return aliases.get(i);
            }
        }
        return null;
    }

    /** The bank, or the mapped page of an alias, that holds {@code address}; or an empty range. */
    private Range pieceAt(int address) {
        Alias alias = aliasAt(address);
        return alias == null ? bankAt(address) : alias.pageAt(address);
    }

    /** Where the byte that appears at {@code address} is kept. It must be RAM. */
    private int resolve(int address) {
        Alias alias = aliasAt(address);
        return alias == null ? address : (int) alias.resolve(address);
    }

    private boolean isInOnePiece(int address, int size) {
        return (address & (size - 1)) == 0 || resolve(address + size - 1) == resolve(address) + size - 1;
    }

    /** Where the bytes of {@code range} are kept, in order, as far as they are RAM. */
    private List<Range> backingOf(Range range) {
        if (aliases.isEmpty()) {
            return List.of(range);
        }
        List<Range> parts = new ArrayList<>(1);
        long at = range.start();
        while (at < range.end() && !pieceAt((int) at).isEmpty()) {
            long end = Math.min(range.end(), pieceAt((int) at).end());
            parts.add(Range.of(resolve((int) at), end - at));
            at = end;
        }
        return parts;
    }

    private void closeForWriting(Range range) {
        for (int i = 0; i < tables.size(); i++) {
            tables.get(i).closeForWriting(range);
        }
    }

    private Page page(long address) {
        int slot = (int) (address / PAGE) & (recentPages.length - 1);
        Page page = recentPages[slot];
        if (page == null || page.address != address) {
            page = pages.computeIfAbsent(address, Page::new);
            recentPages[slot] = page;
        }
        return page;
    }

    private long offset(int address) {
        return Integer.toUnsignedLong(address) - lowest;
    }

    private void requireRam(int address, long length) {
        if (!contains(address, length)) {
            throw new IllegalArgumentException(Range.of(address, length) + " is not RAM");
        }
    }
}
