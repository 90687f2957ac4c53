package hirtos.emu.core.debuginfo;

import java.util.Optional;
import java.util.OptionalLong;

/** A call, as an optimising compiler describes it (DWARF 5, 3.4). */
public final class CallSite {
    private final Entry entry;
    private final Entry function;

    CallSite(Entry entry, Entry function) {
        this.entry = entry;
        this.function = function;
    }

    /** An address within the instruction that makes the call. */
    public Optional<Integer> address() {
        return returnAddress()
                .map(after -> after - 1)
                .or(() -> entry.address(At.CALL_PC).map(Long::intValue));
    }

    public Optional<Integer> returnAddress() {
        return entry.address(At.CALL_RETURN_PC)
                .or(() -> entry.address(At.LOW_PC))
                .map(after -> after.intValue() & ~1);
    }

    /** Whether it is a jump, after which the callee returns in this function's place. */
    public boolean isTailCall() {
        return entry.has(At.CALL_TAIL_CALL) || entry.has(At.GNU_TAIL_CALL);
    }

    /** The callee's entry point. A call through a pointer has none. */
    public Optional<Integer> target() {
        return entry.reference(At.CALL_ORIGIN)
                .or(() -> entry.reference(At.ABSTRACT_ORIGIN))
                .flatMap(callee -> callee.entryPoint().or(callee::linkedAddress));
    }

    /** What the call passed in a register, worked out from what the caller still has. */
    public OptionalLong argument(int register, FrameState caller) {
        for (Entry parameter : entry.children) {
            Location passed = Variable.locate(parameter, function, caller);
            Optional<Cursor> value =
                    parameter.expression(parameter.has(At.CALL_VALUE) ? At.CALL_VALUE : At.GNU_CALL_SITE_VALUE, 0);
            if (passed.equals(new Location.InRegister(register)) && value.isPresent()) {
                return Variable.machine(parameter, function, caller).value(value.get());
            }
        }
        return OptionalLong.empty();
    }
}
