package hirtos.emu.console.fuzz;

/** How much the fuzzers do. {@code -Dfuzz.seed=N -Dfuzz.scale=N} makes a longer run over other inputs. */
final class Effort {
    static final long SEED = Long.getLong("fuzz.seed", 1);

    private Effort() {}

    static int times(int usual) {
        return usual * Integer.getInteger("fuzz.scale", 1);
    }
}
