package hirtos.emu.core.engine;

/**
 * When code is translated. This changes speed and nothing else.
 *
 * @param threshold how often execution must arrive somewhere before the code there is translated
 * @param background whether another host thread translates, while the interpreter goes on
 */
public record EngineMode(int threshold, boolean background) {
    public static final EngineMode INTERPRETER = new EngineMode(Integer.MAX_VALUE, false);
    public static final EngineMode JIT = new EngineMode(1000, true);

    /** Translates almost at once, so that short tests reach translated code. */
    public static final EngineMode EAGER_JIT = new EngineMode(2, false);
}
