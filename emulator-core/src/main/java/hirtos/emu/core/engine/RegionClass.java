package hirtos.emu.core.engine;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V17;

import hirtos.emu.core.Hex;
import java.lang.invoke.MethodHandles;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Makes a {@link Plan} into a hidden class, which the JVM unloads once the region is dropped. */
final class RegionClass {
    private static final String SITE = "L" + Bytecode.SITE_TYPE + ";";

    private RegionClass() {}

    static Region define(CodeCache code, Plan plan) {
        String name = Bytecode.REGION_TYPE + "_" + Hex.word(plan.outline().roots.get(0).pc);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V17, ACC_FINAL, name, null, Bytecode.REGION_TYPE, null);

        MethodVisitor run = writer.visitMethod(0, "run", Bytecode.RUN, null, null);
        Constants constants = new Constants(name);
        RegionEmitter emitter = new RegionEmitter(plan, name, run, constants, code.ram.hostOrigin());
        emitter.emit();
        run.visitMaxs(0, 0);
        constructor(writer, name, emitter.callees.size());

        List<Object> classData = constants.declare(writer);

        Region.Parts parts =
                new Region.Parts(code, plan.outline(), plan.outline().range, emitter.exits.toArray(new Region.Exit[0]));
        try {
            return (Region) MethodHandles.lookup()
                    .defineHiddenClassWithClassData(writer.toByteArray(), classData, true)
                    .lookupClass()
                    .getDeclaredConstructor(Region.Parts.class, Site[].class)
                    .newInstance(parts, emitter.callees.toArray(new Site[0]));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot load " + name, e);
        }
    }

    private static void constructor(ClassWriter writer, String name, int callees) {
        String parts = Type.getDescriptor(Region.Parts.class);
        MethodVisitor out = writer.visitMethod(0, "<init>", "(" + parts + "[" + SITE + ")V", null, null);
        out.visitVarInsn(ALOAD, 0);
        out.visitVarInsn(ALOAD, 1);
        out.visitMethodInsn(INVOKESPECIAL, Bytecode.REGION_TYPE, "<init>", "(" + parts + ")V", false);
        for (int i = 0; i < callees; i++) {
            writer.visitField(ACC_PRIVATE | ACC_FINAL, "callee" + i, SITE, null, null);
            out.visitVarInsn(ALOAD, 0);
            out.visitVarInsn(ALOAD, 2);
            out.visitIntInsn(SIPUSH, i);
            out.visitInsn(AALOAD);
            out.visitFieldInsn(PUTFIELD, name, "callee" + i, SITE);
        }
        out.visitInsn(RETURN);
        out.visitMaxs(0, 0);
    }
}
