package hirtos.emu.riscv.esp32c3.rom;

/** {@code qsort}, as a Shell sort. */
final class Sort {
    private static final int BASE = 0;
    private static final int COUNT = 1;
    private static final int SIZE = 2;
    private static final int COMPARE = 3;
    private static final int GAP = 4;

    /** The element that is being put in its place, and how far back it has come. */
    private static final int ELEMENT = 5;

    private static final int POSITION = 6;

    private Sort() {}

    static void declare(Routines rom) {
        rom.declare(
                "qsort",
                f -> beginPass(f, f.get(COUNT) >>> 1),
                f -> f.call(f.get(COMPARE), addressOf(f, f.get(GAP)), addressOf(f, 0)),
                Sort::compared,
                f -> f.skip(-2));
    }

    private static void beginPass(Frame f, int gap) {
        f.set(GAP, gap);
        f.set(ELEMENT, gap);
        f.set(POSITION, gap);
        if (gap == 0) {
            f.leave(0);
        }
    }

    private static void compared(Frame f) {
        int gap = f.get(GAP);
        if (f.result() > 0) {
            swap(f.call, addressOf(f, gap), addressOf(f, 0), f.get(SIZE));
            if (f.add(POSITION, -gap) >= gap) {
                return;
            }
        }
        int next = f.add(ELEMENT, 1);
        if (next == f.get(COUNT)) {
            beginPass(f, gap == 1 ? 0 : (gap / 3) + 1);
        } else {
            f.set(POSITION, next);
        }
    }

    private static void swap(Call call, int left, int right, int size) {
        for (int i = 0; i != size; i++) {
            int kept = call.at(left + i);
            call.put(left + i, call.at(right + i));
            call.put(right + i, kept);
        }
    }

    private static int addressOf(Frame f, int back) {
        return f.get(BASE) + ((f.get(POSITION) - back) * f.get(SIZE));
    }
}
