package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Opcode.WIDE;
import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.Register.RDX;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.ir.TableEntry;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the machine code for expressions. The upper half of a register that holds a value is always zero. */
public final class Values {
    private final Assembler out;
    private final CodeSpace space;
    private final Homes homes;
    private final Scratch scratch;

    /** What RDX holds while flags are set. */
    private @Nullable Expr shared;

    public Values(Assembler out, CodeSpace space, Homes homes) {
        this.out = out;
        this.space = space;
        this.homes = homes;
        this.scratch = new Scratch(out, homes);
    }

    /** Sets flags whose formulas are in terms of registers. They tend to have the first one's value in common. */
    public void assignFlags(List<Stmt.Assign> flags) {
        Expr first = flags.isEmpty() ? null : flags.get(0).value();
        boolean shares = flags.size() > 1
                && !(first instanceof Expr.Const)
                && !homes.isRdxBusy()
                && !(first instanceof Expr.Slot slot && homes.of(slot) instanceof Register);
        if (shares && first != null) {
            compute(first, RDX);
            scratch.reserve(RDX);
            shared = first;
        }
        for (Stmt.Assign flag : flags) {
            assign(flag.slot(), flag.value());
        }
        if (shared != null) {
            scratch.free(RDX);
            shared = null;
        }
    }

    /** Where a value already is, if it is anywhere. */
    private @Nullable Operand homeOf(Expr value) {
        if (shared != null && shared.equals(value)) {
            return RDX;
        }
        return value instanceof Expr.Slot slot ? homes.of(slot) : null;
    }

    public void assign(Expr.Slot slot, Expr value) {
        Operand home = homes.of(slot);
        if (value instanceof Expr.Const constant) {
            out.move(home, constant.value());
        } else if (home instanceof Register register && canBuildIn(register, value)) {
            compute(value, register);
        } else if (!(value instanceof Expr.Slot other && isSame(homes.of(other), home))) {
            out.store(home, inRegister(value, RAX));
        }
    }

    /** Assigns without a branch if {@code condition} is non-zero. The instruction must have no temporaries. */
    public void assignIf(Expr condition, Expr.Slot slot, Expr value) {
        compute(value, RDX);
        scratch.reserve(RDX);
        Condition holds = test(condition);
        scratch.free(RDX);
        Operand home = homes.of(slot);
        if (home instanceof Register register) {
            out.op(Opcode.CMOV + holds.number, register, RDX);
        } else {
            out.op(Opcode.CMOV + holds.negated().number, RDX, home);
            out.store(home, RDX);
        }
    }

    /** Gives the register that holds a value: its home, or else {@code spare}. */
    public Register inRegister(Expr value, Register spare) {
        if (homeOf(value) instanceof Register home) {
            return home;
        }
        compute(value, spare);
        return spare;
    }

    /** The same, for a value that must leave {@code kept} as it is. */
    public Register inRegister(Expr value, Register spare, Register kept) {
        boolean reserved = scratch.reserve(kept);
        Register register = inRegister(value, spare);
        if (reserved) {
            scratch.free(kept);
        }
        return register;
    }

    /** Sets the host's flags, and gives the test of them that holds if {@code condition} is non-zero. */
    public Condition test(Expr condition) {
        return test(condition, RAX);
    }

    private Condition test(Expr condition, Register spare) {
        Expr.Binary comparison =
                condition instanceof Expr.Binary binary && binary.op().isComparison()
                        ? binary
                        : new Expr.Binary(Op.NOT_EQUAL, condition, Expr.of(0));
        boolean reserved = scratch.reserve(spare);
        Expr left = comparison.left();
        if (!(comparison.right() instanceof Expr.Const constant)) {
            Register first = inRegister(left, spare);
            Operand second = operand(comparison.right(), spare);
            out.op(Opcode.CMP, first, second);
            done(comparison.right(), second);
        } else if (constant.value() == 0
                && left instanceof Expr.Binary and
                && and.op() == Op.AND
                && and.right() instanceof Expr.Const mask) {
            out.test(place(and.left(), spare), mask.value());
        } else {
            out.arithmetic(Opcode.CMP, place(left, spare), constant.value());
        }
        if (reserved) {
            scratch.free(spare);
        }
        return Condition.of(comparison.op());
    }

