package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Names;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.debuginfo.Variable;
import hirtos.emu.core.image.Symbol;
import java.util.Optional;

/** What a name means: a local, something that DWARF describes, or else a bare symbol. */
final class Lookup {
    private final Context context;

    Lookup(Context context) {
        this.context = context;
    }

    Value value(String name) {
        int split = name.lastIndexOf("::");
        return context.frame()
                .scope()
                .flatMap(scope -> scope.variable(name))
                .map(this::valueOf)
                .or(() -> memberOfThis(name))
                .or(() -> described(context.names(), name))
                .or(() -> split < 0
                        ? Optional.empty()
                        : context.names()
                                .inFunction(name.substring(0, split), name.substring(split + 2))
                                .map(this::valueOf))
                .or(() -> context.image().symbols().named(name).map(Lookup::valueOf))
                .or(() -> switch (name) {
                    case "true", "false" -> Optional.of(Value.truth(name.equals("true")));
                    case "NULL" -> Optional.of(Value.of(CTypes.pointerTo(Type.Opaque.VOID), 0));
                    default -> Optional.empty();
                })
                .orElseThrow(() ->
                        new BadInputException("no variable, function or constant named '" + name + "' is in scope"));
    }

    private Optional<Value> memberOfThis(String name) {
        Optional<Value> self =
                context.frame().scope().flatMap(scope -> scope.variable("this")).map(this::valueOf);
        if (self.isEmpty() || !(self.get().type().plain() instanceof Type.Pointer pointer)) {
            return Optional.empty();
        }
        Location object = new Storage(context)
                .read(self.get())
                .<Location>map(address -> new Location.InMemory(address.intValue()))
                .orElse(Location.NOWHERE);
        return Operators.find(Value.at(pointer.target(), object), name);
    }

    /** For {@code ::name}, which no local hides. */
    Value global(String name) {
        return described(context.names(), name).orElseGet(() -> value(name));
    }

    Value inFile(String file, String name) {
        Names names = context.image()
                .debugInfo()
                .namesIn(file)
                .orElseThrow(() -> new BadInputException("the image describes no source file '" + file + "'"));
        return described(names, name)
                .orElseThrow(() -> new BadInputException(file + " has nothing named '" + name + "'"));
    }

    Type type(String keyword, String name) {
        return findType(keyword, name)
                .orElseThrow(() -> new BadInputException("no type named '" + (keyword + " " + name).strip() + "'"));
    }

    /** A variable hides a type. */
    boolean isType(String name) {
        return context.frame().scope().flatMap(scope -> scope.variable(name)).isEmpty()
                && context.image().symbols().named(name).isEmpty()
                && findType("", name).isPresent();
    }

    private Optional<Type> findType(String keyword, String name) {
        return context.names()
                .type(keyword, name)
                .or(() -> keyword.isEmpty() ? CTypes.standard(name) : Optional.empty());
    }

    private Optional<Value> described(Names names, String name) {
        return names.variable(name)
                .map(this::valueOf)
                .or(() -> names.constant(name).map(constant -> Value.of(constant.type(), constant.value())));
    }

    private Value valueOf(Variable variable) {
        return Value.at(variable.type(), variable.locate(context.frame().state()));
    }

    /** Data has no sign, and only its size says what it is. */
    private static Value valueOf(Symbol symbol) {
        Location place = new Location.InMemory(symbol.address());
        return switch (symbol.kind()) {
            case ABSOLUTE -> Value.of(CTypes.UNSIGNED, symbol.address());
            case CODE -> Value.at(CTypes.CODE, place);
            case DATA ->
                Value.at(
                        switch (symbol.size()) {
                            case 0 -> CTypes.UNSIGNED;
                            case 1, 2, 4, 8 -> CTypes.integer(symbol.size(), false);
                            default -> new Type.Array(CTypes.integer(1, false), symbol.size());
                        },
                        place);
        };
    }
}
