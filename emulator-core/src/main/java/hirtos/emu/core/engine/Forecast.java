package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows the loop that a core is in without running it, taking each counter that it reads to have any value that it
 * will have within a window of time.
 */
final class Forecast {
    private static final int MOST_LAPS = 4;
    private static final int LONGEST_LAP = 100;

    /**
     * A way round that the core will keep to throughout the window. It depends on nothing but its latest readings, so
     * any number of laps can be left out if they are followed by {@code leadIn} cycles of real ones.
     *
     * @param readings how many of its instructions read a device or a system register
     */
    record Lap(List<Site> sites, long cycles, int readings, long leadIn) {}

    private final CodeCache code;
    private final Cpu cpu;
    private final long window;

    /** The slots and the words of RAM that have been written, by index and by address. */
    private final Map<Integer, Estimate> slots = new HashMap<>();

    private final Map<Integer, Estimate> words = new HashMap<>();
    private long cycles;
    private int readings;

    private Forecast(CodeCache code, Cpu cpu, long window) {
        this.code = code;
        this.cpu = cpu;
        this.window = window;
    }

    /** Gives null unless it is certain that the core only waits, for the next {@code window} cycles. */
    static @Nullable Lap of(CodeCache code, Cpu cpu, Site start, long window) {
        return new Forecast(code, cpu, window).settle(start);
    }

    /** A value that depends on the laps before grows ever older, so its loop never settles. */
    private @Nullable Lap settle(Site start) {
        for (int lap = 1; lap <= MOST_LAPS; lap++) {
            Map<Integer, Estimate> slotsBefore = new HashMap<>(slots);
            Map<Integer, Estimate> wordsBefore = new HashMap<>(words);
            long cyclesBefore = cycles;
            List<Site> sites = goRound(start);
            if (sites == null) {
                return null;
            }
            age(slots);
            age(words);
            if (slots.equals(slotsBefore) && words.equals(wordsBefore)) {
                // The first laps reach this state, and as many again replace all that it has from them.
                long each = cycles - cyclesBefore;
                return each > 0 ? new Lap(sites, each, readings, cycles + (lap * each)) : null;
            }
        }
        return null;
    }

    private static void age(Map<Integer, Estimate> values) {
        values.replaceAll((place, value) -> value.older());
    }

    private @Nullable List<Site> goRound(Site start) {
        readings = 0;
        List<Site> sites = new ArrayList<>();
        Site site = start;
        do {
            sites.add(site);
            site = follow(site);
        } while (site != null && site != start && sites.size() < LONGEST_LAP);
        return site == start ? sites : null;
    }

    /** Gives the next site, or null if that is uncertain or the instruction does more than wait. */
    private @Nullable Site follow(Site site) {
        Site.Decoded decoded = site.decoded;
        if (decoded == null || !cpu.executable.contains(site.address(), decoded.length)) {
            return null;
        }
        cycles += decoded.cycles;
        for (Stmt stmt : decoded.instruction.body()) {
            if (stmt instanceof Stmt.Jump jump) {
                Estimate target = estimate(jump.target());
                cycles += decoded.jumpCycles;
                return target.isExact() ? code.site(target.low(), 0) : null;
            } else if (stmt instanceof Stmt.Guard guard) {
                Estimate condition = estimate(guard.condition());
                if (condition.mayBe(0)) {
                    return condition.isExact() ? decoded.next : null;
                }
            } else if (!foresee(stmt)) {
                return null;
            }
        }
        return decoded.next;
    }

    private boolean foresee(Stmt stmt) {
        if (stmt instanceof Stmt.Assign assign) {
            slots.put(assign.slot().index(), estimate(assign.value()));
            return true;
        } else if (stmt instanceof Stmt.MemoryAccess access) {
            Estimate address = estimate(access.address());
            return address.isExact() && address.low() % access.size() == 0 && access(access, address.low());
        } else if (stmt instanceof Stmt.Wait wait) {
            Estimate waited = estimate(wait.cycles());
            cycles += waited.low();
            return waited.isExact();
        } else if (stmt instanceof Stmt.PerformIf check) {
            return estimate(check.condition()).equals(Estimate.exactly(0));
        } else if (stmt instanceof Stmt.Perform perform) {
            return perform.effect() instanceof Effect.Reading reading && read(reading);
        }
        return stmt instanceof Stmt.Summary;
    }

