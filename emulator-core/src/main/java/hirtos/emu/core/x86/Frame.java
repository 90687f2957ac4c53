package hirtos.emu.core.x86;

import static hirtos.emu.core.memory.HostMemory.UNSAFE;

import hirtos.emu.core.ArrayLayout;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.memory.AccessTable;
import hirtos.emu.core.memory.Range;
import java.util.List;

/**
 * The running core as machine code sees it: its slots, and some words of the translator's own. They lie just before the
 * core's {@link AccessTable}, so that one host register reaches both.
 */
public final class Frame {
    /** What the host's registers hold. RAX, RCX and RDX are for values within one instruction. */
    public static final Register BASE = Register.RBP;

    public static final Register FUEL = Register.R14;
    public static final Register RAM = Register.R15;

    /** For some of the guest's registers. An {@link Allocation} says which. */
    static final List<Register> GUESTS = List.of(
            Register.RBX,
            Register.RSI,
            Register.RDI,
            Register.R8,
            Register.R9,
            Register.R10,
            Register.R11,
            Register.R12,
            Register.R13);

    /** The base points this far in, so that the first 64 words have short displacements. */
    private static final int BIAS = 128;

    /** How far the access table is from the base. */
    public static final int TABLE = AccessTable.PREAMBLE - BIAS;

    /** Why the code has returned. */
    public static final Address REQUEST = word(32);

    /** The first and last addresses that may be executed. */
    public static final Address EXECUTABLE_FIRST = word(33);

    public static final Address EXECUTABLE_LAST = word(34);

    /** A word for code that is short of registers. */
    public static final Address ROOM = word(35);

    /** How deep guest calls may take the host's stack, and where it was when Java called. */
    public static final Address STACK_LIMIT = word(36);

    static final Address JAVA_STACK = word(38);

    /** Where registers are kept while Java runs. */
    static final Address SAVED_FUEL = word(120);

    static final Address SAVED_RAX = word(122);
    static final Address SAVED_RCX = word(123);
    static final Address SAVED_RDX = word(124);

    private static final int SAVED_GUESTS = 110;
    private static final int FLAGS = 40;
    private static final int FIRST_SPARE = Expr.Slot.FIRST_TEMPORARY + Ir.TEMPORARIES;
    private static final int SPILLS = Expr.Slot.COUNT;
    private long base;

    /** Where a slot is when no register holds it. */
    static Address of(int slot) {
        boolean moved = slot >= Expr.Slot.FIRST_FLAG && slot < Expr.Slot.FIRST_BULK;
        return word(moved ? slot - Expr.Slot.FIRST_FLAG + FLAGS : slot);
    }

    static Address savedGuest(int position) {
        return word(SAVED_GUESTS + position);
    }

    /** A word for part of an expression. */
    static Address spill(int number) {
        if ((4 * (SPILLS + number)) + Long.BYTES > AccessTable.PREAMBLE) {
            throw new IllegalStateException("an expression is nested too deeply");
        }
        return word(SPILLS + number);
    }

    private static Address word(int number) {
        return BASE.at((4 * number) - BIAS);
    }

    /** Fills the frame of {@code table}, but for the bulk slots. */
    public void enter(AccessTable table, Range executable, int[] slots, long fuel) {
        base = table.hostAddress() - TABLE;
        copyIn(slots, 0, 0, Expr.Slot.REGISTERS);
        copyIn(slots, Expr.Slot.FIRST_FLAG, FLAGS, Expr.Slot.FIRST_TEMPORARY - Expr.Slot.FIRST_FLAG);
        set(EXECUTABLE_FIRST, (int) executable.start());
        set(EXECUTABLE_LAST, (int) (executable.end() - 1));
        UNSAFE.putLong(base + SAVED_FUEL.displacement(), fuel);
    }

    /** Gives the slots back, but for the bulk ones. */
    public void leave(int[] slots) {
        copyOut(slots, 0, 0, Expr.Slot.REGISTERS);
        copyOut(slots, Expr.Slot.FIRST_FLAG, FLAGS, Expr.Slot.FIRST_TEMPORARY - Expr.Slot.FIRST_FLAG);
    }

    /** Has the code start with these registers in the host's. */
    public void hold(Allocation allocation) {
        for (int i = 0; i < Allocation.SIZE; i++) {
            copyWord(allocation.slot(i), SAVED_GUESTS + i);
        }
    }

    /** The code has returned with these registers in the host's. */
    public void release(Allocation allocation) {
        for (int i = 0; i < Allocation.SIZE; i++) {
            copyWord(SAVED_GUESTS + i, allocation.slot(i));
        }
    }

    private void copyWord(int from, int to) {
        UNSAFE.putInt(null, base - BIAS + (4L * to), UNSAFE.getInt(null, base - BIAS + (4L * from)));
    }

    /** The formulas of flags that an exit owes may have these in them. The last is zero in both. */
    public void storeSpares(int[] slots) {
        copyOut(slots, FIRST_SPARE, FIRST_SPARE - Expr.Slot.FIRST_FLAG + FLAGS, Expr.Slot.FIRST_BULK - FIRST_SPARE);
    }

    public void loadBulk(int[] slots, int count) {
        copyIn(slots, Expr.Slot.FIRST_BULK, Expr.Slot.FIRST_BULK, count);
    }

    public void storeBulk(int[] slots, int count) {
        copyOut(slots, Expr.Slot.FIRST_BULK, Expr.Slot.FIRST_BULK, count);
    }

    /** Copying a block would be a call into the JVM, until HotSpot had optimised this. */
    private void copyIn(int[] slots, int slot, int word, int count) {
        long from = ArrayLayout.FIRST_INT + (4L * slot);
        long to = base - BIAS + (4L * word);
        for (int i = 0; i < 4 * count; i += 2 * Long.BYTES) {
            UNSAFE.putLong(null, to + i, UNSAFE.getLong(slots, from + i));
            UNSAFE.putLong(null, to + i + Long.BYTES, UNSAFE.getLong(slots, from + i + Long.BYTES));
        }
    }

    private void copyOut(int[] slots, int slot, int word, int count) {
        long from = base - BIAS + (4L * word);
        long to = ArrayLayout.FIRST_INT + (4L * slot);
        for (int i = 0; i < 4 * count; i += 2 * Long.BYTES) {
            UNSAFE.putLong(slots, to + i, UNSAFE.getLong(null, from + i));
            UNSAFE.putLong(slots, to + i + Long.BYTES, UNSAFE.getLong(null, from + i + Long.BYTES));
        }
    }

    /** As of the latest return. */
    public long fuel() {
        return UNSAFE.getLong(base + SAVED_FUEL.displacement());
    }

    /** Where a computed jump was going when it found no code. */
    public int target() {
        return get(SAVED_RAX);
    }

    long base() {
        return base;
    }

    int get(Address word) {
        return UNSAFE.getInt(base + word.displacement());
    }

    void set(Address word, int value) {
        UNSAFE.putInt(base + word.displacement(), value);
    }
}
