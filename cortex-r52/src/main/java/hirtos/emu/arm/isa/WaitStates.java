package hirtos.emu.arm.isa;

import hirtos.emu.arm.isa.Conditions.Cached;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.TableEntry;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.ByteTable;
import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.Optional;

/**
 * What memory costs beyond the pipeline. Cached memory costs nothing, since every access is taken to hit. A wait is
 * worked out as the code is decoded, unless it depends on an address or on a region of an MPU.
 */
public final class WaitStates {
    /** What the MPUs of the running core say of an address. */
    @FunctionalInterface
    public interface Attributes {
        boolean isCached(int address, Access access);
    }

    /** Estimates: the GIC is part of the processor, and other devices are across its peripheral port. */
    public static final int GIC = 4;

    public static final int PERIPHERAL = 10;

    /** For each word. Derived from context switches on an S32Z280, with stacks in TCM and in SRAM. */
    private static final int DATA = 1;

    /** For each line that fetching moves to. Derived from one loop on that chip, run from TCM and from RAM. */
    private static final int FETCH = 2;

    /** As that chip's BTCM. Its other two have one. */
    private static final int TCM = 0;

    private static final int LINE_BITS = 6;
    private static final int AREA_BITS = 20;

    private final ByteTable tcmAreas = new ByteTable(32 - AREA_BITS);
    private final boolean hasTcm;
    private final int data;
    private final int fetch;
    private final int tcm;
    private final Attributes attributes;
    private final List<Helper> dataWaits =
            List.of(new DataWait(Cached.NONE), new DataWait(Cached.SOME), new DataWait(Cached.ALL));
    private final Helper fetchWait = new FetchWait();

    /** Each TCM must have the megabytes that it lies in to itself. */
    public WaitStates(List<Range> tcms, Speeds speeds, Attributes attributes) {
        for (Range range : tcms) {
            for (long at = range.start(); at < range.end(); at += 1 << AREA_BITS) {
                tcmAreas.set((int) (at >> AREA_BITS), 1);
            }
        }
        this.hasTcm = !tcms.isEmpty();
        this.data = speeds.waitOr(Speeds.Wait.DATA, DATA);
        this.fetch = speeds.waitOr(Speeds.Wait.FETCH, FETCH);
        this.tcm = speeds.waitOr(Speeds.Wait.TCM, TCM);
        this.attributes = attributes;
    }

    public boolean isTcm(int address) {
        return tcmAreas.get(address >>> AREA_BITS) != 0;
    }

    /** For a word that no cache serves, outside TCM. */
    public int ofUncachedWord() {
        return data;
    }

    /** Whether all data costs the same, so that nothing need be looked up as the code runs. */
    boolean isUniform(Cached cached) {
        return cached != Cached.SOME && (!hasTcm || tcm == ofWord(cached));
    }

    /** Gives the part of a transfer's wait that is known now, and leaves the rest to {@code ir}. */
    int ofData(Cached cached, Expr address, int words, Ir ir) {
        if (isUniform(cached)) {
            return ofWord(cached) * words;
        }
        Helper wait = dataWaits.get(cached.digit);
        ir.waitFor(new Expr.Call(wait, address, Expr.of(words)), Math.max(data, tcm) * words);
        return 0;
    }

    /** For going from one instruction to another, as far as that is known now. */
    public int ofFetch(Cached cached, int from, int to) {
        if (inOneLine(from, to)) {
            return 0;
        }
        return isTcm(from) ? tcm : cached == Cached.NONE ? fetch : 0;
    }

    /** Adds the rest of that wait to the end of an instruction. One that fails its condition does not get so far. */
    void finishFetch(Cached cached, int from, int to, Ir ir) {
        if (cached == Cached.SOME && !inOneLine(from, to) && !isTcm(from)) {
            ir.waitFor(new Expr.Call(fetchWait, Expr.of(from), Expr.of(0)), fetch);
        }
    }

    private int ofWord(Cached cached) {
        return cached == Cached.NONE ? data : 0;
    }

    private static boolean inOneLine(int from, int to) {
        return (from ^ to) >>> LINE_BITS == 0;
    }

    /** It depends on the running core, so it is not worked out ahead even for a constant address. */
    private interface Late extends Helper {
        @Override
        default Expr of(Expr left, Expr right) {
            return new Expr.Call(this, left, right);
        }
    }

    private final class DataWait implements Late {
        private final Cached cached;

        DataWait(Cached cached) {
            this.cached = cached;
        }

        @Override
        public int apply(int address, int words) {
            if (isTcm(address)) {
                return tcm * words;
            }
            boolean waits = cached == Cached.SOME ? !attributes.isCached(address, Access.READ) : cached == Cached.NONE;
            return waits ? data * words : 0;
        }

        @Override
        public Optional<Expr> spelledOut(Expr address, Expr words) {
            if (cached == Cached.SOME) {
                return Optional.empty();
            }
            Expr inTcm = new TableEntry(tcmAreas).at(address.shiftRight(AREA_BITS));
            return Optional.of(inTcm.apply(Op.MULTIPLY, words.apply(Op.MULTIPLY, tcm - ofWord(cached)))
                    .plus(words.apply(Op.MULTIPLY, ofWord(cached))));
        }
    }

    private final class FetchWait implements Late {
        @Override
        public int apply(int address, int unused) {
            return attributes.isCached(address, Access.FETCH) ? 0 : fetch;
        }
    }
}
