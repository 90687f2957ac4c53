package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LLOAD;

import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.AccessTable;
import java.util.function.Supplier;
import org.objectweb.asm.Label;

/** Writes the bytecode for loads and stores: a look-up in the {@link AccessTable}, then host memory itself. */
final class MemoryEmitter {
    private final Bytecode code;
    private final ValueEmitter values;
    private final AccessChecks checks;
    private final long origin;

    MemoryEmitter(Bytecode code, ValueEmitter values, AccessChecks checks, long origin) {
        this.code = code;
        this.values = values;
        this.checks = checks;
        this.origin = origin;
    }

    /** {@code refused} gives where to go when the table does not clear the access. */
    void emit(Stmt.MemoryAccess access, Supplier<Label> refused) {
        AccessChecks.Check check = checks.before(access);
        if (check != null) {
            values.push(access.address().plus(check.low));
            code.out.visitVarInsn(ISTORE, Bytecode.SCRATCH);
            lookUp(check, refused.get());
        }
        code.beginUnsafe();
        code.op(ACONST_NULL);
        if (check != null && check.low == 0) {
            code.out.visitVarInsn(ILOAD, Bytecode.SCRATCH);
        } else {
            values.push(access.address());
        }
        code.op(I2L);
        code.pushLong(0xFFFF_FFFFL);
        code.op(LAND);
        code.pushLong(origin);
        code.op(LADD);
        if (access instanceof Stmt.Load load) {
            code.finishRead(load.size(), load.signed());
            values.assign(load.slot());
        } else {
            values.push(((Stmt.Store) access).value());
            code.finishWrite(access.size());
        }
    }

    private void lookUp(AccessChecks.Check check, Label refused) {
        code.beginUnsafe();
        code.op(ACONST_NULL);
        code.out.visitVarInsn(LLOAD, Bytecode.TABLE);
        code.out.visitVarInsn(ILOAD, Bytecode.SCRATCH);
        code.push(AccessTable.GRANULE_BITS);
        code.op(IUSHR);
        code.op(I2L);
        code.op(LADD);
        if (check.writes) {
            code.pushLong(AccessTable.WRITE_ENTRIES);
            code.op(LADD);
        }
        code.finishRead(1, false);
        code.out.visitVarInsn(ILOAD, Bytecode.SCRATCH);
        code.push(AccessTable.GRANULE - 1);
        code.op(IAND);
        code.op(ISUB);
        code.push(check.high - check.low);
        code.out.visitJumpInsn(IF_ICMPLT, refused);
    }
}
