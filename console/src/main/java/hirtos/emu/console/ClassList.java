package hirtos.emu.console;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Lists our classes and lambdas for the launcher's archive, as {@code -XX:DumpLoadedClassList} would if a run used them
 * all. No sample does, and each lambda that the archive lacks costs a millisecond or more.
 */
public final class ClassList extends ClassVisitor {
    private static final String FORM = "@lambda-form-invoker [LF_RESOLVE] java.lang.invoke.";

    private static final Pattern RUN = Pattern.compile("(.)\\1{2,}");

    /** The kinds of method handle, from {@link Opcodes#H_INVOKEVIRTUAL} on. */
    private static final List<String> KINDS =
            List.of("invokeVirtual", "invokeStatic", "invokeSpecial", "newInvokeSpecial", "invokeInterface");

    private final Set<String> lines = new LinkedHashSet<>();
    private String current = "";

    private ClassList() {
        super(Opcodes.ASM9);
    }

    /** The arguments are the jar, and the file to write. */
    public static void main(String[] arguments) throws IOException {
        ClassList list = new ClassList();
        try (ZipFile jar = new ZipFile(arguments[0])) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().startsWith("hirtos/") && entry.getName().endsWith(".class")) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        new ClassReader(in).accept(list, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
                    }
                }
            }
        }
        Files.write(Path.of(arguments[1]), list.lines);
    }

    @Override
    public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
        current = name;
        lines.add(name);
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] exceptions) {
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitInvokeDynamicInsn(String method, String factory, Handle bootstrap, Object... arguments) {
                if (bootstrap.getName().equals("metafactory")) {
                    lambda(method, factory, arguments[0], (Handle) arguments[1], arguments[2]);
                }
            }
        };
    }

    /** Linking it takes the forms of handles to its body and to its constructor, and of a call to the latter. */
    private void lambda(String method, String factory, Object declared, Handle body, Object instantiated) {
        String kind = KINDS.get(body.getTag() - Opcodes.H_INVOKEVIRTUAL);
        List<Object> words = new ArrayList<>(List.of("@lambda-proxy", current, method, factory, declared));
        words.addAll(List.of("REF_" + kind, body.getOwner(), body.getName(), body.getDesc(), instantiated));
        lines.add(String.join(" ", words.stream().map(Object::toString).toList()));

        String captured = shape(Type.getArgumentTypes(factory));
        form("DirectMethodHandle$Holder newInvokeSpecial", "L" + captured + "_L");
        form("Invokers$Holder linkToTargetMethod", captured + "L_L");
        String call = shape(Type.getArgumentTypes(body.getDesc())) + "_" + shape(Type.getReturnType(body.getDesc()));
        if (body.getTag() == Opcodes.H_INVOKESTATIC) {
            form("DirectMethodHandle$Holder invokeStatic", "L" + call);
        } else if (body.getTag() != Opcodes.H_NEWINVOKESPECIAL) {
            form("DirectMethodHandle$Holder invokeSpecial", "LL" + call);
            form("DirectMethodHandle$Holder " + kind, "LL" + call);
        }
    }

    /** The JDK writes a run of three letters or more with a count, and refuses one form in two spellings. */
    private void form(String name, String signature) {
        String shortened = RUN.matcher(signature)
                .replaceAll(run -> run.group(1) + run.group().length());
        lines.add(FORM + name + " " + shortened);
    }

    private static String shape(Type... types) {
        StringBuilder letters = new StringBuilder();
        for (Type type : types) {
            letters.append(
                    switch (type.getSort()) {
                        case Type.OBJECT, Type.ARRAY -> "L";
                        case Type.VOID, Type.LONG, Type.FLOAT, Type.DOUBLE -> type.getDescriptor();
                        default -> "I";
                    });
        }
        return letters.toString();
    }
}
