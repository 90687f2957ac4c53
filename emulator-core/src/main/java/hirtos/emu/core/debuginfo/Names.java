package hirtos.emu.core.debuginfo;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Looks up what is named outside any function. Units are read in turn, until one has the name. */
public final class Names {
    /** An enumeration's constant. */
    public record Constant(Type type, long value) {}

    private final List<Unit> near;
    private final List<Unit> far;

    Names(List<Unit> near, List<Unit> far) {
        this.near = near;
        this.far = far;
    }

    /** A variable or function: a near file's, or else an external one, or else any file's static, or else a declaration. */
    public Optional<Variable> variable(String name) {
        Predicate<Entry> named = entry -> isObject(entry) && entry.isCalled(name);
        return first(near, named.and(Names::isDefinition))
                .or(() -> first(
                        far,
                        named.and(Names::isDefinition)
                                .and(entry -> entry.holder(At.EXTERNAL).has(At.EXTERNAL))))
                .or(() -> first(far, named.and(Names::isDefinition)))
                .or(() -> all().filter(named).findFirst())
                .map(entry -> new Variable(entry, null));
    }

    /** A static variable of a function. */
    public Optional<Variable> inFunction(String function, String name) {
        return all().filter(entry -> entry.tag == Tag.SUBPROGRAM && entry.isCalled(function))
                .flatMap(Entry::descendants)
                .filter(entry -> entry.tag == Tag.VARIABLE
                        && entry.has(At.LOCATION)
                        && entry.name().equals(name))
                .findFirst()
                .map(entry -> new Variable(entry, null));
    }

    public Optional<Constant> constant(String name) {
        return all().flatMap(entry -> Stream.concat(Stream.of(entry), entry.children.stream()))
                .filter(entry -> entry.tag == Tag.ENUMERATION)
                .flatMap(type -> type.children.stream()
                        .filter(entry -> entry.name().equals(name)
                                || Scope.isMeantBy(type.qualifiedName() + "::" + entry.name(), name))
                        .map(entry -> new Constant(Types.of(Optional.of(type)), entry.number(At.CONST_VALUE, 0))))
                .findFirst();
    }

    /** {@code keyword} is {@code struct}, {@code union} or {@code enum}, or is empty for a typedef or a class. */
    public Optional<Type> type(String keyword, String name) {
        Set<Integer> tags = switch (keyword) {
            case "struct" -> Set.of(Tag.STRUCTURE, Tag.CLASS);
            case "union" -> Set.of(Tag.UNION);
            case "enum" -> Set.of(Tag.ENUMERATION);
            default -> Set.of(Tag.TYPEDEF, Tag.CLASS);
        };
        return definition(tags, name).map(entry -> Types.of(Optional.of(entry)));
    }

    Optional<Entry> definition(Set<Integer> tags, String name) {
        return all().filter(entry -> tags.contains(entry.tag) && !entry.has(At.DECLARATION) && entry.isCalled(name))
                .findFirst();
    }

    private static boolean isObject(Entry entry) {
        return entry.tag == Tag.VARIABLE || (entry.tag == Tag.SUBPROGRAM && entry.unit.info.isKept(entry));
    }

    private static boolean isDefinition(Entry entry) {
        return entry.tag == Tag.SUBPROGRAM || entry.has(At.LOCATION) || entry.has(At.CONST_VALUE);
    }

    private Stream<Entry> all() {
        return entries(Stream.concat(near.stream(), far.stream()).distinct().toList());
    }

    private static Optional<Entry> first(List<Unit> units, Predicate<Entry> wanted) {
        return entries(units).filter(wanted).findFirst();
    }

    private static Stream<Entry> entries(List<Unit> units) {
        return units.stream().flatMap(unit -> DebugInfo.topLevel(unit.tree()));
    }
}
