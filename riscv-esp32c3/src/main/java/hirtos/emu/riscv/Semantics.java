package hirtos.emu.riscv;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.List;
import java.util.function.Function;

/** What instructions mean, as IR. A compressed instruction is its full-size twin with other operands. */
final class Semantics {
    private final Ir ir;
    private final Operands f;
    private final int pc;
    private final int length;
    private boolean usesAddress;

    Semantics(Ir ir, Operands operands, int pc, int length) {
        this.ir = ir;
        this.f = operands;
        this.pc = pc;
        this.length = length;
    }

    /** Whether the statements so far would be the same at any address. */
    boolean holdsAnywhere() {
        return !usesAddress;
    }

    private int address() {
        usesAddress = true;
        return pc;
    }

    void register(Op op) {
        setRd(x(f.rs1()).apply(op, x(f.rs2())));
    }

    void immediate(Op op) {
        setRd(x(f.rs1()).apply(op, Expr.of(f.imm())));
    }

    /** A negative first operand is 2^32 less than it looks. */
    void multiplyHighMixed() {
        Expr excess = x(f.rs1()).shiftRightSigned(31).and(x(f.rs2()));
        setRd(x(f.rs1()).apply(Op.MULTIPLY_HIGH_UNSIGNED, x(f.rs2())).minus(excess));
    }

    /** Dividing by zero gives all ones. */
    void quotient(Intrinsic division) {
        setRd(division.of(x(f.rs1()), x(f.rs2())).minus(x(f.rs2()).apply(Op.EQUAL, 0)));
    }

    void remainder(Intrinsic division) {
        setRd(x(f.rs1()).minus(division.of(x(f.rs1()), x(f.rs2())).apply(Op.MULTIPLY, x(f.rs2()))));
    }

    void auipc() {
        setRd(Expr.of(address() + f.imm()));
    }

    /** A load into x0 still traps, and still has its effect on a device. */
    void load(int size, boolean signed) {
        ir.load(f.rd() == 0 ? ir.temporary() : new Expr.Slot(f.rd()), x(f.rs1()).plus(f.imm()), size, signed);
    }

    void store(int size) {
        ir.store(x(f.rs1()).plus(f.imm()), size, x(f.rs2()));
    }

    void branch(Op comparison) {
        ir.onlyIf(x(f.rs1()).apply(comparison, x(f.rs2())));
        ir.jump(Stmt.Jump.Kind.BRANCH, Expr.of(address() + f.imm()), Timing.BRANCH_TAKEN);
    }

    void jal() {
        int target = address() + f.imm();
        setRd(Expr.of(address() + length));
        ir.jump(jumpKind(), Expr.of(target), Timing.JUMP + (target % 4 == 0 ? 0 : Timing.JUMP_MISALIGNED));
    }

    void jalr() {
        Expr target = x(f.rs1()).plus(f.imm()).and(~1);
        Expr kept = f.rd() == f.rs1() ? ir.let(target) : target;
        setRd(Expr.of(address() + length));
        ir.jump(jumpKind(), kept, Timing.JUMP_INDIRECT);
    }

    /** Cores take turns over one memory, and rewritten code is noticed at once, so there is nothing to order. */
    void fence() {}

    /** Setting or clearing with x0 or an immediate 0 only reads, so it is allowed on a read-only CSR. */
    void csr(CsrOperation operation) {
        Operands operands = f;
        boolean writes = operation == CsrOperation.WRITE || f.rs1() != 0 || f.imm() != 0;
        Expr.Slot register = CsrSlots.of(f.csr());
        Expr.Slot old = ir.temporary();
        if (register == null && !writes) {
            Effect read = cpu -> ((Hart) cpu).accessCsr(operands, operation, false, old);
            ir.perform(new Effect.Reading(read, cpu -> ((Hart) cpu).isMonotonic(operands.csr()), List.of(old)));
        } else if (register == null) {
            system(hart -> hart.accessCsr(operands, operation, true, old));
        } else if (writes) {
            // An instruction has either a register or an immediate, and the other is zero.
            Expr value = operation.apply(register, f.rs1() == 0 ? Expr.of(f.imm()) : x(f.rs1()));
            Expr.Slot next = ir.temporary();
            ir.set(old, register);
            ir.set(next, register.equals(CsrSlots.EPC) ? value.and(~1) : value);
            ir.performIf(CsrSlots.needsHart(register, next), cpu -> {
                Effect.Flow flow = ((Hart) cpu).accessCsr(operands, operation, true, old);
                cpu.slots[next.index()] = cpu.slots[register.index()];
                return flow;
            });
            ir.set(register, next);
        } else {
            ir.set(old, register);
            ir.performIf(
                    CsrSlots.needsHart(register, register),
                    cpu -> ((Hart) cpu).accessCsr(operands, operation, false, old));
        }
        setRd(old);
    }

    void system(Function<Hart, Effect.Flow> action) {
        ir.perform(cpu -> action.apply((Hart) cpu));
    }

    /** The manual's return-address hints: x1 and x5 are link registers. */
    private Stmt.Jump.Kind jumpKind() {
        if (f.rd() == 1 || f.rd() == 5) {
            return Stmt.Jump.Kind.CALL;
        }
        return f.rs1() == 1 || f.rs1() == 5 ? Stmt.Jump.Kind.RETURN : Stmt.Jump.Kind.BRANCH;
    }

    private static Expr x(int register) {
        return register == 0 ? Expr.of(0) : new Expr.Slot(register);
    }

    private void setRd(Expr value) {
        if (f.rd() != 0) {
            ir.set(new Expr.Slot(f.rd()), value);
        }
    }
}
