package hirtos.emu.core.debuginfo;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A variable, an argument, or a function as an expression names it. */
public final class Variable {
    private final Entry entry;
    private final @Nullable Entry function;

    /** {@code function} is the real one whose frame holds it, if any. */
    Variable(Entry entry, @Nullable Entry function) {
        this.entry = entry;
        this.function = function;
    }

    public String name() {
        return entry.name();
    }

    public Type type() {
        return Types.of(entry.tag == Tag.SUBPROGRAM ? Optional.of(entry) : entry.type());
    }

    public Location locate(FrameState frame) {
        if (entry.tag == Tag.SUBPROGRAM || entry.has(At.DECLARATION)) {
            return entry.entryPoint()
                    .or(entry::linkedAddress)
                    .<Location>map(Location.InMemory::new)
                    .orElse(Location.NOWHERE);
        }
        Entry constant = entry.holder(At.CONST_VALUE);
        if (!entry.has(At.LOCATION) && constant.has(At.CONST_VALUE)) {
            return Reading.or(Location.NOWHERE, () -> constant(constant));
        }
        Location found = locate(entry.holder(At.LOCATION), function, frame);
        boolean discarded =
                found.equals(new Location.InMemory(0)) && !entry.linkedAddress().equals(Optional.of(0));
        return discarded ? Location.NOWHERE : found;
    }

    private static Location constant(Entry entry) throws DamagedException {
        Attribute value = entry.own(At.CONST_VALUE).orElseThrow();
        return new Location.Computed(
                switch (value.kind()) {
                    case CONSTANT -> BigInteger.valueOf(value.number());
                    case BLOCK -> value.content().bits();
                    default -> new Cursor(StandardCharsets.UTF_8.encode(entry.unit.text(value))).bits();
                });
    }

    static Location locate(Entry entry, @Nullable Entry function, FrameState frame) {
        return entry.expression(At.LOCATION, frame.address())
                .map(code -> machine(entry, function, frame).locate(code))
                .orElse(Location.NOWHERE);
    }

    static StackMachine machine(Entry entry, @Nullable Entry function, FrameState frame) {
        return new StackMachine(
                frame,
                entry.unit,
                () -> function == null
                        ? OptionalInt.empty()
                        : function.expression(At.FRAME_BASE, frame.address())
                                .map(code -> FrameProgram.word(
                                        machine(function, null, frame).value(code)))
                                .orElse(OptionalInt.empty()));
    }
}
