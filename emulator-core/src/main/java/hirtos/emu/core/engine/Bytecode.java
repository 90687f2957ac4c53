package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INTEGER;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LONG;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SIPUSH;

import hirtos.emu.core.memory.HostMemory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The method being written, and the layout of its locals. Every local is given its type in the prologue and the stack
 * is empty at every label, so all stack-map frames are the same and none has to be computed.
 */
final class Bytecode {
    static final int THIS = 0;
    static final int WORKSPACE = 1;
    static final int ENTRY = 2;
    static final int FUEL = 3;
    static final int DEPTH = 5;
    static final int SLOTS = 6;
    static final int TABLE = 7;
    static final int POINTERS = 9;
    static final int POINTER_COUNT = 3;
    static final int SCRATCH = POINTERS + 2 * POINTER_COUNT;

    static final String WORKSPACE_TYPE = Type.getInternalName(Workspace.class);
    static final String SITE_TYPE = Type.getInternalName(Site.class);
    static final String REGION_TYPE = Type.getInternalName(Region.class);
    static final String RUN = "(L" + WORKSPACE_TYPE + ";IJI)J";

    private static final String UNSAFE_TYPE = "jdk/internal/misc/Unsafe";

    final MethodVisitor out;
    private final Object[] frame;
    private final int lastLocal;
    private boolean framed;
    private int lastFrameOffset = -1;

    /** {@code ints} is how many int locals there are from {@link #SCRATCH} on. */
    Bytecode(MethodVisitor out, String owner, int ints) {
        this.out = out;
        List<Object> types = new ArrayList<>(List.of(owner, WORKSPACE_TYPE, INTEGER, LONG, INTEGER, "[I", LONG));
        types.addAll(Collections.nCopies(POINTER_COUNT, LONG));
        types.addAll(Collections.nCopies(ints, INTEGER));
        lastLocal = SCRATCH + ints - 1;
        frame = types.toArray();
    }

    /** Gives the locals beyond the arguments their first values. */
    void initialiseLocals(boolean usesBulk) {
        if (usesBulk) {
            // Once the array is known not to be null, HotSpot treats our accesses to it as ordinary ones.
            field(GETFIELD, "slots", "[I");
            op(DUP);
            op(ARRAYLENGTH);
            op(POP);
        } else {
            op(Opcodes.ACONST_NULL);
        }
        out.visitVarInsn(ASTORE, SLOTS);
        field(GETFIELD, "table", "J");
        out.visitVarInsn(LSTORE, TABLE);
        for (int local = POINTERS; local < SCRATCH; local += 2) {
            op(Opcodes.LCONST_0);
            out.visitVarInsn(LSTORE, local);
        }
        for (int local = SCRATCH; local <= lastLocal; local++) {
            op(ICONST_0);
            out.visitVarInsn(ISTORE, local);
        }
    }

    void place(Label label) {
        out.visitLabel(label);
        if (label.getOffset() == lastFrameOffset) {
            return;
        }
        lastFrameOffset = label.getOffset();
        if (framed) {
            out.visitFrame(F_SAME, 0, null, 0, null);
        } else {
            out.visitFrame(F_FULL, frame.length, frame, 0, new Object[0]);
            framed = true;
        }
    }

    void op(int opcode) {
        out.visitInsn(opcode);
    }

    void push(int value) {
        if (value >= -1 && value <= 5) {
            op(ICONST_0 + value);
        } else if (value == (short) value) {
            out.visitIntInsn(value == (byte) value ? BIPUSH : SIPUSH, value);
        } else {
            out.visitLdcInsn(value);
        }
    }

    void pushLong(long value) {
        out.visitLdcInsn(value);
    }

    void field(int opcode, String name, String type) {
        if (opcode == GETFIELD) {
            out.visitVarInsn(ALOAD, WORKSPACE);
        }
        out.visitFieldInsn(opcode, WORKSPACE_TYPE, name, type);
    }

    /** Begins a memory access, which continues with an object or null, a long offset and any value. */
    void beginUnsafe() {
        out.visitFieldInsn(GETSTATIC, Type.getInternalName(HostMemory.class), "UNSAFE", "L" + UNSAFE_TYPE + ";");
    }

    void finishRead(int size, boolean signed) {
        String name = size == 4 ? "getInt" : size == 1 ? "getByte" : signed ? "getShort" : "getChar";
        out.visitMethodInsn(INVOKEVIRTUAL, UNSAFE_TYPE, name, "(Ljava/lang/Object;J)" + name.charAt(3), false);
        if (size == 1 && !signed) {
            push(0xFF);
            op(IAND);
        }
    }

    void finishWrite(int size) {
        String name = size == 4 ? "putInt" : size == 1 ? "putByte" : "putShort";
        if (size != 4) {
            op(size == 1 ? I2B : I2S);
        }
        out.visitMethodInsn(INVOKEVIRTUAL, UNSAFE_TYPE, name, "(Ljava/lang/Object;J" + name.charAt(3) + ")V", false);
    }
}
