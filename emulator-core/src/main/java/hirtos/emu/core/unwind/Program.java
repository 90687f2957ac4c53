package hirtos.emu.core.unwind;

import hirtos.emu.core.debuginfo.CallSite;
import hirtos.emu.core.debuginfo.DebugInfo;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.image.Symbols;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Ram;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An image's code as it lies in memory, and what is known of it. Look-ups are kept, for the sake of deep recursion. */
final class Program {
    final DebugInfo info;
    private final Symbols symbols;
    private final Ram ram;
    private final Decoder decoder;
    private final Map<Integer, List<Scope>> scopes = new HashMap<>();
    private final Map<Integer, Optional<Symbol>> functions = new HashMap<>();

    /** Made when first needed: a breakpoint's condition unwinds at every hit, and seldom needs it. */
    private @Nullable Set<Integer> bounds;

    Program(Image image, Ram ram, Decoder decoder) {
        this.info = image.debugInfo();
        this.symbols = image.symbols();
        this.ram = ram;
        this.decoder = decoder;
    }

    List<Scope> scopesAt(int address) {
        return scopes.computeIfAbsent(address, info::scopesAt);
    }

    Optional<Symbol> symbolAt(int address) {
        return functions.computeIfAbsent(address, symbols::functionAt);
    }

    /** The entry point of the real function that holds {@code address}. */
    Optional<Integer> entryOf(int address) {
        List<Scope> nest = scopesAt(address);
        return nest.isEmpty()
                ? symbolAt(address).map(Symbol::address)
                : Optional.of(nest.get(nest.size() - 1).entryPoint());
    }

    List<CallSite> callsAround(int address) {
        return scopesAt(address).stream().findFirst().map(Scope::calls).orElse(List.of());
    }

    boolean isFunctionBoundary(int address) {
        if (bounds == null) {
            bounds = new HashSet<>();
            for (Symbol symbol : symbols.all()) {
                if (symbol.kind() == Symbol.Kind.CODE && symbol.size() > 0) {
                    bounds.addAll(List.of(symbol.address(), symbol.address() + symbol.size()));
                }
            }
        }
        return bounds.contains(address);
    }

    boolean isMemory(int pc) {
        return ram.contains(pc & ~1, 2);
    }

    OptionalInt word(int address) {
        return ram.contains(address, 4) ? OptionalInt.of(ram.readWord(address)) : OptionalInt.empty();
    }

    Instruction decode(int pc, int context) {
        return decoder.decode(ram::halfword, pc, context);
    }

    /** The call that returns to {@code pc}. Where there is none, that is no return address. */
    Optional<Instruction> callBefore(int pc) {
        for (int length = 4; length > 0; length -= 2) {
            Instruction call = isMemory(pc - length) ? decode(pc - length, 0) : null;
            Stmt.Jump jump = call == null ? null : call.jump();
            if (call != null && call.length() == length && jump != null && jump.kind() == Stmt.Jump.Kind.CALL) {
                return Optional.of(call);
            }
        }
        return Optional.empty();
    }
}