    /** Puts a value in {@code target}, which only the part of it that is worked out first may read. */
    public void compute(Expr value, Register target) {
        Operand home = homeOf(value);
        if (home != null) {
            out.move(target, home);
        } else if (value instanceof Expr.Const constant) {
            out.move(target, constant.value());
        } else {
            boolean reserved = scratch.reserve(target);
            if (value instanceof Expr.Binary binary) {
                binary(binary, target);
            } else {
                call((Expr.Call) value, target);
            }
            if (reserved) {
                scratch.free(target);
            }
        }
    }

    /** Left operands are worked out first, in the target. */
    private boolean canBuildIn(Register target, Expr value) {
        if (value instanceof Expr.Binary binary) {
            return canBuildIn(target, binary.left()) && !uses(binary.right(), target);
        }
        return !(value instanceof Expr.Call) || !uses(value, target);
    }

    private boolean uses(Expr value, Register register) {
        if (value instanceof Expr.Binary binary) {
            return uses(binary.left(), register) || uses(binary.right(), register);
        } else if (value instanceof Expr.Call call) {
            return uses(call.left(), register) || uses(call.right(), register);
        }
        return value instanceof Expr.Slot slot && register.equals(homes.of(slot));
    }

    private static boolean isSame(Operand one, Operand other) {
        return one instanceof Address a && other instanceof Address b && a.displacement() == b.displacement();
    }

    private void binary(Expr.Binary value, Register target) {
        Op op = value.op();
        if (op.isComparison()) {
            Condition holds = test(value, target);
            out.op(Opcode.SET + holds.number, target);
            out.op(Opcode.MOVZX_BYTE, target, target);
        } else if (op == Op.ADD && scaleOf(value.right()) != 0) {
            Register base = inRegister(value.left(), target);
            Register index = scratch.take(target);
            Register unscaled = inRegister(((Expr.Binary) value.right()).left(), index);
            out.op(Opcode.LEA, target, new Address(base, unscaled, scaleOf(value.right()), 0));
            scratch.giveBack(index);
        } else if (op == Op.MULTIPLY_HIGH || op == Op.MULTIPLY_HIGH_UNSIGNED) {
            highProduct(value, target);
        } else if (value.right() instanceof Expr.Const constant) {
            withConstant(op, value.left(), constant.value(), target);
        } else if (op.commutes()
                && homeOf(value.right()) == null
                && value.left() instanceof Expr.Slot
                && !uses(value.left(), target)) {
            withVariable(op, /* left= */ value.right(), /* right= */ value.left(), target);
        } else {
            withVariable(op, value.left(), value.right(), target);
        }
    }

    /** The count of a shift to the left that an address can do, or else zero. */
    private static int scaleOf(Expr value) {
        return value instanceof Expr.Binary shift
                        && shift.op() == Op.SHIFT_LEFT
                        && shift.right() instanceof Expr.Const count
                        && (count.value() & ~3) == 0
                ? count.value()
                : 0;
    }

    private void withVariable(Op op, Expr left, Expr right, Register target) {
        if (op == Op.SHIFT_LEFT || op == Op.SHIFT_RIGHT || op == Op.SHIFT_RIGHT_SIGNED) {
            Operand shifted = place(left, target);
            Register count = scratch.take(target);
            int opcode = op == Op.SHIFT_LEFT ? Opcode.SHLX : op == Op.SHIFT_RIGHT ? Opcode.SHRX : Opcode.SARX;
            out.op(opcode, target, inRegister(right, count), shifted);
            scratch.giveBack(count);
        } else if (op == Op.ROTATE_RIGHT) {
            rotate(left, right, target);
        } else {
            Register first = op == Op.ADD ? inRegister(left, target) : computed(left, target);
            Operand second = operand(right, target);
            if (first != target && second instanceof Register index) {
                out.op(Opcode.LEA, target, first.at(index, 0));
            } else {
                out.move(target, first);
                out.op(opcodeOf(op), target, second);
            }
            done(right, second);
        }
    }

