package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Opcode.MOV;
import static hirtos.emu.core.x86.Opcode.WIDE;
import static hirtos.emu.core.x86.Register.R8;
import static hirtos.emu.core.x86.Register.RAX;
import static hirtos.emu.core.x86.Register.RBX;
import static hirtos.emu.core.x86.Register.RCX;
import static hirtos.emu.core.x86.Register.RDI;
import static hirtos.emu.core.x86.Register.RDX;
import static hirtos.emu.core.x86.Register.RSI;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/**
 * The way from Java to machine code. Java 17 has none but JNI, so this writes a library of three tiny functions to a
 * temporary file, loads it and deletes it. If any of that fails, the host is taken not to run our machine code.
 */
public final class Gate {
    private static final int SYS_MPROTECT = 10;
    private static final int READ_WRITE_EXECUTE = 7;

    /** In ECX of CPUID's leaf 1: FMA, the system's support for the registers of AVX, and AVX. */
    private static final int BASIC_FEATURES = (1 << 12) | (1 << 27) | (1 << 28);

    /** In EBX of leaf 7: BMI1, AVX2 and BMI2. Every processor that has these has LZCNT. */
    private static final int LATER_FEATURES = (1 << 3) | (1 << 5) | (1 << 8);

    private static final boolean OPEN = System.getProperty("os.name", "").equals("Linux")
            && System.getProperty("os.arch", "").equals("amd64")
            && load()
            && (identify(1) & BASIC_FEATURES) == BASIC_FEATURES
            && ((identify(7) >> 32) & LATER_FEATURES) == LATER_FEATURES;

    private Gate() {}

    /** Whether this is Linux on a processor of level x86-64-v3, and the library has loaded. */
    public static boolean isOpen() {
        return OPEN;
    }

    /** Jumps to {@code function}, which gets its two arguments in RCX and R8 and keeps the System V conventions. */
    static native void call(long function, long first, long second);

    /** Makes whole pages executable as well as writable. Gives zero if the system lets it. */
    static native int unprotect(long address, long length);

    /** What CPUID gives for a leaf: EBX, above ECX. */
    private static native long identify(int leaf);

    private static boolean load() {
        File file = new File(System.getProperty("java.io.tmpdir"), "hirtos-emu-" + System.nanoTime() + ".so");
        try {
            if (!file.createNewFile()) {
                return false;
            }
            try (OutputStream out = new FileOutputStream(file)) {
                out.write(library());
                System.load(file.getAbsolutePath());
            } finally {
                file.delete();
            }
            return true;
        } catch (IOException | UnsatisfiedLinkError | IllegalCallerException e) {
            return false;
        }
    }

    /** JNI has the first two argument registers, so ours start in RDX. */
    private static byte[] library() {
        String prefix = "Java_" + Gate.class.getName().replace('.', '_') + "_";
        Map<String, Integer> functions = new HashMap<>();
        Assembler out = new Assembler(SharedObject.CODE);

        functions.put(prefix + "call", out.position());
        out.op(Opcode.JMP, RDX);

        functions.put(prefix + "unprotect", out.position());
        out.op(WIDE + MOV, RDI, RDX);
        out.op(WIDE + MOV, RSI, RCX);
        out.move(RDX, READ_WRITE_EXECUTE);
        out.move(RAX, SYS_MPROTECT);
        out.op(Opcode.SYSCALL);
        out.op(Opcode.RET);

        functions.put(prefix + "identify", out.position());
        out.op(WIDE + MOV, R8, RBX);
        out.move(RAX, RDX);
        out.move(RCX, 0);
        out.op(Opcode.CPUID);
        out.shift(WIDE + Opcode.SHL, RBX, 32);
        out.op(WIDE + Opcode.LEA, RAX, RBX.at(RCX, 0));
        out.op(WIDE + MOV, RBX, R8);
        out.op(Opcode.RET);
        return SharedObject.of(out.finish(), functions);
    }
}
