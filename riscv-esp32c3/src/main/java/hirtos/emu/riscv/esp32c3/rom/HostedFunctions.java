package hirtos.emu.riscv.esp32c3.rom;

import java.util.List;

/** The parts of {@code <stdlib.h>} and {@code <string.h>} that need the application's heap or its {@code struct _reent}. */
final class HostedFunctions {
    private static final int ERANGE = 34;

    /** Where {@code struct _reent} points to the generator's state, and where in that {@code rand} keeps its own. */
    private static final int RAND48 = 56;

    private static final int RAND_NEXT = 16;

    /** The seed, multiplier and addend that POSIX gives {@code drand48}, as halfwords, and then {@code rand}'s seed of 1. */
    private static final List<Integer> FIRST_RAND48 = List.of(0xABCD_330E, 0xE66D_1234, 0x0005_DEEC, 0xB, 1, 0);

    private static final long MULTIPLIER = 6_364_136_223_846_793_005L;

    private HostedFunctions() {}

    static void declare(Routines rom) {
        rom.withReent("sbrk", "_sbrk_r");
        rom.declare("_sbrk_r", f -> f.call(Syscall.SBRK_R, f.get(0), f.get(1)), f -> f.leave(f.result()));
        rom.declare("strdup", f -> f.become("strndup", f.get(0), -1));
        rom.declare(
                "strndup",
                f -> f.set(1, f.call.length(f.get(0), f.get(1))),
                f -> f.call(Syscall.GETREENT),
                f -> f.call(Syscall.MALLOC_R, f.result(), f.get(1) + 1),
                f -> {
                    if (f.result() != 0) {
                        StringFunctions.move(f.call, f.result(), f.get(0), f.get(1));
                        f.call.put(f.result() + f.get(1), 0);
                    }
                    f.leave(f.result());
                });
        rom.declare("atoi atol", f -> f.become("strtol", f.get(0), 0, 10));
        declareConversion(rom, "strtol", Integer.MIN_VALUE, Integer.MAX_VALUE);
        declareConversion(rom, "strtoul", -0xFFFF_FFFFL, 0xFFFF_FFFFL);
        declareRandom(rom);
    }

    /** Firmware with no table has no {@code errno}, and just gets the value. */
    private static void declareConversion(Routines rom, String name, long least, long most) {
        rom.declare(
                name,
                f -> {
                    long value = StandardFunctions.parse(f.call, f.get(0), f.get(1), f.get(2));
                    boolean fits = value >= least && value <= most;
                    f.set(0, (int) (fits ? value : value < 0 && least == Integer.MIN_VALUE ? least : most));
                    if (fits || !Syscall.GETREENT.isOffered(f.call)) {
                        f.leave(f.get(0));
                    } else {
                        f.call(Syscall.GETREENT);
                    }
                },
                f -> {
                    f.call.setWord(f.result(), ERANGE);
                    f.leave(f.get(0));
                });
    }

    private static void declareRandom(Routines rom) {
        rom.declare("srand", f -> f.call("rand.state"), f -> {
            f.call.setLong(f.result(), Integer.toUnsignedLong(f.get(0)));
            f.leave(0);
        });
        rom.declare("rand", f -> f.call("rand.state"), f -> {
            long next = (f.call.longAt(f.result()) * MULTIPLIER) + 1;
            f.call.setLong(f.result(), next);
            f.leave((int) (next >> 32) & Integer.MAX_VALUE);
        });
        rom.declare(
                "rand.state",
                f -> f.call(Syscall.GETREENT),
                f -> {
                    f.set(0, f.result());
                    int state = f.call.word(f.result() + RAND48);
                    if (state == 0) {
                        f.call(Syscall.MALLOC_R, f.result(), 4 * FIRST_RAND48.size());
                    } else {
                        f.leave(state + RAND_NEXT);
                    }
                },
                f -> {
                    f.call.setWord(f.get(0) + RAND48, f.result());
                    for (int i = 0; i < FIRST_RAND48.size(); i++) {
                        f.call.setWord(f.result() + (4 * i), FIRST_RAND48.get(i));
                    }
                    f.leave(f.result() + RAND_NEXT);
                });
    }
}