    private void withConstant(Op op, Expr left, int value, Register target) {
        int extension = extensionOf(op, left, value);
        if (extension != 0) {
            out.op(extension, target, place(op == Op.AND ? left : ((Expr.Binary) left).left(), target));
        } else if (op == Op.ADD) {
            out.op(Opcode.LEA, target, inRegister(left, target).at(value));
        } else if (op == Op.MULTIPLY) {
            out.op(Opcode.IMUL_IMMEDIATE, target, place(left, target));
            out.int32(value);
        } else if (op == Op.ROTATE_RIGHT) {
            out.op(Opcode.RORX, target, place(left, target));
            out.int8(value & 31);
        } else if (op == Op.SHIFT_LEFT || op == Op.SHIFT_RIGHT || op == Op.SHIFT_RIGHT_SIGNED) {
            out.shift(opcodeOf(op), computed(left, target), value & 31);
        } else {
            out.arithmetic(opcodeOf(op), computed(left, target), value);
        }
    }

    /** The instruction that extends a byte or a halfword, if that is what the operation comes to, or else zero. */
    private static int extensionOf(Op op, Expr left, int value) {
        if (op == Op.AND) {
            return value == 0xFF ? Opcode.MOVZX_BYTE : value == 0xFFFF ? Opcode.MOVZX_HALF : 0;
        }
        boolean shiftsBack = op == Op.SHIFT_RIGHT_SIGNED
                && left instanceof Expr.Binary up
                && up.op() == Op.SHIFT_LEFT
                && up.right().equals(Expr.of(value));
        return shiftsBack && value == 24 ? Opcode.MOVSX_BYTE : shiftsBack && value == 16 ? Opcode.MOVSX_HALF : 0;
    }

    private static int opcodeOf(Op op) {
        return switch (op) {
            case ADD -> Opcode.ADD;
            case SUB -> Opcode.SUB;
            case AND -> Opcode.AND;
            case OR -> Opcode.OR;
            case XOR -> Opcode.XOR;
            case MULTIPLY -> Opcode.IMUL;
            case SHIFT_LEFT -> Opcode.SHL;
            case SHIFT_RIGHT -> Opcode.SHR;
            case SHIFT_RIGHT_SIGNED -> Opcode.SAR;
            default -> throw new IllegalArgumentException(op + " takes more than one instruction");
        };
    }

    /** Shifts two copies side by side, since the host's own rotation needs its count in CL. */
    private void rotate(Expr left, Expr right, Register target) {
        compute(left, target);
        Register other = scratch.take(target);
        out.op(WIDE + Opcode.RORX, other, target);
        out.int8(32);
        out.op(WIDE + Opcode.OR, target, other);
        Address whole = scratch.spill(2);
        out.op(WIDE + Opcode.MOV_STORE, target, whole);
        compute(right.and(31), other);
        out.op(WIDE + Opcode.SHRX, target, other, whole);
        out.op(Opcode.MOV, target, target);
        scratch.unspill(2);
        scratch.giveBack(other);
    }

    private void highProduct(Expr.Binary value, Register target) {
        int extension = value.op() == Op.MULTIPLY_HIGH ? Opcode.MOVSXD : Opcode.MOV;
        compute(value.left(), target);
        Register other = scratch.take(target);
        out.op(extension, other, place(value.right(), other));
        out.op(extension, target, target);
        out.op(WIDE + Opcode.IMUL, target, other);
        out.shift(WIDE + Opcode.SHR, target, 32);
        scratch.giveBack(other);
    }

    private void call(Expr.Call call, Register target) {
        if (call.helper() instanceof Intrinsic intrinsic) {
            intrinsic(intrinsic, call.left(), call.right(), target);
            return;
        }
        Optional<Expr> operations = call.helper().spelledOut(call.left(), call.right());
        if (operations.isPresent()) {
            compute(operations.get(), target);
        } else if (call.helper() instanceof TableEntry entry) {
            compute(call.left().and(entry.table().mask()), target);
            Register table = scratch.take(target);
            out.moveWide(table, entry.table().hostAddress());
            out.op(Opcode.MOVZX_BYTE, target, table.at(target, 0));
            scratch.giveBack(table);
        } else {
            askJava(call, target);
        }
    }