    private boolean access(Stmt.MemoryAccess access, int address) {
        int shift = 8 * (address & 3);
        if (access instanceof Stmt.Load load) {
            Estimate value = cpu.table.canRead(address, load.size())
                    ? wordAt(address).apply(Op.SHIFT_RIGHT, shift)
                    : readDevice(address, load.size());
            if (value != null) {
                int spare = 32 - (8 * load.size());
                Op extend = load.signed() ? Op.SHIFT_RIGHT_SIGNED : Op.SHIFT_RIGHT;
                slots.put(load.slot().index(), value.apply(Op.SHIFT_LEFT, spare).apply(extend, spare));
            }
            return value != null;
        }
        if (!cpu.table.canWrite(address, access.size())) {
            return false;
        }
        Estimate value = estimate(((Stmt.Store) access).value());
        if (access.size() < 4) {
            int lanes = Bus.lowBytes(access.size()) << shift;
            Estimate kept = wordAt(address).apply(Op.AND, ~lanes);
            value = value.apply(Op.SHIFT_LEFT, shift).apply(Op.AND, lanes).apply(Op.OR, kept);
        }
        words.put(address & -4, value);
        return true;
    }

    private Estimate wordAt(int address) {
        Estimate written = words.get(address & -4);
        return written != null ? written : Estimate.exactly(code.ram.readCleared(address & -4, 4));
    }

    private @Nullable Estimate readDevice(int address, int size) {
        Bus.Mapping device = cpu.monotonicDevice(address, size);
        if (device == null || code.ram.isGuarded(Range.of(address, size))) {
            return null;
        }
        cycles += device.waitCycles();
        readings++;
        return overWindow(
                () -> device.peripheral().peek(device.offsetOf(address)).orElseThrow());
    }

    private boolean read(Effect.Reading reading) {
        if (!reading.isMonotonic().test(cpu)) {
            return false;
        }
        readings++;
        int[] real = cpu.slots.clone();
        for (Expr.Slot result : reading.results()) {
            slots.put(result.index(), overWindow(() -> {
                reading.perform(cpu);
                return cpu.slots[result.index()];
            }));
        }
        System.arraycopy(real, 0, cpu.slots, 0, real.length);
        return true;
    }

    private Estimate overWindow(IntSupplier counter) {
        int first = counter.getAsInt();
        cpu.cycles += window;
        int last = counter.getAsInt();
        cpu.cycles -= window;
        return Estimate.between(first, last);
    }

    private Estimate estimate(Expr value) {
        if (value instanceof Expr.Slot slot) {
            Estimate written = slots.get(slot.index());
            return written != null ? written : Estimate.exactly(cpu.slots[slot.index()]);
        } else if (value instanceof Expr.Binary binary) {
            return estimate(binary.left()).apply(binary.op(), estimate(binary.right()));
        } else if (value instanceof Expr.Call call) {
            return estimate(call, estimate(call.left()), estimate(call.right()));
        }
        return Estimate.exactly(((Expr.Const) value).value());
    }

    private Estimate estimate(Expr.Call call, Estimate left, Estimate right) {
        if (left.isExact() && right.isExact() && call.helper().isPure(left.low(), right.low())) {
            return Estimate.exactly(call.helper().apply(left.low(), right.low()));
        } else if (call.helper() == Intrinsic.DIVIDE_UNSIGNED && right.isExact() && right.low() != 0) {
            return left.dividedBy(Integer.toUnsignedLong(right.low()));
        }
        Optional<Expr> operations = call.helper().spelledOut(call.left(), call.right());
        return operations.isPresent() ? estimate(operations.get()) : left.anythingWith(right);
    }
}
