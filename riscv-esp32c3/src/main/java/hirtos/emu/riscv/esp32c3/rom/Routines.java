package hirtos.emu.riscv.esp32c3.rom;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Functions that call the guest's code. Java cannot make such a call and wait, so each is a list of steps, with all its
 * state in a {@link Frame}. Each step has an address of our own, for a call to return to.
 */
final class Routines {
    private static final int FIRST_STEP = 0x4005_F000;
    private static final int STEP_CYCLES = 6;

    private final Library library;
    private final Map<Integer, String> names;
    private final Map<String, Integer> entries = new HashMap<>();
    private int nextStep = FIRST_STEP;

    /** The steps' addresses are added to {@code names}. */
    Routines(Library library, Map<Integer, String> names) {
        this.library = library;
        this.names = names;
    }

    /** A step that neither calls nor leaves is followed at once by the next. The last must not be such a one. */
    interface Step {
        void run(Frame frame);
    }

    void declare(String aliases, Step... steps) {
        declare(aliases, 0, steps);
    }

    /** {@code scratchBytes} is a multiple of 16, to keep the stack aligned. */
    void declare(String aliases, int scratchBytes, Step... steps) {
        String name = aliases.split(" ", -1)[0];
        int entry = nextStep;
        nextStep += 4 * (steps.length + 1);
        entries.put(name, entry);
        names.put(entry, name);
        library.procedure(
                aliases, STEP_CYCLES, call -> run(new Frame(call, this, scratchBytes).enter(), entry, steps, 0));
        for (int i = 0; i < steps.length; i++) {
            int first = i;
            names.put(addressOf(entry, i), name + "." + i);
            library.procedure(
                    name + "." + i, STEP_CYCLES, call -> run(new Frame(call, this, scratchBytes), entry, steps, first));
        }
    }

    /** Declares {@code name} as {@code reentrant}, called with the thread's {@code struct _reent} put first. */
    void withReent(String name, String reentrant) {
        declare(
                name,
                f -> f.call(Syscall.GETREENT),
                f -> f.become(reentrant, f.result(), f.get(0), f.get(1), f.get(2)));
    }

    int entryOf(String name) {
        return Objects.requireNonNull(entries.get(name));
    }

    private static int addressOf(int entry, int step) {
        return entry + (4 * (step + 1));
    }

    private static void run(Frame frame, int entry, Step[] steps, int first) {
        for (int i = first; !frame.runs(steps[i], addressOf(entry, i)); i++) {
            frame.call.hart.setX(Call.A0, 0);
        }
    }
}
