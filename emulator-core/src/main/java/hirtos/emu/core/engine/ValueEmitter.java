package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.IXOR;

import hirtos.emu.core.ArrayLayout;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Operation;
import java.util.Optional;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes the bytecode for expressions and slots. A register is read from the core at its first use and kept in a
 * local, and every write goes through to the core, so an exit has nothing to spill.
 */
final class ValueEmitter {

    /** The registers whose locals are up to date at this point of the code. */
    long held;

    /** A temporary that no instruction uses, for {@link Bytecode#SCRATCH}. */
    static final Expr.Slot SCRATCH = new Expr.Slot(Step.ZERO);

    private final Bytecode code;
    private final Constants constants;
    private final int[] locals;

    ValueEmitter(Bytecode code, Constants constants, int[] locals) {
        this.constants = constants;
        this.code = code;
        this.locals = locals;
    }

    void push(Expr expr) {
        if (expr instanceof Expr.Const constant) {
            code.push(constant.value());
        } else if (expr instanceof Expr.Slot slot && slot.isBulk()) {
            pushHome(slot.index());
            code.finishRead(4, true);
        } else if (expr instanceof Expr.Slot slot) {
            hold(slot.bit());
            code.out.visitVarInsn(ILOAD, locals[slot.index()]);
        } else if (expr instanceof Expr.Binary binary) {
            operation(binary.op(), binary.left(), binary.right());
        } else {
            call((Expr.Call) expr);
        }
    }

    /** The same value in a form that is cheap to push again, until the next call of this. */
    Expr inLocal(Expr expr) {
        if (expr instanceof Expr.Slot || expr instanceof Expr.Const) {
            return expr;
        }
        push(expr);
        assign(SCRATCH, false);
        return SCRATCH;
    }

    private void call(Expr.Call call) {
        Optional<Expr> operations = call.helper().spelledOut(call.left(), call.right());
        if (operations.isPresent()) {
            push(operations.get());
            return;
        }
        String type = constants.push(code.out, Helper.class, call.helper());
        push(call.left());
        push(call.right());
        code.out.visitMethodInsn(Opcodes.INVOKEINTERFACE, type, "apply", "(II)I", true);
    }

    void operate(Operation operation) {
        String type = constants.push(code.out, Operation.class, operation);
        code.out.visitVarInsn(ALOAD, Bytecode.SLOTS);
        code.out.visitMethodInsn(Opcodes.INVOKEINTERFACE, type, "apply", "([I)V", true);
    }

    /** Jumps to {@code label} if whether {@code condition} is non-zero equals {@code sense}. */
    void jumpIf(Expr condition, boolean sense, Label label) {
        if (!(condition instanceof Expr.Binary test && test.op().isComparison())) {
            push(condition);
            code.out.visitJumpInsn(sense ? IFNE : IFEQ, label);
            return;
        }
        boolean unsigned = test.op() == Op.LESS_UNSIGNED || test.op() == Op.AT_LEAST_UNSIGNED;
        Expr bias = Expr.of(unsigned ? Integer.MIN_VALUE : 0);
        push(test.left().plus(bias));
        push(test.right().plus(bias));
        int opcode = switch (test.op()) {
            case EQUAL -> sense ? IF_ICMPEQ : IF_ICMPNE;
            case NOT_EQUAL -> sense ? IF_ICMPNE : IF_ICMPEQ;
            case LESS, LESS_UNSIGNED -> sense ? IF_ICMPLT : IF_ICMPGE;
            default -> sense ? IF_ICMPGE : IF_ICMPLT;
        };
        code.out.visitJumpInsn(opcode, label);
    }

    /** Brings registers into their locals. */
    void hold(long registers) {
        for (long missing = registers & ~held; missing != 0; missing &= missing - 1) {
            int index = Long.numberOfTrailingZeros(missing);
            code.field(Opcodes.GETFIELD, "r" + index, "I");
            code.out.visitVarInsn(ISTORE, locals[index]);
        }
        held |= registers;
    }

    /** Pops a value into a slot. Unless it is {@code seen}, a register is written again before the core could tell. */
    void assign(Expr.Slot slot, boolean seen) {
        int local = slot.isBulk() ? Bytecode.SCRATCH : locals[slot.index()];
        code.out.visitVarInsn(ISTORE, local);
        held |= slot.bit();
        if (slot.isBulk()) {
            pushHome(slot.index());
            code.out.visitVarInsn(ILOAD, local);
            code.finishWrite(4);
        } else if (seen && !slot.isTemporary()) {
            code.out.visitVarInsn(ALOAD, Bytecode.WORKSPACE);
            code.out.visitVarInsn(ILOAD, local);
            code.field(Opcodes.PUTFIELD, "r" + slot.index(), "I");
        }
    }

    /** An array access would bring a bounds check, and with it much work for HotSpot, to every instruction. */
    private void pushHome(int index) {

        code.beginUnsafe();
        code.out.visitVarInsn(ALOAD, Bytecode.SLOTS);
        code.pushLong(ArrayLayout.FIRST_INT + 4L * index);
    }

    /** Nothing here is a call or a branch: HotSpot stops inlining in long methods, and a branch would need a frame. */
    private void operation(Op op, Expr left, Expr right) {
        switch (op) {
            case ADD -> plain(left, right, IADD);
            case SUB -> plain(left, right, ISUB);
            case AND -> plain(left, right, IAND);
            case OR -> plain(left, right, IOR);
            case XOR -> plain(left, right, IXOR);
            case SHIFT_LEFT -> plain(left, right, ISHL);
            case SHIFT_RIGHT -> plain(left, right, IUSHR);
            case SHIFT_RIGHT_SIGNED -> plain(left, right, ISHR);
            case MULTIPLY -> plain(left, right, IMUL);
            case ROTATE_RIGHT ->
                push(left.apply(Op.SHIFT_RIGHT, right)
                        .or(left.apply(Op.SHIFT_LEFT, Expr.of(0).minus(right))));
            case MULTIPLY_HIGH -> wide(left, right, false, Opcodes.LMUL, 32);
            case MULTIPLY_HIGH_UNSIGNED -> wide(left, right, true, Opcodes.LMUL, 32);
            case LESS -> wide(left, right, false, Opcodes.LSUB, 63);
            case LESS_UNSIGNED -> wide(left, right, true, Opcodes.LSUB, 63);
            case EQUAL -> wide(left.xor(right), Expr.of(1), true, Opcodes.LSUB, 63);
            case NOT_EQUAL -> wide(Expr.of(0), left.xor(right), true, Opcodes.LSUB, 63);
            case AT_LEAST, AT_LEAST_UNSIGNED -> {
                wide(left, right, op == Op.AT_LEAST_UNSIGNED, Opcodes.LSUB, 63);
                code.push(1);
                code.op(IXOR);
            }
        }
    }

    private void plain(Expr left, Expr right, int opcode) {
        push(left);
        push(right);
        code.op(opcode);
    }

    /** Works in 64 bits, and keeps those from {@code shift} up. */
    private void wide(Expr left, Expr right, boolean unsigned, int opcode, int shift) {
        pushLong(left, unsigned);
        pushLong(right, unsigned);
        code.op(opcode);
        code.push(shift);
        code.op(Opcodes.LUSHR);
        code.op(Opcodes.L2I);
    }

    void pushLong(Expr value, boolean unsigned) {
        push(value);
        code.op(Opcodes.I2L);
        if (unsigned) {
            code.pushLong(0xFFFF_FFFFL);
            code.op(Opcodes.LAND);
        }
    }
}
