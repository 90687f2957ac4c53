package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One function, real or inlined, as it is at one address. */
public final class Scope {
    /** The function's entry, and then the blocks in it that hold the address, outermost first. */
    private final List<Entry> blocks = new ArrayList<>();

    private final Entry real;

    private Scope(Entry function, Entry real) {
        this.real = real;
        blocks.add(function);
    }

    /** Innermost first. */
    static List<Scope> nest(Entry function, int address) {
        List<Scope> scopes = new ArrayList<>(List.of(new Scope(function, function)));
        for (Optional<Entry> inner = inside(function, address);
                inner.isPresent();
                inner = inside(inner.get(), address)) {
            if (inner.get().tag == Tag.INLINED) {
                scopes.add(0, new Scope(inner.get(), function));
            } else {
                scopes.get(0).blocks.add(inner.get());
            }
        }
        return scopes;
    }

    private static Optional<Entry> inside(Entry parent, int address) {
        return parent.children.stream()
                .filter(child -> child.tag == Tag.BLOCK || child.tag == Tag.INLINED)
                .filter(child -> child.covers(address)
                        || (child.ranges().isEmpty() && inside(child, address).isPresent()))
                .findFirst();
    }

    /** With its namespaces and classes, in C++. */
    public String name() {
        return function().qualifiedName();
    }

    /** Whether {@code typed} is the end of a qualified name, with or without the arguments of its templates. */
    public static boolean isMeantBy(String name, String typed) {
        String tail = "::" + typed.replace(" ", "");
        String whole = "::" + name.replace(" ", "");
        while (!whole.endsWith(tail)) {
            String shorter = whole.replaceAll("<[^<>]*>", "");
            if (shorter.equals(whole)) {
                return false;
            }
            whole = shorter;
        }
        return true;
    }

    public boolean isInlined() {
        return function().tag == Tag.INLINED;
    }

    /** The line of the call that was inlined. */
    public Optional<SourceLine> callLine() {
        return function()
                .unit
                .line(function().number(At.CALL_FILE, -1), function().number(At.CALL_LINE, 0));
    }

    public int entryPoint() {
        return function().entryPoint().orElse(0);
    }

    public List<Range> code() {
        return function().ranges();
    }

    public Type returnType() {
        return Types.of(function().type());
    }

    public List<Variable> arguments() {
        return variables(function(), Tag.PARAMETER).toList();
    }

    /** Those of the innermost block come first, and hide later ones of the same name. */
    public List<Variable> locals() {
        List<Variable> locals = new ArrayList<>();
        for (Entry block : blocks) {
            locals.addAll(0, variables(block, Tag.VARIABLE).toList());
        }
        return locals;
    }

    public Optional<Variable> variable(String name) {
        return Stream.concat(locals().stream(), arguments().stream())
                .filter(variable -> variable.name().equals(name))
                .findFirst();
    }

    /** The calls that the real function makes, as far as the compiler described them. */
    public List<CallSite> calls() {
        return real.descendants()
                .filter(entry -> entry.tag == Tag.CALL_SITE || entry.tag == Tag.GNU_CALL_SITE)
                .map(entry -> new CallSite(entry, real))
                .toList();
    }

    /** A copy of a function lists only what it has something to add to, in any order. Its original has the rest. */
    private Stream<Variable> variables(Entry block, int tag) {
        List<Entry> own = new ArrayList<>(block.children(tag));
        List<Entry> all = new ArrayList<>();
        for (Entry original : block.reference(At.ABSTRACT_ORIGIN)
                .map(origin -> origin.children(tag))
                .orElse(List.of())) {
            Entry copy = own.stream()
                    .filter(entry -> entry.origin().equals(Optional.of(original)))
                    .findFirst()
                    .orElse(original);
            own.remove(copy);
            all.add(copy);
        }
        all.addAll(own);
        return all.stream()
                .filter(entry -> !entry.has(At.DECLARATION) && !entry.name().isEmpty())
                .map(entry -> new Variable(entry, real));
    }

    private Entry function() {
        return blocks.get(0);
    }
}
