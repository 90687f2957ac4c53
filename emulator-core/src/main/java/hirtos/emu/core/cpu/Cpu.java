package hirtos.emu.core.cpu;

import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.AccessTable;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Peripheral;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * One core: its state, and the long way to memory. A processor model adds traps, interrupts and protection. The
 * public fields are what the engines and translated code work on.
 */
public abstract class Cpu implements Stateful {
    /** What {@link #load} gives when the access trapped. */
    public static final long TRAPPED = -1;

    public final int[] slots = new int[Expr.Slot.COUNT];

    /** See {@link Decoder} for bit 0 and the context. */
    public int pc;

    public int context;

    /** Cycles since reset, asleep or awake. */
    public long cycles;

    public long instructions;

    /** Instructions that trapped, and so are not among {@link #instructions}. */
    public long abandoned;

    public long interruptsTaken;

    /** Whoever is listening, if anyone is. */
    public @Nullable Observer observer;

    /** How many instructions and interrupts may be jumped over without anyone missing them. */
    public long unwatchedMoves = Long.MAX_VALUE;

    /** Whoever listens for system events, if anyone does. */
    public @Nullable SystemListener listener;

    /** No instruction starts once {@link #cycles} has reached this. */
    public long deadline;

    /** The rights that loads and stores now have. */
    public AccessTable table;

    /** Addresses that are known to be executable now. It is only a cache. */
    public Range executable = Range.EMPTY;

    /** Set when an interrupt may have become due, or the core must stop: the engine looks before going on. */
    public boolean attention;

    protected final Bus bus;
    private final int id;
    private Clock clock;
    private Runnable onWake = () -> {};
    private boolean asleep;
    private long idleCycles;

    protected Cpu(int id, Clock clock, Bus bus) {
        this.id = id;
        this.clock = clock;
        this.bus = bus;
        this.table = bus.ram().newAccessTable();
    }

    /** The instruction set. Cores that give the same object share decoded and translated code. */
    public abstract Decoder decoder();

    public abstract DebugView debugView();

    /** Puts the core in its reset state, awake and about to run {@code entry}. Its clock and counts go on. */
    public abstract void reset(int entry);

    /** Takes an interrupt if one is due, and says whether it did. That must cost at least a cycle. */
    public abstract boolean takeInterrupt();

    /**
     * Some addresses around {@code address} that protection allows for this access, or an empty range. The more it
     * gives, the less often it is asked; when the answer changes, the model closes its {@link AccessTable}s or clears
     * {@link #executable}.
     */
    protected abstract Range permitted(int address, Access access);

    /** Whether protection lets the core read a device's register now. */
    protected boolean mayReadDevice(int address, int size) {
        return permitted(address, Access.READ).contains(address, size);
    }

    /** The device that an aligned load would reach, if its register is {@linkplain Peripheral#isMonotonic monotonic}. */
    public final Bus.@Nullable Mapping monotonicDevice(int address, int size) {
        Bus.Mapping device = bus.mappingAt(address);
        return device != null
                        && device.peripheral().isMonotonic(device.offsetOf(address))
                        && mayReadDevice(address, size)
                ? device
                : null;
    }

    /**
     * Takes the trap for an access that failed, which must cost at least a cycle.
     *
     * @param denied whether protection refused it; if not, nothing on the bus answered
     */
    protected abstract void accessFault(int address, Access access, boolean denied);

    /** The core has run for a while, and others may now. */
    public void giveWay() {}

    public final int id() {
        return id;
    }

    public final Clock clock() {
        return clock;
    }

    /** From this cycle on, the core runs at another frequency. The scheduler then works out its deadline again. */
    public final void setFrequency(long hertz) {
        if (hertz != clock.hertz()) {
            clock = clock.changedTo(hertz, cycles);
            deadline = 0;
        }
    }

    /** The address of the next instruction. */
    public final int address() {
        return pc & ~1;
    }

    /** The context to decode {@code at} in. Only that of the next instruction is known. */
    public final int contextAt(int at) {
        return at == pc ? context : 0;
    }

    /** How many instructions it has begun. */
    public final long steps() {
        return instructions + abandoned;
    }

    /** A processor model calls this first when it takes a trap. */
    public final void noteTrap(boolean interrupt, boolean call, Enum<?> cause, int value) {
        if (observer != null) {
            TrapNote.Kind synchronous = call ? TrapNote.Kind.CALL : TrapNote.Kind.FAULT;
            observer.trapping(this, new TrapNote(interrupt ? TrapNote.Kind.INTERRUPT : synchronous, cause, value));
        }
    }

