package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * The Java objects that a region calls. Each is a static final field of its class, so HotSpot knows the very object,
 * and can inline its method with the values that a lambda captured as constants.
 */
final class Constants {
    private static final String HANDLES = Type.getInternalName(MethodHandles.class);
    private static final String LOOKUP = Type.getDescriptor(MethodHandles.Lookup.class);

    private final String owner;
    private final List<Object> objects = new ArrayList<>();
    private final List<Type> types = new ArrayList<>();

    Constants(String owner) {
        this.owner = owner;
    }

    /** Pushes an object, and gives the internal name of its type. */
    <T> String push(MethodVisitor out, Class<T> type, T object) {
        if (!objects.contains(object)) {
            objects.add(object);
            types.add(Type.getType(type));
        }
        out.visitFieldInsn(GETSTATIC, owner, "constant" + objects.indexOf(object), Type.getDescriptor(type));
        return Type.getInternalName(type);
    }

    /** Writes the fields and their initialiser, and gives the class data that it reads. */
    List<Object> declare(ClassWriter writer) {
        MethodVisitor out = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
        for (int i = 0; i < objects.size(); i++) {
            String descriptor = types.get(i).getDescriptor();
            writer.visitField(ACC_STATIC | ACC_FINAL, "constant" + i, descriptor, null, null);
            out.visitMethodInsn(INVOKESTATIC, HANDLES, "lookup", "()" + LOOKUP, false);
            out.visitLdcInsn("_");
            out.visitLdcInsn(types.get(i));
            out.visitLdcInsn(i);
            String signature = "(" + LOOKUP + "Ljava/lang/String;Ljava/lang/Class;I)Ljava/lang/Object;";
            out.visitMethodInsn(INVOKESTATIC, HANDLES, "classDataAt", signature, false);
            out.visitFieldInsn(PUTSTATIC, owner, "constant" + i, descriptor);
        }
        out.visitInsn(RETURN);
        out.visitMaxs(0, 0);
        return List.copyOf(objects);
    }
}
