package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Value;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.unwind.Frame;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds what a function has returned, where the calling convention leaves no doubt. */
final class Results {
    private static final int MOST_BYTES = 16;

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
        List<Type> leaves = leaves(type).toList();
        boolean floats = image.hasHardFloatCalls()
                && leaves.stream()
                        .allMatch(leaf -> leaf instanceof Type.Scalar scalar
                                && scalar.encoding() == Type.Encoding.FLOAT
                                && leaf.size() == leaves.get(0).size());
        int count = floats && !leaves.isEmpty() ? type.size() / leaves.get(0).size() : 0;
        return view.resultRegister(type.size(), aggregate, count).stream()
                .mapToObj(number -> Value.at(type, new Location.InRegister(number)))
                .findFirst();
    }

    private static Stream<Type> leaves(Type type) {
        return leaves(type, MOST_BYTES);
    }

    /** Damaged debug information may have a structure hold itself, so the depth is limited. */
    private static Stream<Type> leaves(Type type, int depth) {
        if (depth > 0 && type.plain() instanceof Type.Composite composite) {
            return composite.members().get().stream().flatMap(member -> leaves(member.type(), depth - 1));
        }
        return depth > 0 && type.plain() instanceof Type.Array array
                ? leaves(array.element(), depth - 1)
                : Stream.of(type.plain());
    }
}
