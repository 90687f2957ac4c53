package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LLOAD;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.AccessTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/** Writes the bytecode for loads and stores: a look-up in the {@link AccessTable}, then host memory itself. */
final class MemoryEmitter {
    private final Bytecode code;
    private final ValueEmitter values;

    private final long origin;

    /** The latest shared look-ups, whose host addresses are in the locals from {@link Bytecode#POINTERS} on. */
    private final List<AccessChecks.Check> pointers =
            new ArrayList<>(Collections.nCopies(Bytecode.POINTER_COUNT, null));

    private int nextPointer;

    MemoryEmitter(Bytecode code, ValueEmitter values, long origin) {
        this.code = code;
        this.values = values;

        this.origin = origin;
    }

    /** Makes the access, and leaves what a load read on the stack. {@code refused} is where a failed look-up goes. */
    void emit(Stmt.MemoryAccess access, AccessChecks.Cover cover, Supplier<Label> refused) {
        AccessChecks.Check check = cover.check();
        Expr lowest = access.address().plus(check.low);
        if (cover.isFirst()) {
            lowest = values.inLocal(lowest);
            lookUp(check, lowest, refused.get());
        }
        if (cover.isFirst() && check.shared && !(lowest instanceof Expr.Const)) {
            pushHostAddress(lowest);
            pointers.set(nextPointer, check);
            code.out.visitVarInsn(Opcodes.LSTORE, Bytecode.POINTERS + 2 * nextPointer);
            nextPointer = (nextPointer + 1) % Bytecode.POINTER_COUNT;
        }
        code.beginUnsafe();
        code.op(ACONST_NULL);
        if (pointers.contains(check)) {
            code.out.visitVarInsn(LLOAD, Bytecode.POINTERS + 2 * pointers.indexOf(check));
            add(cover.distance() - check.low);
        } else {
            pushHostAddress(cover.isFirst() && check.low == 0 ? lowest : access.address());
        }
        if (access instanceof Stmt.Load load) {
            code.finishRead(load.size(), load.signed());
        } else {
            values.push(((Stmt.Store) access).value());
            code.finishWrite(access.size());
        }
    }

    private void pushHostAddress(Expr address) {
        if (address instanceof Expr.Const constant) {
            code.pushLong(origin + Integer.toUnsignedLong(constant.value()));
            return;
        }
        values.pushLong(address, true);
        add(origin);
    }

    private void add(long constant) {
        if (constant != 0) {
            code.pushLong(constant);
            code.op(LADD);
        }
    }

    private void lookUp(AccessChecks.Check check, Expr lowest, Label refused) {
        code.beginUnsafe();
        code.op(ACONST_NULL);
        code.out.visitVarInsn(LLOAD, Bytecode.TABLE);
        values.push(lowest.shiftRight(AccessTable.GRANULE_BITS));
        code.op(I2L);
        code.op(LADD);
        add(check.writes ? AccessTable.WRITE_ENTRIES : 0);
        code.finishRead(1, false);
        values.push(lowest.and(AccessTable.GRANULE - 1).plus(check.high - check.low));
        code.out.visitJumpInsn(IF_ICMPLT, refused);
    }
}