    /** This core's own time. Cores differ by less than the quantum. */
    public final long time() {
        return clock.timeOf(cycles);
    }

    /** Spends time, for work that Java does on the guest's behalf. */
    public final void charge(long extraCycles) {
        cycles += extraCycles;
    }

    /** The part of {@link #cycles} that was spent asleep. */
    public final long idleCycles() {
        return idleCycles;
    }

    public final boolean isAsleep() {
        return asleep;
    }

    /** Stops after the current instruction, until {@link #wake()}. */
    protected final void sleep() {
        asleep = true;
        attention = true;
    }

    protected final void wake() {
        if (asleep) {
            onWake.run();
            asleep = false;
        }
    }

    /** For the scheduler, which brings a waking core up to the present. */
    public final void onWake(Runnable action) {
        onWake = action;
    }

    /** Counts the time up to {@code time} as slept through. */
    public final void idleUntil(long time) {
        long slept = Math.max(0, clock.firstTickFrom(time) - cycles);
        cycles += slept;
        idleCycles += slept;
    }

    /** A load that the table did not clear. Gives the value, zero-extended, or {@link #TRAPPED}. */
    public final long load(int address, int size) {
        if (!admit(address, size, Access.READ)) {
            return TRAPPED;
        }
        int value = bus.read(address, size);
        if (observer != null) {
            observer.accessed(this, address, size, value, Access.READ);
        }
        settle(address);
        return Integer.toUnsignedLong(value);
    }

    /** A store that the table did not clear. Gives false if it trapped, and then nothing was written. */
    public final boolean store(int address, int size, int value) {
        if (!admit(address, size, Access.WRITE)) {
            return false;
        }
        bus.write(address, size, value);
        if (observer != null) {
            observer.accessed(this, address, size, value & Bus.lowBytes(size), Access.WRITE);
        }
        settle(address);
        return true;
    }

    /** Saves the first loads and stores near {@code address} the long way. It changes nothing but speed. */
    public final void expectWrites(int address) {
        Range open = permitted(address, Access.WRITE).intersect(bus.ram().bankAt(address));
        if (!open.isEmpty()) {
            table.open(address, open, Access.READ);
            table.open(address, open, Access.WRITE);
        }
    }

    /** Finds what is {@link #executable} around {@code address}, which may be nothing. It changes nothing but speed. */
    public final Range expectFetches(int address) {
        executable = permitted(address, Access.FETCH).intersect(fetchable(address));
        return executable;
    }

    /** Checks a fetch outside {@link #executable}, halfword by halfword. Gives false if it trapped. */
    public final boolean fetch(int address, int length) {
        for (int offset = 0; offset < length; offset += 2) {
            int part = address + offset;
            if (expectFetches(part).isEmpty()) {
                accessFault(part, Access.FETCH, permitted(part, Access.FETCH).isEmpty());
                return false;
            }
        }
        return true;
    }

    /**
     * Addresses around {@code address} from which instructions can be fetched, or an empty range. If it spans holes,
     * the decoder must make instructions there that fault.
     */
    protected Range fetchable(int address) {
        return bus.ram().bankAt(address);
    }

    /**
     * Checks a load or store, and takes its trap or opens the table for it. A misaligned access is checked as its
     * separate bytes, of which the first and last speak for all. A model with memory types has its own rules.
     */
    protected boolean admit(int address, int size, Access access) {
        Range allowed = permitted(address, access);
        int last = address + size - 1;
        boolean denied = allowed.isEmpty()
                || (!allowed.contains(last, 1) && permitted(last, access).isEmpty());
        if (denied || !bus.answers(address, size)) {
            accessFault(address, access, denied);
            return false;
        }
        Range open = allowed.intersect(bus.ram().bankAt(address));
        if (!open.isEmpty()) {
            table.open(address, open, access);
        }
        return true;
    }

    /** Charges for a peripheral once it has seen the access, and allows for whatever that set off. */
    private void settle(int address) {
        Bus.Mapping mapping = bus.mappingAt(address);
        if (mapping != null) {
            cycles += mapping.waitCycles();
            attention = true;
        }
    }

    /** A processor model extends this. */
    @Override
    public void exchange(State state) {
        for (int i = 0; i < Expr.Slot.FIRST_TEMPORARY; i++) {
            slots[i] = state.of(slots[i]);
        }
        pc = state.of(pc);
        context = state.of(context);
        cycles = state.of(cycles);
        instructions = state.of(instructions);
        abandoned = state.of(abandoned);
        interruptsTaken = state.of(interruptsTaken);
        idleCycles = state.of(idleCycles);
        asleep = state.of(asleep);
        clock = state.value(clock);
    }
}
