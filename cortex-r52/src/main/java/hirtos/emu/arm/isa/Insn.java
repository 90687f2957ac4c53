package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One instruction while it is being decoded: its fields, and the means to say what it does. It notes what the pipeline
 * model and the disassembler need on the way, so a meaning is written once for all three.
 */
public final class Insn {
    /** How an encoding stands with the architecture. */
    public enum Standing {
        DEFINED,
        UNDEFINED,
        /** UNPREDICTABLE, and here UNDEFINED. */
        REFUSED,
        /** UNPREDICTABLE, and here it does what it seems to say. */
        TOLERATED
    }

    /** Where an instruction is, and how its core is set up. {@code pc} has bit 0 set in T32, and {@code it} is ITSTATE. */
    public record Place(int pc, int it, Conditions conditions, WaitStates waits) {}

    /** Ends a meaning early. */
    private static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1;

        Refusal() {
            super(null, null, false, false);
        }
    }

    private final Row row;
    private final int word;
    private final Place place;
    private final Usage usage;
    private final Map<String, Object> shown = new HashMap<>(4);
    private boolean usesAddress;
    private Ir ir = new Ir();
    private Standing standing = Standing.DEFINED;
    private @Nullable Expr firstAddress;
    private int extraCycles;
    private int syndrome;

    private Insn(Row row, int word, Place place) {
        this.row = row;
        this.word = word;
        this.place = place;
        this.usage = new Usage(row.cost());
        usage.length = row.encoding().length();
        usage.nextContext = advance(place.it);
    }

    /** Runs a row's meaning. */
    public static Insn of(Row row, int word, Place place) {
        Insn insn = new Insn(row, word, place);
        try {
            if (insn.condition() < Flags.ALWAYS) {
                insn.ir.onlyIf(insn.readFlags(Flags.holds(insn.condition())));
            }
            row.meaning().accept(insn);
            if (!insn.usage.jumps) {
                insn.settleWaits(place.pc + insn.usage.length);
            }
        } catch (Refusal refusal) {
            insn.ignoreCondition();
            insn.system(SystemActions::undefined);
        }
        return insn;
    }

    /** The ITSTATE of the instruction after one with ITSTATE {@code it}. */
    public static int advance(int it) {
        return (it & 7) == 0 ? 0 : (it & 0xE0) | (it << 1 & 0x1F);
    }

    // Fields

    public int field(char letter) {
        return row.encoding().field(letter, word);
    }

    public boolean is(char letter) {
        return field(letter) != 0;
    }

    public boolean has(char letter) {
        return row.encoding().has(letter);
    }

    int signedField(char letter) {
        int spare = 32 - row.encoding().width(letter);
        return field(letter) << spare >> spare;
    }

    public boolean isThumb() {
        return (place.pc & 1) != 0;
    }

    public boolean inItBlock() {
        return place.it != 0;
    }

    public boolean isBigEndian() {
        return place.conditions.bigEndian();
    }

    /** Whether SCTLR.A is set, so that every access must be aligned to its size. */
    public boolean checksAlignment() {
        return place.conditions.strictAlignment();
    }

    public int condition() {
        if (inItBlock()) {
            return place.it >> 4;
        }
        return has('c') ? field('c') : Flags.ALWAYS;
    }

    /** What the program reads as PC. */
    int pcValue() {
        usesAddress = true;
        return (place.pc & ~1) + (isThumb() ? 4 : 8);
    }

    /** The next instruction's address, with bit 0 set in T32. */
    int returnAddress() {
        usesAddress = true;
        return place.pc + usage.length;
    }

    // Standing

    public void undefinedIf(boolean holds) {
        refuseIf(holds, Standing.UNDEFINED);
    }

    /** An UNPREDICTABLE case, which is then UNDEFINED. */
    public void unpredictableIf(boolean holds) {
        refuseIf(holds, Standing.REFUSED);
    }

    /** An UNPREDICTABLE case that goes ahead. */
    public void toleratedIf(boolean holds) {
        standing = holds ? Standing.TOLERATED : standing;
    }

    private void refuseIf(boolean holds, Standing verdict) {
        if (holds) {
            standing = standing == Standing.DEFINED || verdict == Standing.REFUSED ? verdict : Standing.REFUSED;
            throw new Refusal();
        }
    }

    /** Starts the meaning again, without the test of the condition. */
    void ignoreCondition() {
        ir = new Ir();
    }

    // Registers

    public Ir ir() {
        return ir;
    }

    public Usage usage() {
        return usage;
    }

    /** The register that a field names, which must not be the PC. */
    public Expr get(char letter) {
        unpredictableIf(field(letter) == Slots.PC);
        return register(field(letter));
    }

    /** The register that a field names as a base address. The PC is rounded down to a word. */
    public Expr base(char letter) {
        return field(letter) == Slots.PC ? Expr.of(pcValue() & ~3) : get(letter);
    }

    public Expr register(int number) {
        if (number == Slots.PC) {
            return Expr.of(pcValue());
        }
        usage.reads |= 1 << number;
        return new Expr.Slot(number);
    }

    /** The register that a field names, which must not be the PC, to be written. */
    public Expr.Slot target(char letter) {
        return target(field(letter));
    }

    public Expr.Slot target(int number) {
        unpredictableIf(number == Slots.PC);
        usage.writes |= 1 << number;
        return new Expr.Slot(number);
    }

    public void set(char letter, Expr value) {
        ir.set(target(letter), value);
    }

    /** Updates the base register, {@code n}. */
    public void writeBack(Expr value) {
        unpredictableIf(field('n') == Slots.PC);
        usage.writesBack |= 1 << field('n');
        ir.set(new Expr.Slot(field('n')), value);
    }

    /** Notes that {@code value} depends on the flags. */
    public Expr readFlags(Expr value) {
        usage.reads |= 1 << Usage.FLAGS;
        return value;
    }

    void setFlag(Expr.Slot flag, Expr value) {
        usage.writes |= 1 << Usage.FLAGS;
        ir.set(flag, value);
    }

    /** Field {@code S} is 0 for no, 1 for yes, and 2 for "outside an IT block". */
    boolean setsFlags() {
        boolean sets = field('S') == 1 || (field('S') == 2 && !inItBlock());
        show("S", sets ? "s" : "");
        return sets;
    }

    // Memory

    /** Takes an alignment fault unless {@code address} is a multiple of {@code bytes}. */
    public void requireAligned(Expr address, int bytes, Access access) {
        if (bytes > 1) {
            ir.performIf(
                    address.and(bytes - 1),
                    cpu -> ((SystemActions) cpu).alignmentFault(address.evaluate(cpu.slots), access));
        }
    }

    /** Loads 1, 2 or 4 bytes in the core's byte order. It does not check alignment. */
    public void load(Expr.Slot into, Expr address, int size, boolean signed) {
        countAccess(address);
        if (isBigEndian() && size > 1) {
            Expr.Slot raw = into.isTemporary() || into.isBulk() ? into : ir.temporary();
            ir.load(raw, address, size, false);
            ir.set(into, inMemoryOrder(raw, size).field(0, 8 * size, signed));
        } else {
            ir.load(into, address, size, signed);
        }
    }

    public void store(Expr address, int size, Expr value) {
        countAccess(address);
        ir.store(address, size, inMemoryOrder(value, size));
    }

    /** Swaps the low {@code size} bytes if the core is big-endian. */
    Expr inMemoryOrder(Expr value, int size) {
        return isBigEndian() && size > 1 ? Intrinsic.REVERSE_BYTES.of(value).shiftRight(32 - (8 * size)) : value;
    }

    /** A register as data to store, which the pipeline needs late. */
    Expr dataToStore(int number) {
        usage.readsLate |= number == Slots.PC ? 0 : 1 << number;
        return number == Slots.PC ? Expr.of(pcValue()) : new Expr.Slot(number);
    }

    void countAccess(Expr address) {
        if (usage.accesses++ == 0) {
            firstAddress = place.waits.isUniform(place.conditions.data()) ? address : ir.let(address);
        }
    }

    private void settleWaits(int destination) {
        if (firstAddress != null) {
            extraCycles += place.waits.ofData(place.conditions.data(), firstAddress, usage.accesses, ir);
        }
        place.waits.finishFetch(place.conditions.instructions(), place.pc, destination, ir);
    }

    /** Records bits 24 to 14 of the syndrome that an abort of this single transfer has in the HSR. */
    void describeTransfer(int size, boolean signed, boolean ordered) {
        int scale = Integer.numberOfTrailingZeros(size);
        syndrome = 1 << 24 | scale << 22 | (signed ? 1 << 21 : 0) | field('t') << 16 | (ordered ? 1 << 14 : 0);
    }

    // Control

    /** {@code target} has bit 0 set for T32. A loop's branch is predicted taken, as are all unconditional direct ones. */
    void jump(Stmt.Jump.Kind kind, Expr target) {
        toleratedIf(advance(place.it) != 0);
        usage.jumps = true;
        int cycles = kind == Stmt.Jump.Kind.RETURN ? 0 : Cost.MISPREDICTION;
        int destination = ~place.pc;
        if (target instanceof Expr.Const constant) {
            destination = constant.value();
            boolean conditional = !ir.body().isEmpty() && ir.body().get(0) instanceof Stmt.Guard;
            boolean branches = kind == Stmt.Jump.Kind.BRANCH && row.cost() == Cost.BRANCH;
            usage.loops =
                    conditional && branches && Integer.compareUnsigned(place.pc - destination, Cost.LONGEST_LOOP) < 0;
            extraCycles += usage.loops ? Cost.MISPREDICTION : 0;
            cycles = usage.loops ? -Cost.MISPREDICTION : conditional ? Cost.TAKEN_BRANCH : 0;
        }
        settleWaits(destination);
        ir.jump(kind, target, cycles + fetchWait(destination) - fetchWait(returnAddress()));
    }

    private int fetchWait(int destination) {
        return place.waits.ofFetch(place.conditions.instructions(), place.pc, destination);
    }

    /** Hands the rest of the instruction, or its next part, to the core. */
    public void system(Function<SystemActions, Effect.Flow> action) {
        ir.perform(cpu -> action.apply((SystemActions) cpu));
    }

    /** The same, for an action that needs to evaluate or set slots. */
    void system(BiFunction<SystemActions, int[], Effect.Flow> action) {
        ir.perform(cpu -> action.apply((SystemActions) cpu, cpu.slots));
    }

    /** Has the core end the instruction here, with {@code JUMPED}, and at the same cost, if a condition holds. */
    void finishIf(Expr condition, Function<SystemActions, Effect.Flow> action) {
        // It is a view, so it will have the waits that are added last.
        List<Stmt> whole = ir.body();
        ir.performIf(condition, cpu -> {
            for (Stmt stmt : whole) {
                cpu.charge(stmt instanceof Stmt.Wait wait ? wait.cycles().evaluate(cpu.slots) : 0);
            }
            return action.apply((SystemActions) cpu);
        });
    }

    /** Traps unless floating point or, for {@code simd}, Advanced SIMD is enabled. It comes before any other effect. */
    public void requireFloatingPoint(boolean simd) {
        ir.performIf(
                simd ? Slots.SIMD_OFF : Slots.FLOATING_POINT_OFF, cpu -> ((SystemActions) cpu).floatingPointTrap(simd));
    }

    // Results

    /** Gives {@code {name}} in the row's syntax a value, whose {@code toString} is used only for disassembly. */
    public void show(String name, Object value) {
        shown.put(name, value);
    }

    Object shown(String name) {
        return Objects.requireNonNull(shown.get(name));
    }

    /** As its row matches it, so in A32's form if T32 shares the row. */
    public int word() {
        return word;
    }

    public Row row() {
        return row;
    }

    public Standing standing() {
        return standing;
    }

    /** See {@link #describeTransfer}. It is zero for any other instruction. */
    public int syndrome() {
        return syndrome;
    }

    /** Empty if the instruction is UNDEFINED here. */
    public Optional<String> text() {
        return standing == Standing.UNDEFINED || standing == Standing.REFUSED
                ? Optional.empty()
                : Optional.of(Syntax.fill(row.syntax(), this, shown));
    }

    public Meaning meaning() {
        boolean anywhere = !usesAddress && !usage.jumps && place.conditions.instructions() != Conditions.Cached.SOME;
        return new Meaning(usage, ir.statements(), extraCycles, anywhere);
    }
}
