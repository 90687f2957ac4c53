package hirtos.emu.riscv.esp32c3.rom;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** The ROM's functions by name. Each is declared with the cycles that it costs besides its memory accesses. */
final class Library {
    /** What the jump table, and the return, add to every call. */
    private static final int OVERHEAD = 6;

    final Map<String, Consumer<Call>> functions = new HashMap<>();

    /** {@code names} are separated by spaces. */
    void procedure(String names, int cycles, Consumer<Call> body) {
        for (String name : names.split(" ", -1)) {
            functions.put(name, call -> {
                body.accept(call);
                call.hart.charge((long) OVERHEAD + cycles);
            });
        }
    }

    void function(String names, int cycles, ToIntFunction<Call> body) {
        procedure(names, cycles, call -> call.hart.setX(Call.A0, body.applyAsInt(call)));
    }

    void wide(String names, int cycles, ToLongFunction<Call> body) {
        procedure(names, cycles, call -> call.setWide(0, body.applyAsLong(call)));
    }

    /** Every NaN comes out as RISC-V's canonical one, which is also Java's. */
    void real(String names, int cycles, ToDoubleFunction<Call> body) {
        wide(names, cycles, call -> Double.doubleToLongBits(body.applyAsDouble(call)));
    }

    void single(String names, int cycles, ToDoubleFunction<Call> body) {
        function(names, cycles, call -> Float.floatToIntBits((float) body.applyAsDouble(call)));
    }
}
