package hirtos.emu.riscv.esp32c3.rom;

import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;

/** The arithmetic that {@code -ftrapv} calls. An overflow goes to the application's {@code abort}, or stops the run. */
final class CheckedFunctions {
    private CheckedFunctions() {}

    static void declare(Library rom) {
        declare(rom, "__absvsi2", "__absvdi2", 4, (left, right) -> Math.absExact(left));
        declare(rom, "__negvsi2", "__negvdi2", 4, (left, right) -> Math.negateExact(left));
        declare(rom, "__addvsi3", "__addvdi3", 5, Math::addExact);
        declare(rom, "__subvsi3", "__subvdi3", 5, Math::subtractExact);
        declare(rom, "__mulvsi3", "__mulvdi3", 12, Math::multiplyExact);
    }

    private static void declare(Library rom, String narrow, String wide, int cycles, LongBinaryOperator exact) {
        rom.function(narrow, cycles, c ->
                (int) checked(c, () -> Math.toIntExact(exact.applyAsLong(c.arg(0), c.arg(1)))));
        rom.wide(wide, 2 * cycles, c -> checked(c, () -> exact.applyAsLong(c.wide(0), c.wide(2))));
    }

    private static long checked(Call call, LongSupplier operation) {
        try {
            return operation.getAsLong();
        } catch (ArithmeticException e) {
            if (!Syscall.ABORT.isOffered(call)) {
                throw new Call.Stopped("found a signed overflow");
            }
            call.next = Syscall.ABORT.in(call);
            return 0;
        }
    }
}
