package hirtos.emu.core.unwind;

import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.debuginfo.FrameRules;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What registers and stack slots hold at one instruction, in terms of the registers with which the function began. */
final class Knowledge {
    /** What register {@code base} held on entry plus an offset, or a constant. */
    record Term(int base, int offset) {
        static final int CONSTANT = -1;

        boolean isConstant() {
            return base == CONSTANT;
        }
    }

    private static final int GENERAL_REGISTERS = 32;

    private final DebugView view;
    private final Map<Integer, Term> slots = new HashMap<>();

    /** By offset from the stack pointer on entry. */
    private final NavigableMap<Integer, Term> stack = new TreeMap<>();

    private Knowledge(DebugView view) {
        this.view = view;
    }

    static Knowledge onEntry(DebugView view) {
        Knowledge start = new Knowledge(view);
        for (int slot = 0; slot < GENERAL_REGISTERS; slot++) {
            start.slots.put(slot, new Term(slot, 0));
        }
        return start;
    }

    static Knowledge of(DebugView view, RegisterSet registers) {
        Knowledge known = new Knowledge(view);
        registers.words().forEach((slot, value) -> known.slots.put(slot, new Term(Term.CONSTANT, value)));
        return known;
    }

    Knowledge copy() {
        Knowledge copy = new Knowledge(view);
        copy.slots.putAll(slots);
        copy.stack.putAll(stack);
        return copy;
    }

    /** Keeps what is also true on another path, and says whether anything was lost. */
    boolean meet(Knowledge other) {
        boolean lostSlots = slots.entrySet().retainAll(other.slots.entrySet());
        return stack.entrySet().retainAll(other.stack.entrySet()) || lostSlots;
    }

    /** Takes it that a store through an unknown pointer leaves saved registers alone. */
    void apply(Stmt stmt, IntFunction<OptionalInt> constants) {
        if (stmt instanceof Stmt.Assign assign) {
            set(assign.slot().index(), term(assign.value()));
        } else if (stmt instanceof Stmt.Load load) {
            set(load.slot().index(), load.size() == 4 ? load(term(load.address()), constants) : null);
        } else if (stmt instanceof Stmt.Store store) {
            Term address = term(store.address());
            Term value = store.size() == 4 ? term(store.value()) : null;
            if (address != null && address.base == view.stackPointer()) {
                stack.compute(address.offset & ~3, (offset, old) -> value);
            }
        }
    }

    void afterCall() {
        slots.keySet().removeIf(slot -> slot != view.stackPointer() && !view.isPreserved(slot));
    }

    boolean hasNoFrame() {
        return new Term(view.stackPointer(), 0).equals(slots.get(view.stackPointer()));
    }

    OptionalInt constant(Expr expr) {
        Term term = term(expr);
        return term != null && term.isConstant() ? OptionalInt.of(term.offset) : OptionalInt.empty();
    }

    /** Empty if no register leads back to the stack pointer on entry. */
    Optional<FrameRules> rules() {
        int sp = view.stackPointer();
        Map<Integer, FrameRules.Rule> rules = new HashMap<>();
        for (int slot = 0; slot < GENERAL_REGISTERS; slot++) {
            rules.put(slot, ruleFor(slot));
        }
        return IntStream.concat(
                        IntStream.of(sp), IntStream.range(0, GENERAL_REGISTERS).filter(view::isPreserved))
                .boxed()
                .flatMap(slot -> Optional.ofNullable(slots.get(slot))
                        .filter(term -> term.base == sp)
                        .map(term -> new FrameRules(
                                FrameRules.registerPlus(slot, -term.offset), rules, view.returnRegister()))
                        .stream())
                .findFirst();
    }

    private FrameRules.Rule ruleFor(int register) {
        Term top = slots.get(view.stackPointer());
        int lowest = top != null && top.base == view.stackPointer() ? top.offset : Integer.MIN_VALUE;
        for (Map.Entry<Integer, Term> saved :
                stack.tailMap(lowest, true).descendingMap().entrySet()) {
            if (saved.getValue().base == register) {
                FrameRules.Rule read = FrameRules.savedAt(saved.getKey());
                int added = saved.getValue().offset;
                return (frame, base, index) -> FrameRules.plus(read.recover(frame, base, index), -added);
            }
        }
        for (int i = 0; i < GENERAL_REGISTERS; i++) {
            int holder = (register + i) % GENERAL_REGISTERS;
            Term held = slots.get(holder);
            if (held != null && held.base == register) {
                return (frame, base, index) -> FrameRules.plus(frame.register(holder, 0), -held.offset);
            }
        }
        return (frame, base, index) -> OptionalInt.empty();
    }

    private void set(int slot, @Nullable Term value) {
        slots.compute(slot, (key, old) -> value);
    }

    private @Nullable Term load(@Nullable Term address, IntFunction<OptionalInt> constants) {
        if (address != null && address.isConstant()) {
            OptionalInt word = constants.apply(address.offset);
            return word.isPresent() ? new Term(Term.CONSTANT, word.getAsInt()) : null;
        }
        return address != null && address.base == view.stackPointer() ? stack.get(address.offset) : null;
    }

    private @Nullable Term term(Expr expr) {
        if (expr instanceof Expr.Const constant) {
            return new Term(Term.CONSTANT, constant.value());
        } else if (expr instanceof Expr.Slot slot) {
            return slots.get(slot.index());
        } else if (expr instanceof Expr.Binary binary) {
            Term left = term(binary.left());
            Term right = term(binary.right());
            return left == null || right == null ? null : combine(binary.op(), left, right);
        }
        return null;
    }

    private static @Nullable Term combine(Op op, Term left, Term right) {
        int offset = op.apply(left.offset, right.offset);
        if (right.isConstant() && (left.isConstant() || op == Op.ADD || op == Op.SUB)) {
            return new Term(left.base, offset);
        }
        return left.isConstant() && op == Op.ADD ? new Term(right.base, offset) : null;
    }
}
