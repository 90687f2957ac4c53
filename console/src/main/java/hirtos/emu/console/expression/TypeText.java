package hirtos.emu.console.expression;

import hirtos.emu.core.debuginfo.Type;
import java.util.stream.Collectors;

/** Spells a type as a cast would. */
public final class TypeText {
    private TypeText() {}

    public static String of(Type type) {
        return declare(type, "");
    }

    private static String declare(Type type, String inner) {
        if (type instanceof Type.Pointer pointer) {
            String declarator = (pointer.reference() ? "&" : "*") + inner;
            boolean binds = pointer.target() instanceof Type.Array || pointer.target() instanceof Type.Signature;
            return declare(pointer.target(), binds ? "(" + declarator + ")" : declarator);
        } else if (type instanceof Type.Array array) {
            return declare(array.element(), inner + "[" + (array.count() < 0 ? "" : array.count()) + "]");
        } else if (type instanceof Type.Signature function) {
            String parameters = function.parameters().stream().map(TypeText::of).collect(Collectors.joining(", "));
            String list = parameters.isEmpty()
                    ? (function.variadic() ? "" : "void")
                    : parameters + (function.variadic() ? ", ..." : "");
            return declare(function.result(), inner + "(" + list + ")");
        } else if (type instanceof Type.Alias alias && alias.qualifier()) {
            if (alias.target() instanceof Type.Pointer) {
                return declare(alias.target(), " " + alias.name() + (inner.isEmpty() ? "" : " " + inner));
            }
            String rest = declare(alias.target(), inner);
            return rest.startsWith(alias.name() + " ") ? rest : alias.name() + " " + rest;
        }
        return inner.isEmpty() ? name(type) : name(type) + " " + inner;
    }

    private static String name(Type type) {
        if (type instanceof Type.Composite composite) {
            return composite.keyword() + " " + (composite.name().isEmpty() ? "{...}" : composite.name());
        } else if (type instanceof Type.Enumeration enumeration) {
            return "enum " + (enumeration.name().isEmpty() ? "{...}" : enumeration.name());
        } else if (type instanceof Type.Scalar scalar) {
            // GCC writes "long unsigned int".
            return scalar.name()
                    .replaceFirst("^(short|long|long long)( unsigned)? int$", "$2 $1")
                    .strip();
        }
        return type instanceof Type.Alias alias ? alias.name() : ((Type.Opaque) type).name();
    }
}
