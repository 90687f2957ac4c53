package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Value;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.unwind.Frame;
import java.util.Optional;

/** Finds what a function has returned, where the calling convention leaves no doubt. */
final class Results {
    private static final int MOST_BYTES = 16;
    private static final int DEEPEST = 16;
    private static final int MIXED = -1;

    private Results() {}

    static Optional<Value> of(Frame callee, Image image, DebugView view) {
        Type type = callee.scope().map(Scope::returnType).orElse(Type.Opaque.VOID);
        boolean aggregate = type.plain() instanceof Type.Composite;
        String symbol = image.symbols()
                .functionAt(callee.state().address())
                .map(Symbol::name)
                .orElse("");
        // A copy that the compiler has reshaped may return nothing, and even a small class of C++ may go by memory.
        if (type.size() == 0
                || type.size() > MOST_BYTES
                || symbol.contains(".isra")
                || (aggregate && symbol.startsWith("_Z"))) {
            return Optional.empty();
        }
        int floats = image.hasHardFloatCalls() ? floatsIn(type) : 0;
        return view.resultRegister(type.size(), aggregate, floats).stream()
                .mapToObj(number -> Value.at(type, new Location.InRegister(number)))
                .findFirst();
    }

    /** How many floating-point numbers of one size it consists of, or 0 if it holds anything else. */
    static int floatsIn(Type type) {
        int size = floatSize(type, DEEPEST);
        return size > 0 ? type.size() / size : 0;
    }

    /** Zero for an empty structure. Damaged debug information may have one hold itself, so the depth is limited. */
    private static int floatSize(Type type, int depth) {
        Type plain = type.plain();
        if (depth > 0 && plain instanceof Type.Array array) {
            return floatSize(array.element(), depth - 1);
        } else if (depth > 0 && plain instanceof Type.Composite composite) {
            int common = 0;
            for (Type.Member member : composite.members().get()) {
                int size = floatSize(member.type(), depth - 1);
                if (size == MIXED || (size != 0 && common != 0 && size != common)) {
                    return MIXED;
                }
                common = Math.max(common, size);
            }
            return common;
        }
        return plain instanceof Type.Scalar scalar && scalar.encoding() == Type.Encoding.FLOAT ? scalar.size() : MIXED;
    }
}
