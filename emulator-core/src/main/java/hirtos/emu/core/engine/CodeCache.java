package hirtos.emu.core.engine;

import hirtos.emu.core.Hash;
import hirtos.emu.core.Heap;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sites and regions of one instruction set. It drops them when the code that they came from changes. */
final class CodeCache {
    private static final int SITE_BYTES = 256;

    /** At least 1 MB of guest code. A guest that runs more than this makes the cache start again. */
    private static final long MAX_SITES = Math.max(300_000, Math.min(4_000_000, Heap.quarter() / 2 / SITE_BYTES));

    private static final int LOWERED_BITS = 14;

    final Ram ram;
    final Decoder decoder;

    /** Whether any core but the first has run this code. */
    boolean isShared;

    private Site[] buckets = new Site[1 << 12];
    private int sites;
    private int longestExtent;
    private final Set<Region> regions = new LinkedHashSet<>();

    private final Engine engine;
    private final Lowering lowering = new Lowering();
    private final Lowering.@Nullable Result[] lowered = new Lowering.Result[1 << LOWERED_BITS];

    CodeCache(Ram ram, Decoder decoder, Engine engine) {
        this.engine = engine;
        this.ram = ram;
        this.decoder = decoder;
        ram.onCodeChange(this::codeChanged);
    }

    /** The site for a jump target, if there is one. */
    @Nullable
    Site find(int pc) {
        Site site = buckets[pc >>> 1 & (buckets.length - 1)];
        while (site != null && ((site.pc ^ pc) | site.context) != 0) {
            site = site.chain;
        }
        return site;
    }

    Site site(int pc, int context) {
        for (Site site = buckets[pc >>> 1 & (buckets.length - 1)]; site != null; site = site.chain) {
            if (site.pc == pc && site.context == context) {
                return site;
            }
        }
        return newSite(pc, context);
    }

    private Site newSite(int pc, int context) {
        if (++sites > buckets.length / 2) {
            List<Site> all = allSites();
            buckets = new Site[buckets.length * 4];
            all.forEach(this::insert);
        }
        Site site = new Site(pc, context);
        insert(site);
        return site;
    }

    private void insert(Site site) {
        int bucket = site.pc >>> 1 & (buckets.length - 1);
        site.chain = buckets[bucket];
        buckets[bucket] = site;
    }

    private List<Site> allSites() {
        List<Site> all = new ArrayList<>();
        for (Site first : buckets) {
            for (Site site = first; site != null; site = site.chain) {
                all.add(site);
            }
        }
        return all;
    }

    Site.Decoded decode(Site site) {
        Reader reader = new Reader(site.address());
        Instruction instruction = engine.withBreakpoint(site.address(), decoder.decode(reader, site.pc, site.context));
        Site next = site(site.pc + instruction.length(), instruction.nextContext());
        if (next.decoded == null) {
            next.function = site.function;
        }
        longestExtent = Math.max(longestExtent, reader.extent);
        ram.markAsCode(Range.of(site.address(), reader.extent).intersect(Range.ALL));
        site.decoded = new Site.Decoded(instruction, lower(instruction, site.address()), next, reader.extent);
        return site.decoded;
    }

    /** A decoder may give the same statements for the same bytes, wherever they are. */
    @SuppressWarnings("ReferenceEquality") // Comparing them would take longer than lowering them.
    private Lowering.Result lower(Instruction instruction, int address) {
        List<Stmt> body = instruction.body();
        int bytes = ram.halfword(address) ^ (instruction.length() > 2 ? ram.halfword(address + 2) << 16 : 0);
        int index = Hash.index(bytes, LOWERED_BITS);
        Lowering.Result result = lowered[index];
        if (result == null || result.body() != body) {
            result = lowering.of(body);
            lowered[index] = result;
        }
        return result;
    }

    /** Forgets everything if there is too much, and says whether it did. No site from before may be used after that. */
    boolean emptyIfFull() {
        if (sites < MAX_SITES) {
            return false;
        }
        allSites().forEach(site -> site.decoded = null);
        Arrays.fill(buckets, null);
        sites = 0;
        withdrawAll();
        return true;
    }

    void withdrawAll() {
        regions.forEach(CodeCache::withdraw);
        regions.clear();
    }

    /** Sends execution at each of the region's entries to it. A region left with no entry is dropped. */
    void install(Region region) {
        List<Site> entries = region.outline.entries;
        Set<Region> displaced = new HashSet<>();
        for (int i = 0; i < entries.size(); i++) {
            Site site = entries.get(i);
            displaced.add(site.region);
            site.region.close(site);
            site.region = region;
            site.entry = i;
            site.heat = 0;
        }
        for (Region old : displaced) {
            if (regions.contains(old) && old.outline.entries.stream().noneMatch(site -> site.region == old)) {
                regions.remove(old);
            }
        }
        region.outline.mark(true);
        regions.add(region);
    }

    /** Only the interpreter and Java write to code, so no region is running when this is called. */
    void codeChanged(Range changed) {
        for (long at = (changed.start() & ~1) - longestExtent; at < changed.end(); at += 2) {
            for (Site site = buckets[(int) at >>> 1 & (buckets.length - 1)]; site != null; site = site.chain) {
                if (site.decoded != null && site.address() == (int) at && at + site.decoded.extent > changed.start()) {
                    site.decoded = null;
                }
            }
        }
        Range affected = new Range(changed.start() - longestExtent, changed.end());
        for (Iterator<Region> all = regions.iterator(); all.hasNext(); ) {
            Region region = all.next();
            if (!region.outline.range.intersect(affected).isEmpty() && !region.outline.isCurrent()) {
                all.remove();
                withdraw(region);
            }
        }
    }

    private static void withdraw(Region region) {
        region.outline.mark(false);
        for (Site site : region.outline.entries) {
            if (site.region == region) {
                region.close(site);
                site.region = Region.NONE;
                site.heat = 0;
            }
        }
    }

    /** Notes how far the decoder looked. */
    private final class Reader implements Decoder.Code {
        private final int start;
        private int extent;

        Reader(int start) {
            this.start = start;
        }

        @Override
        public int halfword(int address) {
            int halfword = ram.halfword(address);
            if (halfword >= 0) {
                extent = Math.max(extent, address - start + 2);
            }
            return halfword;
        }
    }
}