    private void askJava(Expr.Call call, Register target) {
        Label known = new Label();
        Label resume = new Label();
        out.arithmetic(Opcode.CMP, computed(call.helper().isNeeded(call.left(), call.right()), target), 0);
        out.jumpIf(Condition.EQUAL, known);
        Address left = spilled(call.left(), target);
        Address right = spilled(call.right(), target);
        space.request(out, new Request.Help(call.helper(), left, right, resume));
        out.place(resume);
        out.move(target, left);
        scratch.unspill(2);
        out.place(known);
    }

    private void intrinsic(Intrinsic intrinsic, Expr left, Expr right, Register target) {
        switch (intrinsic) {
            case LEADING_ZEROS -> out.op(Opcode.LZCNT, target, place(left, target));
            case REVERSE_BYTES -> out.opOn(Opcode.BSWAP, computed(left, target));
            case MINIMUM, MAXIMUM -> {
                compute(left, target);
                Operand other = operand(right, target);
                out.op(Opcode.CMP, target, other);
                out.op(
                        Opcode.CMOV + (intrinsic == Intrinsic.MINIMUM ? Condition.GREATER : Condition.LESS).number,
                        target,
                        other);
                done(right, other);
            }
            case DIVIDE, DIVIDE_UNSIGNED -> divide(intrinsic == Intrinsic.DIVIDE, left, right, target);
        }
    }

    /** The host traps on a divisor of 0, and may on -1. For both, the product is the quotient. */
    private void divide(boolean signed, Expr left, Expr right, Register target) {
        Address divisor = spilled(right, target);
        compute(left, target);
        Address first = kept(RAX, target);
        Address second = kept(RDX, target);
        Label trivial = new Label();
        Label divided = new Label();
        out.move(RAX, target);
        out.move(RDX, divisor);
        out.arithmetic(Opcode.ADD, RDX, signed ? 1 : 0);
        out.arithmetic(Opcode.CMP, RDX, signed ? 1 : 0);
        out.jumpIf(Condition.NOT_ABOVE, trivial);
        if (signed) {
            out.op(Opcode.CDQ);
        } else {
            out.move(RDX, 0);
        }
        out.op(signed ? Opcode.IDIV : Opcode.DIV, divisor);
        out.place(divided);
        out.move(target, RAX);
        restore(RDX, second);
        restore(RAX, first);
        scratch.unspill(1);
        out.aside(later -> {
            out.place(trivial);
            out.op(Opcode.IMUL, RAX, divisor);
            out.jump(divided);
        });
    }

    private @Nullable Address kept(Register register, Register target) {
        if (register == target || !scratch.isBusy(register)) {
            return null;
        }
        Address word = scratch.spill(1);
        out.store(word, register);
        return word;
    }

    private void restore(Register register, @Nullable Address word) {
        if (word != null) {
            out.move(register, word);
            scratch.unspill(1);
        }
    }

    private Address spilled(Expr value, Register spare) {
        Register register = inRegister(value, spare);
        Address word = scratch.spill(1);
        out.store(word, register);
        return word;
    }

    private Register computed(Expr value, Register target) {
        compute(value, target);
        return target;
    }

    /** A value's home, or else {@code spare} with the value in it. */
    private Operand place(Expr value, Register spare) {
        Operand home = homeOf(value);
        return home != null ? home : computed(value, spare);
    }

    /** A value's home, or else a register other than {@code target}, until {@link #done}. */
    private Operand operand(Expr value, Register target) {
        Operand home = homeOf(value);
        return home != null ? home : computed(value, scratch.take(target));
    }

    private void done(Expr value, Operand operand) {
        if (homeOf(value) == null) {
            scratch.giveBack((Register) operand);
        }
    }
}
