package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * Translated code: part of a guest function, with several entries. Bytecode is a generated subclass, which calls the
 * methods here.
 */
abstract class Region {
    /** Stands wherever there is no translation, so that a caller need not check. */
    @SuppressWarnings("NullAway") // It runs nothing, so it has no parts.
    static final Region NONE = new Region(new Parts(null, null, Range.ALL, new Exit[0])) {
        @Override
        long run(Workspace core, int entry, long fuel, int depth) {
            return fuel;
        }
    };

    /** The program counter of a workspace that holds an exit. No caller takes it for its return address. */
    static final int LEFT = 1;

    private static final Site NOWHERE = new Site(0, 0);

    /**
     * A way out of a region.
     *
     * @param unpaid fuel for the instructions before it that has not been subtracted yet
     * @param declined whether the interpreter must run the next instruction
     * @param owed flags that have not been written yet
     */
    record Exit(Site site, long unpaid, boolean declined, List<Stmt.Assign> owed) {
        void payFlags(int[] slots) {
            for (int i = 0; i < owed.size(); i++) {
                slots[owed.get(i).slot().index()] = owed.get(i).value().evaluate(slots);
            }
        }
    }

    /** What a generated constructor passes on. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Parts(CodeCache code, Outline outline, Range range, Exit[] exits) {}

    final Outline outline;

    private final CodeCache code;
    private final Exit[] exits;

    // The outline's range, kept here because the dispatcher asks for it at every crossing.
    private final long start;
    private final long end;

    Region(Parts parts) {
        this.code = parts.code;
        this.outline = parts.outline;
        this.exits = parts.exits;
        this.start = parts.range.start();
        this.end = parts.range.end();
    }

    /**
     * Runs from an entry, whose address is in {@code core.pc}, if all of the region may be executed. Registers are up
     * to date whenever it returns.
     *
     * @param depth how many more calls may nest; if negative, nothing is run
     * @return the {@link Fuel} that is left
     */
    abstract long run(Workspace core, int entry, long fuel, int depth);

    /** The region is to be entered at {@code site} no more. */
    void close(Site site) {}

    final boolean liesIn(Range executable) {
        return start >= executable.start() && end <= executable.end();
    }

    final long leave(int number, Workspace core, long fuel) {
        Exit exit = exits[number];
        core.pc = LEFT;
        core.exit = exit;
        core.left = this;
        return fuel - exit.unpaid;
    }

    /** The site of a computed target, or one that has no translation. */
    final Site find(Workspace core) {
        Site site = code.find(core.pc);
        return site == null ? NOWHERE : site;
    }

    /** The number of this region's entry at a computed target, or -1. */
    final int entryAt(Workspace core) {
        Site site = find(core);
        if (site.region == this) {
            return site.entry;
        }
        core.left = this;
        return -1;
    }
}
